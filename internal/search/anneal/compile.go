package anneal

import (
	"slices"

	"heur/internal/cyclic"
	"heur/internal/search/kernel"
	"heur/internal/search/lines"
	"heur/internal/search/reduce"
)

// line is a line in the kernels' terms.
type line struct {
	first, end int32 // its slots
	period     int32
	covers     [][]tree
	rim        rim
	bonds      []bond
	// sums are its arcs that a rigid shift changes even if both ends take part.
	sums []*reduce.Arc
	// arcs and branches are all that have an end on it, once trials have begun.
	arcs     []slotArc
	branches []slotBranch
}

// tree has the true weights, and flat the flattened ones.
type tree struct {
	kernel.Tree
	flat []kernel.Term
	penalty
}

type rim struct {
	kernel.Rim
	penalty
}

// assignSlots gives a slot of State.Times to each node that is not hidden, line
// by line. Three more kinds follow: the clock's zero, the negatives of all
// those, if the graph is mirrored, and one for times that nobody reads.
func (a *Annealer) assignSlots() {
	a.slotOf = make([]int32, a.graph.Nodes())
	hidden := make([]bool, a.graph.Nodes())
	for _, l := range a.Lines {
		for _, h := range l.Covers[0][0].Hidden {
			hidden[h.Node] = true
		}
		first := len(a.nodeOf)
		for _, v := range l.Nodes {
			if !hidden[v] {
				a.slotOf[v], a.nodeOf = int32(len(a.nodeOf)), append(a.nodeOf, v)
			}
		}
		a.lines = append(a.lines, line{first: int32(first), end: int32(len(a.nodeOf)), period: int32(a.graph.Periods[l.Nodes[0]])})
	}
	slots := len(a.nodeOf) + 1
	if a.graph.Mirrored {
		a.slotOf[0] = a.zeroSlot()
		slots *= 2
	}
	a.state.Times = make([]int32, slots+1)
}

func (a *Annealer) zeroSlot() int32          { return int32(len(a.nodeOf)) }
func (a *Annealer) negated(slot int32) int32 { return slot + a.zeroSlot() + 1 }
func (a *Annealer) spareSlot() int32         { return int32(len(a.state.Times) - 1) }

// compile builds the kernels' trees and rims.
func (a *Annealer) compile() {
	rows, typical := 0, a.typicalHeight()
	inTree := make([]bool, a.graph.Nodes())
	for i := range a.lines {
		l := &a.lines[i]
		for _, cover := range a.Lines[i].Covers {
			trees := make([]tree, len(cover))
			for k := range cover {
				trees[k] = a.compileTree(&cover[k], inTree, typical)
				rows = max(rows, trees[k].Layout())
			}
			l.covers = append(l.covers, trees)
		}
		a.compileRim(i)
	}
	a.state.Rows, a.state.Tables = make([]uint16, rows), a.tables.values
}

// vertex is a node of a kernel's tree: one of the graph's, or a stage between two steps of a branch.
type vertex struct {
	node, frame int
	step        lines.Step   // from its parent
	rest        []lines.Step // from here to the node
	children    int
	links       []link
}

// vertices lists the tree's vertices, root last.
func vertices(t *lines.Tree) []vertex {
	leaving := map[int][]lines.Branch{}
	for _, b := range t.Branches {
		leaving[b.From] = append(leaving[b.From], b)
	}
	queue := []vertex{{node: t.Root}}
	for i := 0; i < len(queue); i++ {
		v, onward := queue[i], leaving[queue[i].node]
		if len(v.rest) > 0 {
			onward = []lines.Branch{{To: v.node, Steps: v.rest}}
		}
		for _, b := range onward {
			queue = append(queue, vertex{node: b.To, frame: v.frame + b.Offset, step: b.Steps[0], rest: b.Steps[1:]})
		}
		queue[i].children = len(onward)
	}
	slices.Reverse(queue)
	return queue
}

