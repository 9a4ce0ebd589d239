// Package settle completes a timetable that has the times of the trains only.
//
// The constructions of a scenario add events that no planner sees, such as the
// start of a bundle or a point halfway along a track. Once the trains are fixed
// these fall into small groups, which arc consistency and a short search settle.
package settle

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"heur/internal/cyclic"
	"heur/tension"
)

// The search in a group may narrow the times of an event so often: for each of its events, and on top.
const effortEach, effortOnTop = 20, 20_000

// Events sets the times in t of the events that are not known, so that the
// activities keep their bounds at the least weight and price. An activity that
// cannot be kept with those before it is left broken, for the check to name.
// The origin gets 0, and a known event's mirror image its time. Limits, charges and
// other symmetry play no part. All events have the network's period.
func Events(n *tension.Network, t tension.Timetable, known []bool) {
	known = slices.Clone(known)
	settleImplied(n, t, known)
	if !slices.Contains(known, false) {
		return
	}
	p := &placer{Network: n, known: known, open: make([]times, len(t)), bounds: map[int][]bound{}, costs: map[int][]*cost{}}
	g := simple.NewUndirectedGraph()
	for e, time := range t {
		p.open[e] = only(cyclic.Mod(time, n.Period))
		if !known[e] {
			p.open[e] = times{{0, n.Period - 1}}
			g.AddNode(simple.Node(e))
		}
	}
	between := map[[2]int]*cost{}
	for _, a := range n.Activities {
		if known[a.Tail] && known[a.Head] || a.Tail == a.Head {
			continue
		}
		if !known[a.Tail] && !known[a.Head] {
			g.SetEdge(simple.Edge{F: simple.Node(a.Tail), T: simple.Node(a.Head)})
		}
		p.keep(a)
		p.count(a, between)
	}
	for _, c := range between {
		c.findLeast(n.Period)
	}
	for _, nodes := range topo.ConnectedComponents(g) {
		group := make([]int, len(nodes))
		for i, node := range nodes {
			group[i] = int(node.ID())
		}
		p.settle(group, t)
	}
}

func settleImplied(n *tension.Network, t tension.Timetable, known []bool) {
	if origin := n.Origin(); origin >= 0 && !known[origin] {
		t[origin], known[origin] = 0, true
	}
	if n.Symmetry == nil {
		return
	}
	for _, pair := range n.Symmetry.Pairs {
		for side, e := range pair {
			if image := pair[1-side]; known[e] && !known[image] {
				t[image], known[image] = cyclic.Mod(n.Symmetry.Sum-t[e], n.Period), true
			}
		}
	}
}

type placer struct {
	*tension.Network
	known  []bool
	open   []times // what each event may still take
	bounds map[int][]bound
	costs  map[int][]*cost
	trail  []narrowing
}

// bound says that another event follows by one of some durations.
type bound struct {
	other int
	by    span
}

// narrowing is what it takes to undo a change of an event's open times.
type narrowing struct {
	event int
	was   times
}

// keep adds the activity's bounds, unless that leaves an event without a time.
func (p *placer) keep(a tension.Activity) {
	if a.Upper-a.Lower >= p.Period-1 {
		return
	}
	forward, backward := bound{a.Head, span{a.Lower, a.Upper}}, bound{a.Tail, span{-a.Upper, -a.Lower}}
	p.bounds[a.Tail], p.bounds[a.Head] = append(p.bounds[a.Tail], forward), append(p.bounds[a.Head], backward)
	p.trail = p.trail[:0]
	if p.narrow(a.Head, p.open[a.Tail].plus(forward.by, p.Period)) && p.narrow(a.Tail, p.open[a.Head].plus(backward.by, p.Period)) {
		return
	}
	p.undo(0)
	for _, e := range []int{a.Tail, a.Head} {
		p.bounds[e] = p.bounds[e][:len(p.bounds[e])-1]
	}
}

