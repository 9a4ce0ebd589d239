package mip

import (
	"errors"
	"fmt"

	"heur/internal/cyclic"
	"heur/internal/output/basis"
	"heur/tension"
)

// Formulation names a way to state a network as a program.
type Formulation string

// The formulations. The first two minimise [tension.Network.Objective]. The last
// counts durations from 0, not from their lower bounds, and in each of its periods.
const (
	Cycle     Formulation = "cycle"
	Arc       Formulation = "arc"
	Aperiodic Formulation = "aperiodic"
)

// ErrInfeasible is returned if a cycle's bounds alone rule out every timetable.
var ErrInfeasible = errors.New("the network is infeasible")

// Options configure [Build].
type Options struct {
	Formulation Formulation
	// Basis is the cycle formulation's. Empty means the one with the smallest search space.
	Basis basis.Name
	// Periods is the aperiodic formulation's horizon. Zero means the shortest that works.
	Periods int
	// AssignAll makes the aperiodic formulation PTTA2 rather than PTTA3.
	AssignAll bool
	// Cuts is the most inequalities to add.
	Cuts int
	// Focus is the share of the changing passengers to keep, up to 1. Zero drops no activity.
	Focus float64
	// Added counts the last activities, which the network that [ReadSolution] gets will not have.
	Added int
	// Start is a valid timetable, or nil.
	Start tension.Timetable
}

// Build states n as a program, or says why the formulation cannot express it.
// It goes by the activities' weights and ignores any demand.
func Build(n *tension.Network, options Options) (*Model, error) {
	switch {
	case len(n.Events) == 0:
		return nil, errors.New("the network has no events")
	case options.Start != nil && !n.Check(options.Start).Valid():
		return nil, errors.New("the start timetable is not valid")
	}
	b := newBuilder(n, options)
	var err error
	switch options.Formulation {
	case Cycle:
		err = b.cycleFormulation(options.Basis)
	case Arc:
		b.arcFormulation()
	case Aperiodic:
		err = b.aperiodicFormulation(options.Periods, options.AssignAll)
	default:
		err = fmt.Errorf("unknown formulation %q", options.Formulation)
	}
	if err != nil {
		return nil, err
	}
	b.addSymmetry()
	b.addBeyondPESP()
	b.noteNarrowedRewards()
	b.addCuts(options.Cuts)
	if len(b.rows) == 0 { // GLPK reads no model without a row
		b.require("start", []term{{1, 0}}, atLeast, 0)
	}
	return b.Model, nil
}

// builder makes a model. Variable e is the time of event e, in every formulation.
type builder struct {
	*Model
	n         *tension.Network // without the activities that the focus drops
	original  []int            // each activity's index in the whole network
	durations tension.Tensions // of the start
	slacks    []sum            // each activity's slack
	basis     *basis.Basis     // of the cycle formulation

	// The rest goes by the activities of the whole network, as limits, charges and choices do.
	whole          *tension.Network
	wholeDurations tension.Tensions
	known          int // the activities that are not added
	roles          []role
	local          map[int]int // the index in n of each that is not plain
	counted        map[int]sum // for each way, its duration if it is taken and else 0
}

func newBuilder(whole *tension.Network, options Options) *builder {
	b := &builder{Model: &Model{HasStart: options.Start != nil}, whole: whole, roles: rolesIn(whole), local: map[int]int{}, counted: map[int]sum{}}
	b.n, b.original = focus(whole, options.Focus)
	for i, a := range b.original {
		if b.roles[a] != plain {
			b.local[a] = i
		}
	}
	b.known = len(whole.Activities) - options.Added
	b.Dropped = len(whole.Activities) - len(b.original)
	b.slacks = make([]sum, len(b.original))
	start := make(tension.Timetable, len(whole.Events))
	copy(start, options.Start)
	b.durations, b.wholeDurations = b.n.Tensions(start), whole.Tensions(start)
	for e, event := range whole.Events {
		time := variable{name: name(timeLetter, e), start: cyclic.Mod(start[e], whole.EventPeriod(e)), meaning: "time", event: event.ID}
		if !event.Origin {
			time.upper = whole.EventPeriod(e) - 1
		}
		b.add(time)
	}
	return b
}

// addSlacks gives a variable to each activity whose duration is not fixed.
func (b *builder) addSlacks(continuous bool) {
	for i, a := range b.n.Activities {
		letter := slackLetter
		if b.original[i] >= b.known {
			letter = addedLetter
		}
		if most := basis.MaxSlack(b.n, i); most > 0 {
			b.slacks[i].terms = []term{{1, b.add(variable{
				name: name(letter, b.original[i]), upper: most, cost: b.slackCost(i), start: b.durations[i] - a.Lower,
				continuous: continuous, meaning: "slack", activity: a.ID,
			})}}
		}
	}
}

// excess is an activity's duration less the difference of its events' times.
func (b *builder) excess(i int) sum {
	a := b.n.Activities[i]
	s := sum{[]term{{1, a.Tail}, {-1, a.Head}}, a.Lower}
	s.add(1, b.slacks[i])
	return s
}

// requireMultiple requires that s is the modulus times a new integer, and gives that its start value.
func (b *builder) requireMultiple(rowName string, s sum, modulus int, multiple variable) {
	multiple.start = (b.startValue(s.terms) + s.constant) / modulus
	b.require(rowName, append(s.terms, term{-modulus, b.add(multiple)}), equal, -s.constant)
}

// multiples bounds s divided by the modulus, from the bounds of its variables.
// The range is never empty, which solvers take for a malformed file.
func (b *builder) multiples(s sum, modulus int) (least, most int) {
	low, high := b.extent(s)
	least, most = basis.Multiples(low, high, modulus)
	return least, max(least, most)
}

// arcFormulation has a periodic offset for each activity (Serafini and Ukovich, 1989).
func (b *builder) arcFormulation() {
	b.addSlacks(false)
	for i, a := range b.n.Activities {
		excess, modulus := b.excess(i), b.n.Modulus(i)
		offset := variable{name: name(offsetLetter, b.original[i]), meaning: "periodic offset", activity: a.ID}
		offset.lower, offset.upper = b.multiples(excess, modulus)
		b.requireMultiple(name("arc", b.original[i]), excess, modulus, offset)
	}
}

func (b *builder) addSymmetry() {
	if b.n.Symmetry == nil {
		return
	}
	for i, pair := range b.n.Symmetry.Pairs {
		s := sum{[]term{{1, pair[0]}, {1, pair[1]}}, -b.n.Symmetry.Sum}
		offset := variable{name: name(mirrorLetter, i), meaning: "offset of the mirror image", event: b.n.Events[pair[0]].ID}
		offset.lower, offset.upper = b.multiples(s, b.n.Period)
		b.requireMultiple(name("mirror", i), s, b.n.Period, offset)
	}
}
