package drawing

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"heur/internal/scenario/exchange"
)

// tip is an end of a section, as the file has it.
type tip struct {
	*segment
	node               *node
	far                int
	arrival, departure stamp
	// arrives and leaves say which of the two times a train makes.
	arrives, leaves, symmetric bool
	every                      float64
	category                   category
	link                       *link
}

// decode also gives the ports ids that hold for the whole file: old ones count them for each node.
func decode(t *testing.T, content []byte) *file {
	t.Helper()
	f := new(file)
	if err := json.Unmarshal(content, f); err != nil {
		t.Fatal(err)
	}
	const perNode = 100_000
	for _, s := range f.Sections {
		s.SourcePort, s.TargetPort = s.SourcePort+s.Source*perNode, s.TargetPort+s.Target*perNode
	}
	for _, n := range f.Nodes {
		for i := range n.Ports {
			n.Ports[i].ID += n.ID * perNode
		}
		for _, links := range [][]link{n.Transitions, n.Connections} {
			for i := range links {
				links[i].Port1, links[i].Port2 = links[i].Port1+n.ID*perNode, links[i].Port2+n.ID*perNode
			}
		}
	}
	return f
}

func (f *file) tips() map[int]tip {
	tips := map[int]tip{}
	for _, s := range f.Sections {
		t := find(f.Trainruns, func(t *train) bool { return t.ID == s.Train })
		both := t.Direction != "one_way"
		for id, end := range map[int]tip{
			s.SourcePort: {far: s.TargetPort, arrival: s.SourceArrival, departure: s.SourceDeparture, arrives: both, leaves: true, symmetric: s.SourceSymmetry == nil || *s.SourceSymmetry},
			s.TargetPort: {far: s.SourcePort, arrival: s.TargetArrival, departure: s.TargetDeparture, arrives: true, leaves: both, symmetric: s.TargetSymmetry == nil || *s.TargetSymmetry},
		} {
			end.segment = s
			end.node = find(f.Nodes, func(n *node) bool { return slices.Contains(n.Ports, port{id, s.ID}) })
			end.every = find(f.Metadata.Frequencies, func(q frequency) bool { return q.ID == t.Frequency }).Every
			end.category = find(f.Metadata.Categories, func(c category) bool { return c.ID == t.Category })
			for _, l := range end.node.Transitions {
				if l.Port1 == id || l.Port2 == id {
					end.link = &l
				}
			}
			tips[id] = end
		}
	}
	return tips
}

// margin is how well a drawing keeps one rule at one place: the rule holds if has is at least wanted.
type margin struct{ has, wanted float64 }

func gcd(a, b float64) float64 {
	if b == 0 {
		return a
	}
	return gcd(b, math.Mod(a, b))
}

// margins judges a drawing by its minutes alone. So it leaves out the pairs of trains for which the hour matters.
func margins(t *testing.T, content []byte) map[string]margin {
	t.Helper()
	all, tips := map[string]margin{}, decode(t, content).tips()
	for id, a := range tips {
		if a.symmetric {
			all[fmt.Sprint("symmetry at port ", id)] = margin{float64(exchange.Bit(mod(a.arrival.Time+a.departure.Time, 60) == 0)), 1}
		}
		if a.link != nil && a.arrives {
			dwell := mod(tips[a.link.Port1+a.link.Port2-id].departure.Time-a.arrival.Time, 60)
			all[fmt.Sprint("stop at port ", id)] = margin{dwell, a.node.Dwells[a.category.Dwell].Least}
			if a.link.NonStop {
				all[fmt.Sprint("stop at port ", id)] = margin{-dwell, 0}
			}
		}
		if a.link == nil && a.arrives && a.leaves && mod(60, a.every) == 0 && !isRing(tips, id) {
			all[fmt.Sprint("turnaround at port ", id)] = margin{float64(exchange.Bit(mod(a.departure.Time-a.arrival.Time, a.every) >= a.category.Turnaround)), 1}
		}
		for other, b := range tips {
			cycle := gcd(a.every, b.every)
			if mod(60, cycle) != 0 || a.node != b.node {
				continue
			}
			gap := func(x, y stamp) float64 { return min(mod(x.Time-y.Time, cycle), mod(y.Time-x.Time, cycle)) }
			wanted := max(a.category.SectionHeadway, b.category.SectionHeadway)
			if a.Train != b.Train && tips[a.far].node == tips[b.far].node && a.leaves && b.leaves {
				all[fmt.Sprint("departures at ports ", id, other)] = margin{gap(a.departure, b.departure), wanted}
			}
			if a.Train != b.Train && tips[a.far].node == tips[b.far].node && a.arrives && b.arrives {
				all[fmt.Sprint("arrivals at ports ", id, other)] = margin{gap(a.arrival, b.arrival), wanted}
			}
			drawn := slices.ContainsFunc(a.node.Connections, func(c link) bool { return c.Port1+c.Port2 == id+other && (c.Port1 == id || c.Port2 == id) })
			stops := (a.link == nil || !a.link.NonStop) && (b.link == nil || !b.link.NonStop)
			if drawn && stops && a.arrives && b.leaves && (a.link == nil || a.link.Port1+a.link.Port2 != id+other) {
				least, _ := a.node.Change.Float64()
				wait := b.departure.Time - a.arrival.Time - least
				all[fmt.Sprint("connection at ports ", id, other)] = margin{-mod(wait, cycle), 0}
				if mod(wait+least, 60) < least { // too short, and allowed to be
					all[fmt.Sprint("connection at ports ", id, other)] = margin{-mod(wait, cycle), -cycle}
				}
			}
		}
	}
	return all
}

func isRing(tips map[int]tip, start int) bool {
	id := tips[start].far
	for tips[id].link != nil {
		id = tips[tips[id].link.Port1+tips[id].link.Port2-id].far
	}
	return tips[id].node == tips[start].node
}

// checkRules wants each rule to hold in the new drawing, or to be broken no worse than in the old.
func checkRules(t *testing.T, old, written []byte, keepLocks bool) {
	t.Helper()
	before, after := margins(t, old), margins(t, written)
	for name, was := range before {
		if after[name].has < min(was.has, was.wanted) {
			t.Errorf("%s: %v, after %v", name, after[name], was)
		}
	}
	was, is := decode(t, old).tips(), decode(t, written).tips()
	for id, a := range was {
		b := is[id]
		if keepLocks && (a.arrival.Lock && a.arrival.Time != b.arrival.Time || a.departure.Lock && a.departure.Time != b.departure.Time) {
			t.Errorf("a locked time at port %d has moved", id)
		}
		if mod(was[a.far].arrival.Time-a.departure.Time, 60) != mod(is[a.far].arrival.Time-b.departure.Time, 60) || a.Travel != b.Travel {
			t.Errorf("section %d has another running time", a.ID)
		}
	}
}
