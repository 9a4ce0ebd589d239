package exact

import (
	"context"
	"math"
	"slices"

	"heur/internal/search/reduce"
	"heur/tension"
)

// Proof is what [Branch] has established.
type Proof struct {
	Outcome Outcome
	// Timetable is the best valid one that was met, whatever the outcome, or nil.
	Timetable tension.Timetable
	// Limits are those that ruled something out, in ascending order.
	Limits []int
}

const (
	// branchWork is the budget of all eliminations together.
	branchWork = 2 * maxWork
	// setupWork is the work of reducing an activity, in additions.
	setupWork = 3000
	// maxMultipliers bounds the search for a limit's best Lagrange multiplier.
	maxMultipliers = 6
)

// Branch solves a network with limits, charges and choices, but no demand, by
// branch and bound. Elimination solves what is linear. Whatever that leaves out
// is settled by splitting the range of one activity's duration.
func Branch(ctx context.Context, n *tension.Network) Proof {
	return newBrancher(ctx, n).prove()
}

// Conflict returns the activities whose bounds a proof of infeasibility by
// limits rests on, and whether none of them can be left out. It has the budget of one more proof.
func Conflict(ctx context.Context, n *tension.Network) (activities []int, minimal bool) {
	bare := *n
	bare.Activities, bare.Charges, bare.Demand = slices.Clone(n.Activities), nil, nil
	for i := range bare.Activities {
		bare.Activities[i].Weight, bare.Activities[i].Price = 0, 0
	}
	minimal = true
	work := 0.0
	for i, a := range slices.Backward(bare.Activities) {
		free := a.Lower + n.Modulus(i) - 1
		if a.Upper >= free {
			continue
		}
		outcome := Declined
		if work < branchWork && ctx.Err() == nil {
			bare.Activities[i].Upper = free
			b := newBrancher(ctx, &bare)
			b.work = work
			outcome, work = b.prove().Outcome, b.work
		}
		if outcome != Infeasible {
			bare.Activities[i], activities, minimal = a, append(activities, i), minimal && outcome == Optimal
		}
	}
	slices.Reverse(activities)
	return activities, minimal
}

type brancher struct {
	ctx context.Context
	// network has no scale or offset, and part has its activities with the ranges of the node in hand.
	network, part *tension.Network
	cost          form
	usage         []form
	inChoice      []bool

	work float64
	// open says that some node was not settled.
	open  bool
	proof Proof
	best  float64
}

// form has a factor for each activity's slack, and a constant.
type form struct {
	factors  []float64
	constant float64
}

func newBrancher(ctx context.Context, n *tension.Network) *brancher {
	whole := *n
	whole.Scale, whole.Offset = 0, 0
	b := &brancher{
		ctx: ctx, network: &whole, best: math.Inf(1), inChoice: make([]bool, len(n.Activities)),
		part: &tension.Network{Period: n.Period, Events: n.Events, Symmetry: n.Symmetry, Activities: slices.Clone(n.Activities)},
	}
	for i, a := range n.Activities {
		b.cost.factors = append(b.cost.factors, a.Weight+a.Price)
		b.part.Activities[i].Upper, b.part.Activities[i].Price = min(a.Upper, a.Lower+n.Modulus(i)-1), 0
	}
	for _, limit := range n.Limits {
		excess := form{make([]float64, len(n.Activities)), -float64(limit.Max)}
		for _, term := range limit.Terms {
			excess.factors[term.Activity] += float64(term.Factor)
			excess.constant += float64(term.Factor * n.Activities[term.Activity].Lower)
		}
		b.usage = append(b.usage, excess)
	}
	for _, c := range n.Choices {
		for _, i := range slices.Concat(c.Ways...) {
			b.inChoice[i] = true
		}
	}
	return b
}

func (b *brancher) prove() Proof {
	b.explore()
	switch {
	case b.open:
		b.proof.Outcome = Declined
	case b.proof.Timetable == nil:
		b.proof.Outcome = Infeasible
	default:
		b.proof.Outcome = Optimal
	}
	slices.Sort(b.proof.Limits)
	b.proof.Limits = slices.Compact(b.proof.Limits)
	return b.proof
}

