package basis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"heur/tension"
)

// The largest network for which [New] computes Horton's basis. Time and memory
// grow with the product of the two.
const (
	maxHortonEvents = 10_000
	maxHortonCycles = 10_000
)

// minimise replaces the forest's cycles by a basis of least total span (Horton,
// 1987): it takes the candidates in order of span, each if it is independent of
// those before. Such a basis need not be integral, so that is tested.
func (b *Basis) minimise(g *graph) error {
	switch {
	case g.hasOwnPeriods():
		return errors.New("it needs one period for all events")
	case len(g.Events) > maxHortonEvents || b.Len() > maxHortonCycles:
		return fmt.Errorf("the network has more than %d events or %d cycles", maxHortonEvents, maxHortonCycles)
	}
	var cycles []Cycle
	space := newCycleSpace(len(g.Activities), b.Forest.Chords)
	for i, a := range g.Activities {
		if loop := (Cycle{{Activity: i, Forward: true}}); a.Tail == a.Head && space.extend(loop) {
			cycles = append(cycles, loop)
		}
	}
	h := newHorton(g)
	var cycle Cycle
	for _, c := range h.candidates {
		if len(cycles) == b.Len() {
			break
		}
		if cycle = h.walk(c, cycle[:0]); space.extend(cycle) {
			cycles = append(cycles, slices.Clone(cycle))
		}
	}
	if !integral(cycles, b.Forest.Chords) {
		return errors.New("the minimum basis could not be shown to be integral")
	}
	b.cycles = cycles
	return nil
}

// horton holds the candidate cycles: each is an activity and the shortest paths
// from a root to its two ends. A root is deleted once it has been searched from,
// since the cycles through it are then accounted for.
type horton struct {
	*graph
	candidates []candidate
	trees      [][]int32 // for each root, the activity that leads to each event, or -1
	across     []int     // the sum of each activity's two events: less one, it gives the other
	degree     []int     // among the events not deleted; 0 for those deleted
}

type candidate struct {
	length         float64
	tree, activity int32
}

func newHorton(g *graph) *horton {
	h := &horton{graph: g, degree: make([]int, len(g.Events))}
	for _, a := range g.Activities {
		h.across = append(h.across, a.Tail+a.Head)
	}
	for e, links := range g.links {
		h.degree[e] = len(links)
	}
	for e := range g.Events {
		if h.degree[e] == 1 {
			h.delete(e)
		}
	}
	distance, branch := make([]float64, len(g.Events)), make([]int, len(g.Events))
	for _, root := range g.byDegree() {
		if h.degree[root] > 0 {
			h.search(root, distance, branch)
			h.delete(root)
		}
	}
	slices.SortFunc(h.candidates, func(a, b candidate) int {
		if a.length != b.length {
			return cmp.Compare(a.length, b.length)
		}
		return cmp.Or(cmp.Compare(a.tree, b.tree), cmp.Compare(a.activity, b.activity))
	})
	return h
}

// delete removes an event, and those that are then on no cycle.
func (h *horton) delete(e int) {
	h.degree[e] = 0
	for _, l := range h.links[e] {
		if h.degree[l.to] > 0 {
			if h.degree[l.to]--; h.degree[l.to] == 1 {
				h.delete(l.to)
			}
		}
	}
}

// search is Dijkstra's algorithm. An activity between two branches of the root is a candidate.
func (h *horton) search(root int, distance []float64, branch []int) {
	tree := make([]int32, len(h.Events))
	for e := range tree {
		tree[e], distance[e], branch[e] = -1, math.Inf(1), -1 // an event gets its branch once it is settled
	}
	distance[root] = 0
	for open := (queue{{event: root}}); len(open) > 0; {
		e := open.pop().event
		if branch[e] >= 0 {
			continue
		}
		if branch[e] = e; e != root {
			if parent := h.across[tree[e]] - e; parent != root {
				branch[e] = branch[parent]
			}
		}
		for _, l := range h.links[e] {
			d := distance[e] + float64(h.spans[l.Activity]*(len(tree)+1)+1) // fewer activities win a tie
			switch {
			case h.degree[l.to] == 0:
			case d < distance[l.to]:
				distance[l.to], tree[l.to] = d, int32(l.Activity)
				open.push(queued{key: d, event: l.to})
			case branch[l.to] >= 0 && branch[l.to] != branch[e] && tree[e] != int32(l.Activity):
				h.candidates = append(h.candidates, candidate{d + distance[l.to], int32(len(h.trees)), int32(l.Activity)})
			}
		}
	}
	h.trees = append(h.trees, tree)
}

// walk appends the candidate's steps to an empty cycle.
func (h *horton) walk(c candidate, cycle Cycle) Cycle {
	a := &h.Activities[c.activity]
	cycle = h.climb(h.trees[c.tree], a.Tail, cycle)
	slices.Reverse(cycle)
	for i, step := range cycle {
		cycle[i] = reverse(step)
	}
	return h.climb(h.trees[c.tree], a.Head, append(cycle, tension.Step{Activity: int(c.activity), Forward: true}))
}

// climb appends the steps from e to the root.
func (h *horton) climb(tree []int32, e int, steps Cycle) Cycle {
	for tree[e] >= 0 {
		a := int(tree[e])
		steps, e = append(steps, tension.Step{Activity: a, Forward: h.Activities[a].Tail == e}), h.across[a]-e
	}
	return steps
}
