package journeys

import (
	"slices"

	"heur/internal/cyclic"
)

// graph is what no timetable changes. Its nodes are the rows of a table of times
// to the destinations: on board at an event, or on the platform for a departure.
// A departure that only leads on to one event needs no row on board.
type graph struct {
	rows int
	// links has first those of the events, then one for each departure, from its platform.
	links      []link
	departures []departure
	changes    []change
	entries    []entry
	// firstEntry[o] is the first of the entries of origin o, and ends with their number.
	firstEntry []int32
	// exits lists for each stop the arrivals from which it is reached on foot, or at once.
	exits [][]exit

	// The times by which a program sorts these: platformMoments has the departures, then the changes.
	linkMoments, platformMoments, entryMoments []moment
}

// nowhere is the row from which no destination is reached.
const nowhere = 0

// link offers two ways on from a row. A row with more ways has several links.
type link struct {
	row  int32
	ways [2]way
}

// way leads to a row over up to two rides, which are counted from 1. Only the
// first can be a through ride or a change. The timetable decides where a way to a platform leads.
type way struct {
	row    int32
	rides  [2]int32
	change bool
}

// departure is one at which passengers may board. Its link's first way boards, and the second waits for the next.
type departure struct{ event, stop, link int32 }

// change is a way from an arrival to the platform at a stop.
type change struct{ arrival, stop, time, link, side int32 }

// entry is a departure with which passengers from an origin can start, after a walk.
type entry struct{ origin, link, walk int32 }

type exit struct{ row, walk int32 }

// moment is the time of an event plus an offset within the period.
type moment struct{ event, offset int32 }

type graphBuilder struct {
	*graph
	*Network
	leaving [][]int32 // the rides from each event
	rowOf   []int32
	// Of each stop:
	walks        [][]Walk // the first stays there
	departuresAt [][]int32
}

func newGraph(n *Network, origins []int) *graph {
	stops := len(n.ChangeTimes)
	b := graphBuilder{
		graph: &graph{rows: nowhere + 1, exits: make([][]exit, stops)}, Network: n,
		leaving: make([][]int32, len(n.Events)), rowOf: make([]int32, len(n.Events)),
		walks: make([][]Walk, stops), departuresAt: make([][]int32, stops),
	}
	for r, ride := range n.Rides {
		b.leaving[ride.Tail] = append(b.leaving[ride.Tail], int32(r))
	}
	for stop := range b.walks {
		b.walks[stop] = []Walk{{stop, stop, 0}}
	}
	for _, w := range n.Walks {
		b.walks[w.From] = append(b.walks[w.From], w)
	}
	for e, event := range n.Events {
		if event.Boards && len(b.leaving[e]) > 0 {
			b.departuresAt[event.Stop] = append(b.departuresAt[event.Stop], int32(len(b.departures)))
			b.departures = append(b.departures, departure{event: int32(e), stop: int32(event.Stop)})
			b.platformMoments = append(b.platformMoments, b.moment(e, 0))
		}
	}
	order := slices.DeleteFunc(b.headsFirst(), func(e int) bool { return !b.needsRow(e) })
	for _, e := range order {
		b.rowOf[e] = b.newRow()
	}
	for _, e := range order {
		b.linkEvent(e)
	}
	for j, d := range b.departures {
		b.departures[j].link = int32(len(b.links))
		b.addLink(int(d.event), link{row: b.newRow(), ways: [2]way{b.wayTo(int(d.event), 0)}})
	}
	b.enter(origins)
	return b.graph
}

func (b *graphBuilder) newRow() int32 {
	b.rows++
	return int32(b.rows - 1)
}

func (b *graphBuilder) moment(event, offset int) moment {
	return moment{int32(event), int32(cyclic.Mod(offset, b.Period))}
}

func (b *graphBuilder) addLink(event int, l link) {
	b.links = append(b.links, l)
	b.linkMoments = append(b.linkMoments, b.moment(event, 0))
}

func (b *graphBuilder) needsRow(e int) bool {
	if b.Events[e].Alights || len(b.leaving[e]) > 1 {
		return true
	}
	if len(b.leaving[e]) == 0 {
		return false
	}
	only := b.Rides[b.leaving[e][0]]
	return only.Through || only.Change || !b.Events[only.Head].Alights
}

// headsFirst orders the events against the direction of travel, so that one scan passes rides that take no time.
func (b *graphBuilder) headsFirst() []int {
	var order, stack []int
	seen, followed := make([]bool, len(b.Events)), make([]int, len(b.Events))
	visit := func(e int) {
		if !seen[e] {
			seen[e], stack = true, append(stack, e)
		}
	}
	for root := range b.Events {
		for visit(root); len(stack) > 0; {
			e := stack[len(stack)-1]
			if followed[e] == len(b.leaving[e]) {
				order, stack = append(order, e), stack[:len(stack)-1]
				continue
			}
			visit(b.Rides[b.leaving[e][followed[e]]].Head)
			followed[e]++
		}
	}
	return order
}

// wayTo returns the way over a ride, counted from 1, to an event and on to the next row.
func (b *graphBuilder) wayTo(e int, ride int32) way {
	change := ride > 0 && b.Rides[ride-1].Change
	if b.rowOf[e] != nowhere || len(b.leaving[e]) == 0 {
		return way{b.rowOf[e], [2]int32{ride}, change}
	}
	onward := b.leaving[e][0]
	return way{b.rowOf[b.Rides[onward].Head], [2]int32{ride, onward + 1}, change}
}

func (b *graphBuilder) linkEvent(e int) {
	ways := 0
	place := func() (index, side int32) {
		if ways%2 == 0 {
			b.addLink(e, link{row: b.rowOf[e]})
		}
		ways++
		return int32(len(b.links) - 1), int32((ways - 1) % 2)
	}
	for _, r := range b.leaving[e] {
		index, side := place()
		b.links[index].ways[side] = b.wayTo(b.Rides[r].Head, r+1)
	}
	if !b.Events[e].Alights {
		return
	}
	for _, w := range b.walks[b.Events[e].Stop] {
		b.exits[w.To] = append(b.exits[w.To], exit{b.rowOf[e], int32(w.Time)})
		if len(b.departuresAt[w.To]) > 0 && !b.Planned {
			time := max(w.Time, b.ChangeTimes[w.From])
			index, side := place()
			b.changes = append(b.changes, change{int32(e), int32(w.To), int32(time), index, side})
			b.platformMoments = append(b.platformMoments, b.moment(e, time))
		}
	}
}

func (b *graphBuilder) enter(origins []int) {
	b.firstEntry = []int32{0}
	for o, stop := range origins {
		for _, w := range b.walks[stop] {
			for _, j := range b.departuresAt[w.To] {
				b.entries = append(b.entries, entry{int32(o), b.departures[j].link, int32(w.Time)})
				b.entryMoments = append(b.entryMoments, b.moment(int(b.departures[j].event), -w.Time))
			}
		}
		b.firstEntry = append(b.firstEntry, int32(len(b.entries)))
	}
}
