package route

import (
	"cmp"
	"slices"
)

// none stands for no activity, node, stop or queue entry.
const none = -1

// links is the graph in which passengers move. Its first nodes are the stops,
// where trips start. The others are the events, except those that can only lead
// on to one arrival, as nearly all departures do: a link passes through these.
type links struct {
	stops map[string]int32
	// arrivesAt has for each node the stop at which it is an arrival, or none.
	arrivesAt []int32
	// all[first[v]:first[v+1]] leave node v.
	all   []link
	first []int32
}

// link stands for up to two activities in a row.
type link struct {
	tail, head int32
	activities [2]int32
}

func newLinks(n *Network) *links {
	g := &links{stops: map[string]int32{}}
	for _, e := range n.Events {
		if _, seen := g.stops[e.Stop]; !seen {
			g.stops[e.Stop] = g.addNode(none)
		}
	}
	onward := passages(n)
	node := make([]int32, len(n.Events))
	for i, e := range n.Events {
		switch {
		case e.Arrival:
			node[i] = g.addNode(g.stops[e.Stop])
		case onward[i] == none:
			node[i] = g.addNode(none)
		}
	}
	connect := func(tail, activity int32, event int) {
		next := onward[event]
		if next != none {
			event = n.Activities[next].Head
		}
		g.all = append(g.all, link{tail, node[event], [2]int32{activity, next}})
	}
	for i, e := range n.Events {
		if e.Departure {
			connect(g.stops[e.Stop], none, i)
		}
	}
	for i, a := range n.Activities {
		if a.Carries && onward[a.Tail] == none {
			connect(node[a.Tail], int32(i), a.Head)
		}
	}
	g.index()
	return g
}

// passages returns for each event that links pass through its only way on, and none for the others.
func passages(n *Network) []int32 {
	onward, ways := slices.Repeat([]int32{none}, len(n.Events)), make([]int, len(n.Events))
	for i, a := range n.Activities {
		if !a.Carries {
			continue
		}
		ways[a.Tail]++
		onward[a.Tail] = none
		if ways[a.Tail] == 1 && !n.Events[a.Tail].Arrival && n.Events[a.Head].Arrival {
			onward[a.Tail] = int32(i)
		}
	}
	return onward
}

func (g *links) addNode(arrivesAt int32) int32 {
	g.arrivesAt = append(g.arrivesAt, arrivesAt)
	return int32(len(g.arrivesAt) - 1)
}

// index groups the links by their tails.
func (g *links) index() {
	slices.SortStableFunc(g.all, func(a, b link) int { return cmp.Compare(a.tail, b.tail) })
	g.first = make([]int32, len(g.arrivesAt)+1)
	for _, l := range g.all {
		g.first[l.tail+1]++
	}
	for v := range g.arrivesAt {
		g.first[v+1] += g.first[v]
	}
}