func (a *Annealer) compileTree(t *lines.Tree, inTree []bool, typical float64) tree {
	all := vertices(t)
	mark := func(inside bool) {
		for _, v := range all {
			inTree[v.node] = inside
		}
		for _, h := range t.Hidden {
			inTree[h.Node] = inside
		}
	}
	mark(true)
	defer mark(false)

	var links []link
	var inside float64
	for i := range all {
		v := &all[i]
		if len(v.rest) == 0 {
			v.links = a.links(v.node, func(other int) bool { return other == v.node || !inTree[other] })
			links = append(links, v.links...)
		}
		least, most := costRange(v.step)
		inside += float64(most - least)
	}
	for i := range links {
		if l := &links[i]; a.LineOf[l.other] != a.LineOf[t.Root] {
			l.flatten(typical)
		}
	}
	s, period := newScale(links, inside, a.Unit), a.graph.Periods[t.Root]

	k := kernel.Tree{Period: int32(period), Quantum: float32(s.quantum), Nodes: make([]kernel.Node, 0, len(all)), Terms: make([]kernel.Term, 0, len(links))}
	for _, v := range all {
		n := kernel.Node{
			Terms: int32(len(v.links)), Children: int32(v.children),
			Slot: a.slotOf[v.node], Frame: int32(cyclic.Mod(v.frame, period)),
			Taps: int32(len(v.step.Costs)), Stride: int32(v.step.Stride), Costs: int32(len(k.Costs)),
		}
		if len(v.rest) > 0 {
			n.Slot = a.spareSlot()
		}
		k.Nodes, k.Costs = append(k.Nodes, n), appendCosts(k.Costs, v.step, s)
		for _, l := range v.links {
			k.Terms = append(k.Terms, kernel.Term{Offset: a.tables.offset(l.start, l.entry+v.frame, l.modulus), Other: l.slot, Factor: s.lanes(l.height)})
		}
	}
	compiled := tree{k, slices.Clone(k.Terms), penalty{scale: s}}
	for i, l := range links {
		compiled.flat[i].Factor = s.lanes(l.height + l.flattening)
		if l.forbidden > 0 {
			compiled.factors = append(compiled.factors, &compiled.Terms[i].Factor, &compiled.flat[i].Factor)
		}
	}
	return compiled
}

// costRange returns the least and the greatest cost of an allowed delay.
func costRange(step lines.Step) (least, most int64) {
	for k, cost := range step.Costs {
		if k == 0 {
			least, most = cost, cost
		} else if cost != lines.Forbidden {
			least, most = min(least, cost), max(most, cost)
		}
	}
	return least, most
}

func appendCosts(costs []uint16, step lines.Step, s scale) []uint16 {
	least, _ := costRange(step)
	for _, cost := range step.Costs {
		if cost == lines.Forbidden {
			costs = append(costs, kernel.Forbidden)
		} else {
			costs = append(costs, s.lanes(float64(cost-least)))
		}
	}
	for len(costs)%kernel.TapPadding != 0 {
		costs = append(costs, kernel.Forbidden)
	}
	return costs
}

func (a *Annealer) compileRim(index int) {
	l := &a.lines[index]
	var links []link
	for slot := l.first; slot < l.end; slot++ {
		v := a.nodeOf[slot]
		for _, k := range a.links(v, func(other int) bool { return a.LineOf[other] != index }) {
			links = append(links, k)
			l.rim.Terms = append(l.rim.Terms, kernel.RimTerm{
				Offset: a.tables.offset(k.start, k.entry, k.modulus),
				Other:  k.slot, Own: slot, Line: int32(a.LineOf[k.other]),
			})
		}
		for _, i := range a.Incidence[v] {
			if arc := &a.graph.Arcs[i]; arc.Form != reduce.Difference && arc.Head == v {
				l.sums = append(l.sums, arc)
			}
		}
	}
	s := newScale(links, 0, a.Unit)
	l.rim.Quantum, l.rim.scale = float32(s.quantum), s
	for i, k := range links {
		l.rim.Terms[i].Factor = s.lanes(k.height)
		if k.forbidden > 0 {
			l.rim.factors = append(l.rim.factors, &l.rim.Terms[i].Factor)
		}
	}
}
