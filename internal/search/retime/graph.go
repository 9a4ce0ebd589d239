package retime

import (
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

const none = -1

// graph groups the events that can only move together into nodes. A timetable is a shift of each node from the start.
type graph struct {
	*tension.Network
	start  tension.Timetable
	nodes  []node
	places []place // of each event
	// seeds are the nodes from which a move may start.
	seeds []int
	// uses has for each activity what depends on its duration, besides the passengers.
	uses []use
}

type node struct {
	members []member
	ties    []tie
	// pinned nodes hold the origin, and public ones an event that passengers see.
	pinned, public bool
	// An early node has only arrivals that nothing but their trips holds. It is best as early as they allow.
	early bool
	// repeat is the mean time between its trains.
	repeat int
}

// place is the node of an event, and its sign there.
type place struct{ node, sign int }

// member is an event that moves with its node, or as its mirror image if the sign is negative.
type member struct{ event, sign int }

// tie is a relation seen from one of its ends. Its slack is base + own × this
// node's shift + theirs × the other's, modulo modulus, and must be at most span.
// A loop has only an own factor.
type tie struct {
	other, own, theirs  int
	base, span, modulus int
	// activity is none if nothing depends on the duration.
	activity int
	role     role
}

// role says how a move treats a tie.
type role uint8

const (
	rule   role = iota // only its bounds matter
	ride               // within a trip
	spread             // between the trips of a line
	turn               // between the trips of a vehicle
	priced             // its slack costs something
)

type use struct {
	lower   int
	price   float64
	choice  int // or none
	terms   []term
	charges []int
}

type term struct{ limit, factor int }

// relation is an activity or a symmetric pair. Its slack grows with the head's time, and with tailSign × the tail's.
type relation struct {
	tail, head, tailSign int
	slack, span, modulus int
	activity             int
	role                 role
}

func newGraph(n *tension.Network, start tension.Timetable) *graph {
	g := &graph{Network: n, start: start, uses: findUses(n)}
	relations := g.relations()
	g.contract(relations)
	for _, r := range relations {
		if r.role == ride {
			g.nodes[g.places[r.tail].node].public, g.nodes[g.places[r.head].node].public = true, true
		}
	}
	g.connect(relations)
	for v := range g.nodes {
		g.nodes[v].repeat = g.repeat(&g.nodes[v])
		g.nodes[v].early = g.early(&g.nodes[v])
		if g.nodes[v].movable() {
			g.seeds = append(g.seeds, v)
		}
	}
	return g
}

func (v *node) movable() bool { return !v.pinned && (v.public || len(v.ties) > 0) }

func (g *graph) repeat(v *node) int {
	trains := map[int]bool{}
	for _, m := range v.members {
		if train := g.Events[m.event].Repetition; train > 0 {
			trains[train] = true
		}
	}
	return max(1, g.Period/max(1, len(trains)))
}

func (g *graph) early(v *node) bool {
	departs := func(m member) bool { return g.Events[m.event].Kind != tension.Arrival }
	holds := func(t tie) bool { return t.role != ride && (t.role != rule || t.span < t.modulus-1) }
	return !slices.ContainsFunc(v.members, departs) && !slices.ContainsFunc(v.ties, holds)
}

func findUses(n *tension.Network) []use {
	uses := make([]use, len(n.Activities))
	for i := range uses {
		uses[i] = use{lower: n.Activities[i].Lower, price: n.Activities[i].Price, choice: none}
	}
	for k, c := range n.Choices {
		for _, a := range slices.Concat(c.Ways...) {
			uses[a].choice = k
		}
	}
	for k, limit := range n.Limits {
		for _, t := range limit.Terms {
			uses[t.Activity].terms = append(uses[t.Activity].terms, term{k, t.Factor})
		}
	}
	for k, charge := range n.Charges {
		for _, t := range charge.Triggers {
			uses[t.Activity].charges = append(uses[t.Activity].charges, k)
		}
	}
	return uses
}

// relations leaves out the activities that neither bind nor count.
func (g *graph) relations() []relation {
	through := make([]bool, len(g.Activities))
	if g.Demand.Journeys != nil {
		for _, a := range g.Demand.Journeys.Through {
			through[a] = true
		}
	}
	var relations []relation
	for i, duration := range g.Tensions(g.start) {
		a, u, modulus := &g.Activities[i], &g.uses[i], g.Modulus(i)
		r := relation{a.Tail, a.Head, -1, duration - a.Lower, min(a.Upper-a.Lower, modulus-1), modulus, i, rule}
		counts := through[i] || a.Price != 0 || u.choice != none || u.terms != nil || u.charges != nil
		switch {
		case a.Kind == tension.Drive || a.Kind == tension.Wait:
			r.role, counts = ride, true
		case a.Kind == tension.Change && g.Demand.Journeys == nil:
			counts = true
		case a.Kind == tension.Turnaround || through[i] || u.terms != nil:
			r.role = turn
		case a.Kind == tension.Sync:
			r.role = spread
		case a.Price > 0:
			r.role = priced
		}
		if !counts {
			r.activity = none
		}
		if counts || r.span < modulus-1 {
			relations = append(relations, r)
		}
	}
	if g.Symmetry != nil {
		for _, pair := range g.Symmetry.Pairs {
			relations = append(relations, relation{tail: pair[0], head: pair[1], tailSign: 1, modulus: g.Period, activity: none})
		}
	}
	return relations
}

// contract makes a node of each set of events that relations without slack hold together.
func (g *graph) contract(relations []relation) {
	rigid := make([][]member, len(g.Events))
	for _, r := range relations {
		if r.span == 0 && r.modulus == g.Period {
			rigid[r.tail] = append(rigid[r.tail], member{r.head, -r.tailSign})
			rigid[r.head] = append(rigid[r.head], member{r.tail, -r.tailSign})
		}
	}
	g.places = make([]place, len(g.Events))
	for root := range g.Events {
		if g.places[root].sign != 0 {
			continue
		}
		v := node{members: []member{{root, 1}}}
		g.places[root].sign = 1
		for i := 0; i < len(v.members); i++ { // the members grow
			m := v.members[i]
			event := &g.Events[m.event]
			g.places[m.event].node = len(g.nodes)
			v.pinned = v.pinned || event.Origin
			v.public = v.public || event.Kind == tension.Arrival || event.Kind == tension.Departure
			for _, next := range rigid[m.event] {
				if g.places[next.event].sign == 0 {
					g.places[next.event].sign = m.sign * next.sign
					v.members = append(v.members, member{next.event, g.places[next.event].sign})
				}
			}
		}
		g.nodes = append(g.nodes, v)
	}
}

// connect adds the ties, but not one that repeats another.
func (g *graph) connect(relations []relation) {
	type placed struct {
		node int
		tie
	}
	seen := map[placed]bool{}
	for _, r := range relations {
		tail, head := g.places[r.tail].node, g.places[r.head].node
		t := tie{head, r.tailSign * g.places[r.tail].sign, g.places[r.head].sign, r.slack, r.span, r.modulus, r.activity, r.role}
		if tail == head {
			t.own, t.theirs = t.own+t.theirs, 0
		}
		if t.own == 0 || seen[placed{tail, t}] {
			continue
		}
		seen[placed{tail, t}] = true
		g.nodes[tail].ties = append(g.nodes[tail].ties, t)
		if tail != head {
			g.nodes[head].ties = append(g.nodes[head].ties, t.reversed(tail))
		}
	}
}

// reversed returns a tie of node v as seen from its other end.
func (t *tie) reversed(v int) tie {
	r := *t
	r.other, r.own, r.theirs = v, t.theirs, t.own
	return r
}

func (t *tie) slack(own, theirs int) int {
	return cyclic.Mod(t.base+t.own*own+t.theirs*theirs, t.modulus)
}

// timetable returns the times for a shift of each node.
func (g *graph) timetable(shifts []int) tension.Timetable {
	t := make(tension.Timetable, len(g.Events))
	for v, shift := range shifts {
		for _, m := range g.nodes[v].members {
			t[m.event] = cyclic.Mod(g.start[m.event]+m.sign*shift, g.EventPeriod(m.event))
		}
	}
	return t
}