// explore settles the node in hand.
func (b *brancher) explore() {
	x := b.minimise(b.cost)
	if x == nil || b.beaten(b.value(b.cost, x)) {
		return
	}
	activity, from := b.openTrigger(x)
	for k, sum := range b.network.Usage(x) {
		if activity >= 0 || sum <= b.network.Limits[k].Max {
			continue
		}
		b.proof.Limits = append(b.proof.Limits, k)
		beyond, within := b.relaxLimit(b.usage[k], x)
		if within == nil {
			return
		}
		activity, from = b.mostApart(b.usage[k], beyond, within)
	}
	if activity < 0 {
		activity, from = b.openChoice()
	}
	if activity < 0 {
		return
	}
	a := &b.part.Activities[activity]
	lower, upper := a.Lower, a.Upper
	a.Upper = from - 1
	b.explore()
	a.Lower, a.Upper = from, upper
	b.explore()
	a.Lower = lower
}

// beaten reports whether the node holds nothing better than the best, if its activities cost at least so much.
func (b *brancher) beaten(cost float64) bool {
	for _, charge := range b.network.Charges {
		if slices.ContainsFunc(charge.Triggers, b.certain) {
			cost += charge.Price
		}
	}
	return cost+1e-12*math.Abs(cost) >= b.best
}

// relaxLimit looks for the multiplier that gives the best Lagrangian bound, from
// the cheapest durations, which are beyond the limit. It returns the last
// durations on either side of the limit, or nil if the node is settled.
func (b *brancher) relaxLimit(excess form, cheapest tension.Tensions) (beyond, within tension.Tensions) {
	beyond, within = cheapest, b.minimise(excess)
	if within == nil || b.value(excess, within) > 0 {
		return nil, nil
	}
	for range maxMultipliers {
		over := b.value(excess, beyond)
		if over <= 0 { // only a choice puts it beyond
			break
		}
		multiplier := max(b.value(b.cost, within)-b.value(b.cost, beyond), 0) / (over - b.value(excess, within))
		lagrangian := form{slices.Clone(b.cost.factors), multiplier * excess.constant}
		for i, factor := range excess.factors {
			lagrangian.factors[i] += multiplier * factor
		}
		x := b.minimise(lagrangian)
		if x == nil || b.beaten(b.value(lagrangian, x)) {
			return nil, nil
		}
		switch {
		case b.value(lagrangian, x) >= b.value(lagrangian, beyond)-1e-9:
			return beyond, within
		case b.value(excess, x) > 0:
			beyond = x
		default:
			within = x
		}
	}
	return beyond, within
}

// minimise returns the durations in the node with the least value of f, and keeps
// their timetable if it is the best. It returns nil if there are none, or if the node stays open.
func (b *brancher) minimise(f form) tension.Tensions {
	b.work += float64(setupWork * (len(b.part.Activities) + len(b.part.Events)))
	if b.open || b.work > branchWork {
		b.open = true
		return nil
	}
	for i, factor := range f.factors {
		if b.inChoice[i] {
			factor = 0
		}
		b.part.Activities[i].Weight = factor
	}
	r := reduce.New(b.part)
	if r.Contradictory {
		return nil
	}
	times, outcome, work := solve(b.ctx, r.Graph)
	b.work += work
	b.open = outcome == Declined || r.Graph.Rounded
	if outcome != Optimal {
		return nil
	}
	n, t := b.network, r.Lift(times)
	x := n.Tensions(t)
	if cost := n.ObjectiveFor(x, n.WeightedSlack(x)); cost < b.best && n.Check(t).Valid() {
		b.best, b.proof.Timetable = cost, t
	}
	return x
}

// value returns f at x, with each choice at the least that the node allows it.
func (b *brancher) value(f form, x tension.Tensions) float64 {
	at := func(i, duration int) float64 { return f.factors[i] * float64(duration-b.network.Activities[i].Lower) }
	sum := f.constant
	for i := range f.factors {
		if !b.inChoice[i] {
			sum += at(i, x[i])
		}
	}
	for _, c := range b.network.Choices {
		if !slices.ContainsFunc(slices.Concat(c.Ways...), b.undecided) {
			for _, i := range c.Taken(x) {
				sum += at(i, x[i])
			}
			continue
		}
		least := slices.Repeat([]float64{math.Inf(1)}, len(c.Ways))
		for row, ways := range c.Ways {
			for _, i := range ways {
				least[row] = min(least[row], at(i, b.part.Activities[i].Lower), at(i, b.part.Activities[i].Upper))
			}
		}
		slices.Sort(least)
		if c.Take > 0 {
			least = least[:c.Take]
		}
		for _, cost := range least {
			sum += cost
		}
	}
	return sum
}
