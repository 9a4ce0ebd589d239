package retime

import (
	"context"
	"math"
	"slices"
	"sync"

	"heur/internal/cyclic"
	"heur/internal/demand/journeys"
	"heur/internal/search/tuning"
	"heur/tension"
)

// guide estimates the passengers' time, in a few steps for a move. It assumes that they
// keep to their lines, and take the next train of each. It does not see their first wait.
//
// It remembers the flows of earlier timetables too. Otherwise it would only ever
// hear of the changes that are good already, since nobody makes the others.
type guide struct {
	*graph
	// bonds has those of each node.
	bonds  [][]bond
	tables map[ends][]float32
	// A table has so many entries for the period.
	entries int
	// services has for each departure those of its line and direction at that stop.
	services [][]int
}

// bond is the passengers' time between two nodes, as a table over the slack of a tie without bounds.
type bond struct {
	other, own, theirs int
	table              []float32
}

type ends struct{ tail, head place }

func newGuide(g *graph) *guide {
	type service struct {
		stop, line, direction string
		node                  int
	}
	serviceOf := func(e int) service {
		event := &g.Events[e]
		if event.Line == "" {
			return service{stop: event.Stop, node: g.places[e].node}
		}
		return service{event.Stop, event.Line, event.Direction, none}
	}
	departures := map[service][]int{}
	for e := range g.Events {
		if g.Events[e].Kind == tension.Departure {
			departures[serviceOf(e)] = append(departures[serviceOf(e)], e)
		}
	}
	services := make([][]int, len(g.Events))
	for _, events := range departures {
		for _, e := range events {
			services[e] = events
		}
	}
	return &guide{g, make([][]bond, len(g.nodes)), map[ends][]float32{}, min(g.Period, tuning.GuideEntries), services}
}

// forget keeps a share of all that the guide has learnt.
func (g *guide) forget(kept float32) {
	for _, table := range g.tables {
		for i := range table {
			table[i] *= kept
		}
	}
}

// learn adds flows with a weight. They are those of the timetable t, which has these shifts.
func (g *guide) learn(flows journeys.Flows, weight float64, t tension.Timetable, shifts []int) {
	waits := map[int][]float32{} // by the first departure of a service
	change := func(arrival, departure, least int, passengers float64) {
		service := g.services[departure]
		if service == nil {
			service = []int{departure}
		}
		if waits[service[0]] == nil {
			waits[service[0]] = g.waits(t, service)
		}
		g.add(arrival, departure, shifts, weight*passengers, waits[service[0]], t[arrival]+least)
	}
	untilZero := g.waits([]int{0}, []int{0})
	for i, load := range flows.Loads {
		switch a := &g.Activities[i]; {
		case load == 0:
		case a.Kind == tension.Change:
			change(a.Tail, a.Head, a.Lower, load)
		default:
			below := (g.Period - min(a.Upper-a.Lower, g.Period-1)) / 2 // puts the jump far from the bounds, whatever the rounding
			g.add(a.Tail, a.Head, shifts, weight*load, untilZero, t[a.Tail]+a.Lower-t[a.Head]-below)
		}
	}
	for _, c := range flows.Changes {
		change(c.Arrival, c.Departure, c.Least, c.Passengers)
	}
}

// waits returns a table of the time until the next of some departures.
func (g *guide) waits(t tension.Timetable, departures []int) []float32 {
	waits := slices.Repeat([]float32{float32(g.Period)}, g.entries)
	for i := range waits {
		for _, e := range departures {
			waits[i] = min(waits[i], float32(cyclic.Mod(t[e]-i*g.Period/g.entries, g.Period)))
		}
	}
	return waits
}

// add counts passengers between two events, who at these shifts start to wait at the time ready.
func (g *guide) add(tailEvent, headEvent int, shifts []int, passengers float64, waits []float32, ready int) {
	tail, head := g.places[tailEvent], g.places[headEvent]
	if tail == head {
		return
	}
	now := head.sign*shifts[head.node] - tail.sign*shifts[tail.node]
	at := cyclic.Mod(ready+now, g.Period) * g.entries / g.Period
	table := g.table(tail, head)
	for i := range table {
		table[i] += float32(float32(passengers) * waits[at]) // the conversion forbids a fused rounding
		if at == 0 {
			at = g.entries
		}
		at--
	}
}

func (g *guide) table(tail, head place) []float32 {
	table, known := g.tables[ends{tail, head}]
	if known {
		return table
	}
	table = make([]float32, g.entries)
	g.tables[ends{tail, head}] = table
	g.bonds[tail.node] = append(g.bonds[tail.node], bond{head.node, -tail.sign, head.sign, table})
	if tail.node != head.node {
		g.bonds[head.node] = append(g.bonds[head.node], bond{tail.node, head.sign, -tail.sign, table})
	}
	return table
}

// rise returns what a bond costs more if its ends go on from their shifts by so much.
func (g *guide) rise(b *bond, own, theirs, ownBy, theirsBy int) float32 {
	before := cyclic.Mod(b.own*own+b.theirs*theirs, g.Period)
	after := cyclic.Mod(before+b.own*ownBy+b.theirs*theirsBy, g.Period)
	if g.entries < g.Period {
		before, after = before*g.entries/g.Period, after*g.entries/g.Period
	}
	return b.table[after] - b.table[before]
}

// estimate returns the guide's rise for the latest move.
func (m *mover) estimate() float64 {
	var sum float32
	for _, u := range m.reached {
		for j := range m.guide.bonds[u] {
			b := &m.guide.bonds[u][j]
			if m.pushes[b.other] == 0 || b.other >= u {
				sum += m.guide.rise(b, m.shifts[u], m.shifts[b.other], m.by[u], m.by[b.other])
			}
		}
	}
	return float64(sum)
}

// mend draws a bond that the move makes dearer, in proportion to that, and takes its other end along.
func (m *mover) mend() {
	chosen, by, total := none, 0, 0.0
	for _, u := range m.reached {
		for j := range m.guide.bonds[u] {
			b := &m.guide.bonds[u][j]
			if m.pushes[b.other] > 0 || m.nodes[b.other].pinned {
				continue
			}
			rise := float64(m.guide.rise(b, m.shifts[u], m.shifts[b.other], m.by[u], 0))
			if rise <= 0 {
				continue
			}
			total += rise
			if m.rng.Float64()*total < rise {
				chosen, by = b.other, -b.theirs*b.own*m.by[u]
			}
		}
	}
	if chosen != none {
		m.push(chosen, by)
	}
}

// teach shows the guide the flows of the next blocks.
func (s *search) teach(ctx context.Context, blocks int) {
	if blocks == 0 {
		return
	}
	flows := make([]journeys.Flows, min(blocks, len(s.workers), tuning.MostTeachers))
	var group sync.WaitGroup
	for i, w := range s.workers[:len(flows)] {
		group.Go(func() {
			w.scanAt(s.shifts)
			flows[i] = w.scan.Flows(func(yield func(int) bool) {
				for k := i; k < blocks && ctx.Err() == nil; k += len(flows) {
					if !yield((s.taught + k) % len(s.times)) {
						return
					}
				}
			})
		})
	}
	group.Wait()
	s.taught += blocks
	news := max(float64(blocks)/float64(s.taught), tuning.NewsShare*math.Sqrt(float64(blocks)/float64(len(s.times))))
	s.guide.forget(float32(1 - news))
	t := s.timetable(s.shifts)
	for _, f := range flows {
		if ctx.Err() == nil {
			s.guide.learn(f, news*float64(len(s.times))/float64(blocks), t, s.shifts)
		}
	}
}
