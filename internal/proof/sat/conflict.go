package sat

import (
	"context"
	"math"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
	"heur/tension"
)

const (
	// cycleWork is spent at most on looking for a single impossible cycle.
	cycleWork = 100 * Slice
	// firstEffort is the number of slices that a trial gets at first.
	firstEffort = 8
)

// Core is a set of activities that no timetable satisfies together.
type Core struct {
	// Activities are indices into the network's, in ascending order.
	Activities []int
	// Symmetry says that the proof relies on the network's symmetry.
	Symmetry bool
	// Minimal says that leaving out any one activity, or the symmetry, resolves the conflict.
	Minimal bool
}

// Conflict explains why n, which must be infeasible, is so. It prefers a short
// cycle that breaks Odijk's inequality. When ctx ends it returns what it has,
// which at worst is every activity that binds.
func Conflict(ctx context.Context, n *tension.Network) Core {
	core := Core{Activities: binding(n), Symmetry: n.Symmetry != nil}
	if cycle := impossibleCycle(ctx, n, core.Activities); cycle != nil {
		core = Core{Activities: cycle}
	}
	s := shrinker{network: n, core: core, effort: math.MaxInt, necessary: map[int]bool{}}
	if s.try(ctx, core) == Infeasible {
		s.minimise(ctx)
	}
	return s.core
}

// binding lists the activities that rule out some duration.
func binding(n *tension.Network) (activities []int) {
	for i, a := range n.Activities {
		if a.Upper-a.Lower < n.Modulus(i)-1 {
			activities = append(activities, i)
		}
	}
	return activities
}

func impossibleCycle(ctx context.Context, n *tension.Network, activities []int) []int {
	g := graphOf(n, Core{Activities: activities})
	arcs := make([]int, len(g.Arcs))
	for i := range arcs {
		arcs[i] = i
	}
	system := newSystem(g, arcs, make(reduce.Times, g.Nodes()))
	search := newCycleSearch(system)
	for work := 0; work < cycleWork && !search.done && ctx.Err() == nil; work += Slice {
		search.run(Slice)
	}
	if search.shortest == nil {
		return nil
	}
	return pick(activities, system.sources(search.shortest))
}

// shrinker makes a core smaller.
type shrinker struct {
	network *tension.Network
	core    Core
	// necessary has the activities without which the core was found feasible.
	necessary map[int]bool
	// effort is the number of slices for a trial, and putOff says that one needed more.
	effort int
	putOff bool
	// abandoned says that a trial cannot be decided at all.
	abandoned bool
}

// minimise tries to leave out the symmetry, and then runs of activities that
// halve in length down to one. A hard trial is put off, and gets more work when
// the easy ones have made the core smaller.
func (s *shrinker) minimise(ctx context.Context) {
	for s.effort = firstEffort; ctx.Err() == nil; s.effort *= 4 {
		s.putOff = false
		s.leaveOutSymmetry(ctx)
		for length := len(s.core.Activities); length > 0; length = min(length, len(s.core.Activities)) / 2 {
			s.leaveOutRuns(ctx, length)
		}
		if !s.putOff {
			s.core.Minimal = ctx.Err() == nil && !s.abandoned
			return
		}
	}
}

func (s *shrinker) leaveOutSymmetry(ctx context.Context) {
	if s.core.Symmetry {
		s.try(ctx, Core{Activities: s.core.Activities})
	}
}

func (s *shrinker) leaveOutRuns(ctx context.Context, length int) {
	for next := 0; ctx.Err() == nil; {
		activities := s.core.Activities
		start, _ := slices.BinarySearch(activities, next)
		if start == len(activities) {
			return
		}
		end := min(start+length, len(activities))
		next = activities[end-1] + 1
		if slices.ContainsFunc(activities[start:end], func(a int) bool { return s.necessary[a] }) {
			continue
		}
		rest := Core{Activities: slices.Concat(activities[:start], activities[end:]), Symmetry: s.core.Symmetry}
		if s.try(ctx, rest) == Feasible && end == start+1 {
			s.necessary[activities[start]] = true
		}
	}
}

// try decides a trial. If that is infeasible, what its proof used becomes the core.
func (s *shrinker) try(ctx context.Context, trial Core) Outcome {
	outcome, arcs := s.decide(ctx, graphOf(s.network, trial))
	switch outcome {
	case Infeasible:
		activities, _ := slices.BinarySearch(arcs, len(trial.Activities))
		s.core = Core{Activities: pick(trial.Activities, arcs[:activities]), Symmetry: activities < len(arcs)}
	case Undecided:
		s.putOff = true
	case Abandoned:
		s.abandoned = true
	}
	return outcome
}

// decide returns the outcome for g, and conflicting arcs if that is [Infeasible].
func (s *shrinker) decide(ctx context.Context, g *reduce.Graph) (Outcome, []int) {
	if arcs := overfullTrack(g); arcs != nil {
		return Infeasible, arcs
	}
	search, err := New(g, nil)
	if err != nil {
		return Abandoned, nil
	}
	outcome := search.Run(Slice)
	for spent := 1; outcome == Undecided && spent < s.effort && ctx.Err() == nil; spent++ {
		outcome = search.Run(Slice)
	}
	return outcome, search.conflictingArcs()
}

// graphOf has an arc for each activity of the core, followed by arcs for the
// symmetry. Its nodes are the clock's zero and the events that the arcs need.
func graphOf(n *tension.Network, core Core) *reduce.Graph {
	g := &reduce.Graph{Period: n.Period, Periods: []int{n.Period}, Mirrored: core.Symmetry}
	nodes := map[int]int{}
	node := func(e int) int {
		if _, known := nodes[e]; !known {
			nodes[e] = g.Nodes()
			g.Periods = append(g.Periods, n.EventPeriod(e))
		}
		return nodes[e]
	}
	if origin := n.Origin(); origin >= 0 && core.Symmetry {
		nodes[origin] = 0
	}
	for _, i := range core.Activities {
		a, m := n.Activities[i], n.Modulus(i)
		g.Arcs = append(g.Arcs, reduce.Arc{Tail: node(a.Tail), Head: node(a.Head), Lower: cyclic.Mod(a.Lower, m), Span: a.Upper - a.Lower, Modulus: m})
	}
	if !core.Symmetry {
		return g
	}
	sum := cyclic.Mod(n.Symmetry.Sum%n.Period, n.Period)
	for _, pair := range n.Symmetry.Pairs {
		// An event that has no activity can mirror any other.
		if pair[0] == pair[1] || nodes[pair[0]] != 0 && nodes[pair[1]] != 0 {
			g.Arcs = append(g.Arcs, reduce.Arc{Tail: node(pair[0]), Head: node(pair[1]), Form: reduce.Sum, Lower: sum, Modulus: n.Period})
		}
	}
	return g
}