// narrow keeps an event to some times and draws the consequences. It reports whether each event has a time left.
func (p *placer) narrow(event int, to times) bool {
	var queue []int
	restrict := func(e int, to times) bool {
		left := p.open[e].intersect(to)
		if len(left) > 0 && !slices.Equal(left, p.open[e]) {
			p.trail, queue = append(p.trail, narrowing{e, p.open[e]}), append(queue, e)
			p.open[e] = left
		}
		return len(left) > 0
	}
	ok := restrict(event, to)
	for ; ok && len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		for _, b := range p.bounds[e] {
			ok = ok && (p.known[b.other] || restrict(b.other, p.open[e].plus(b.by, p.Period)))
		}
	}
	return ok
}

func (p *placer) undo(mark int) {
	for _, step := range slices.Backward(p.trail[mark:]) {
		p.open[step.event] = step.was
	}
	p.trail = p.trail[:mark]
}

// cost is what the activities between two events cost, above the least that they can.
type cost struct {
	events     [2]int
	activities []tension.Activity
	least      float64
}

func (p *placer) count(a tension.Activity, between map[[2]int]*cost) {
	if a.Weight+a.Price == 0 {
		return
	}
	events := [2]int{min(a.Tail, a.Head), max(a.Tail, a.Head)}
	if between[events] == nil {
		between[events] = &cost{events: events}
		for _, e := range events {
			p.costs[e] = append(p.costs[e], between[events])
		}
	}
	between[events].activities = append(between[events].activities, a)
}

// at returns the cost if the other event is so long after e.
func (c *cost) at(e, after, period int) float64 {
	sum := -c.least
	for _, a := range c.activities {
		duration := after
		if a.Head == e {
			duration = -after
		}
		sum += (a.Weight + a.Price) * float64(cyclic.Mod(duration-a.Lower, period))
	}
	return sum
}

// findLeast tries the points at which an activity's slack starts anew. The cost is linear in between.
func (c *cost) findLeast(period int) {
	least := math.Inf(1)
	for _, a := range c.activities {
		least = min(least, c.at(a.Tail, a.Lower, period), c.at(a.Tail, a.Lower-1, period))
	}
	c.least = least
}

// settle finds the cheapest times for a group by branch and bound. Events that cost something go first.
func (p *placer) settle(group []int, t tension.Timetable) {
	slices.SortFunc(group, func(x, y int) int { return cmp.Or(cmp.Compare(len(p.costs[y]), len(p.costs[x])), cmp.Compare(x, y)) })
	for _, e := range group {
		t[e] = p.open[e][0].lo // in case the search finds nothing
	}
	const noise = 1e-9
	best, effort, placed := math.Inf(1), effortEach*len(group)+effortOnTop, map[int]bool{}
	var search func(rest []int, paid float64)
	search = func(rest []int, paid float64) {
		if len(rest) == 0 {
			best = paid
			for _, e := range group {
				t[e] = p.open[e][0].lo
			}
			return
		}
		e, mark := rest[0], len(p.trail)
		placed[e] = true
		for _, o := range p.options(e, placed) {
			if paid+o.cost >= best*(1-noise)-noise || effort <= 0 {
				break
			}
			possible := p.narrow(e, only(o.time))
			effort -= 1 + len(p.trail) - mark
			if possible {
				search(rest[1:], paid+o.cost)
			}
			p.undo(mark)
		}
		placed[e] = false
	}
	search(group, 0)
}

type option struct {
	time int
	cost float64
}

// options returns e's open times, by what they cost beside the events that have theirs.
func (p *placer) options(e int, placed map[int]bool) []option {
	var options []option
	for time := range p.open[e].all() {
		o := option{time: time}
		for _, c := range p.costs[e] {
			if other := c.events[0] + c.events[1] - e; p.known[other] || placed[other] {
				o.cost += c.at(e, p.open[other][0].lo-time, p.Period)
			}
		}
		options = append(options, o)
	}
	slices.SortStableFunc(options, func(x, y option) int { return cmp.Compare(x.cost, y.cost) })
	return options
}
