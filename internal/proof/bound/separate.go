package bound

import (
	"cmp"
	"math"
	"slices"

	"heur/internal/cyclic"
)

// The residuals give each edge a distribution of its difference. Take a distance on the clock that
// rises to 1 at some peak and falls again. In any mixture of timetables, guesses for the differences
// round a cycle that add up to the peak must be wrong by a total mean distance of at least 1.
// A cycle that does with less is violated, and so can raise the bound.

// drawDistance picks the distance for this round's search. It may go round
// the clock several times, as suits lines that run more than once a period.
func (a *Ascent) drawDistance() {
	turns := 1
	for turns < mostTurns && a.random.Float64() < turnsChance {
		turns++
	}
	grid := float64(a.grid)
	peak := max(1, math.Round(grid*(peakMargin+(1-2*peakMargin)*a.random.Float64())))
	distance := func(d int) float64 {
		x := float64(cyclic.Mod(turns*d, a.grid))
		return min(x/peak, (grid-x)/max(1, grid-peak))
	}
	for x := range a.toPeak {
		a.distance[0][x], a.distance[1][x], a.toPeak[x] = distance(x), distance(-x), float32(1-distance(-x))
	}
}

// measure sets an edge's doubt, and its length: the least doubt, on average over the two directions.
func (a *Ascent) measure(w *worker, index int) {
	e := a.edges[index]
	lower(e.residual[:e.count])
	clear(e.residual[e.count:])
	w.kernels.weigh(w.table, e.residual, -1/(a.edgeTemperature()*math.Ln2))
	weights, total := w.table[:e.count], 0.0
	for _, weight := range weights {
		total += weight
	}
	means, scale := w.soft.row(0), 1/total
	a.lengths[index] = hop
	for way, doubt := range e.doubt {
		w.kernels.productBehind(means, a.distance[way], weights, a.grid, roundUp(e.count, block))
		for j := range doubt {
			doubt[j] = float32(means[j] * scale)
		}
		a.lengths[index] += lowest(doubt) / 2
	}
	w.effort += 100 + e.count*(10+a.grid/4)
}

func (s step) doubts() []float32 {
	if s.back {
		return s.doubt[1]
	}
	return s.doubt[0]
}

// tree is a tree of shortest paths.
type tree struct {
	// places has a place for each node. Those of an earlier tree have another stamp.
	places   []place
	stamp    int32
	branches []branch
	queue    queue
	closings []closing
}

type place struct {
	stamp    int32
	distance float32
	// branch is the node's index in the tree once it is reached, and −1 before. It is reached over via from parent.
	branch, parent int32
	via            arc
}

// branch is a node of the tree. Its rows, made when they are first needed, have the least
// doubt of each sum of guesses on the way out from the root, and on the way home.
type branch struct {
	via          step
	parent, limb int32
	shift        int
	hasRow       [2]bool
}

// The ways along the tree.
const out, home = 0, 1

// closing is a step between two limbs of the tree.
type closing struct {
	via       step
	from, to  int32
	violation float32
}

// separate grows a tree from a random root, and makes the most violated of the new cycles through it.
func (a *Ascent) separate(w *worker) {
	if !a.hasRoom() {
		return
	}
	t, root := &w.tree, int32(w.random.IntN(len(a.around)))
	t.stamp++
	t.branches, t.queue, t.closings = t.branches[:0], append(t.queue[:0], queued{node: root}), t.closings[:0]
	t.places[root] = place{stamp: t.stamp, branch: -1}
	for len(t.queue) > 0 && len(t.branches) < treeSize {
		if node := t.queue.pop(); t.places[node].branch < 0 {
			a.reach(w, node)
		}
	}
	slices.SortFunc(t.closings, func(x, y closing) int { return cmp.Compare(y.violation, x.violation) })
	wanted := len(w.made) + cyclesPerTree
	for _, c := range t.closings {
		w.steps = t.appendWalk(w.steps[:0], c)
		if len(w.steps) <= longestCycle && a.known[keyOf(w.steps)] == nil {
			w.made = append(w.made, a.newCycle(w.steps))
			a.reserve(walkBytes(w.steps))
		}
		if len(w.made) == wanted {
			break
		}
	}
}

// reach adds a node to the tree, and looks at the edges from there.
func (a *Ascent) reach(w *worker, node int32) {
	t := &w.tree
	here := &t.places[node]
	here.branch = int32(len(t.branches))
	b := branch{parent: here.parent}
	if here.branch > 0 {
		parent := &t.branches[b.parent]
		b.via, b.limb = a.step(here.via), cmp.Or(parent.limb, here.branch)
		b.shift = parent.shift + b.via.difference(0)
	}
	t.branches = append(t.branches, b)
	for _, next := range a.around[node] {
		there, distance := &t.places[next.head], here.distance+a.lengths[next.edge]
		switch {
		case there.stamp != t.stamp || there.branch < 0 && distance < there.distance:
			if distance <= treeRadius {
				*there = place{t.stamp, distance, -1, here.branch, next}
				t.queue.push(queued{distance, next.head})
			}
		case there.branch >= 0 && there.branch != b.parent && t.branches[there.branch].limb != b.limb && distance+there.distance < longestLoop:
			a.close(w, closing{via: a.step(next), from: here.branch, to: there.branch})
		}
	}
	w.effort += 100 + 8*len(a.around[node])
}

// close notes the closing if its cycle is violated.
func (a *Ascent) close(w *worker, c closing) {
	t, sums := &w.tree, w.hard.marginal
	w.hard.extend(sums, a.treeRow(w, c.from, out), c.via.doubts(), c.via.back)
	offset := cyclic.Mod(t.branches[c.from].shift+c.via.difference(0)-t.branches[c.to].shift, a.grid)
	c.violation = 1 - w.kernels.meet(sums[:w.hard.width], a.treeRow(w, c.to, home)[offset:])
	if c.violation > leastViolation {
		t.closings = append(t.closings, c)
	}
	w.effort += 50 + c.via.count*w.hard.width/32
}

func (a *Ascent) treeRow(w *worker, index int32, way int) []float32 {
	b, row := &w.tree.branches[index], w.hard.row(2*int(index)+way)
	switch {
	case b.hasRow[way]:
		return row
	case index == 0 && way == out:
		copy(row, a.toPeak)
	case index == 0:
		w.hard.place(row, []float32{0}, 0, false)
	case way == out:
		w.hard.extend(row, a.treeRow(w, b.parent, way), b.via.doubts(), b.via.back)
	default:
		w.hard.extend(row, a.treeRow(w, b.parent, way), b.via.reversed().doubts(), b.via.back)
	}
	b.hasRow[way] = true
	w.effort += w.hard.width
	return row
}

func (t *tree) appendWalk(walk []step, c closing) []step {
	for i := c.from; i > 0; i = t.branches[i].parent {
		walk = append(walk, t.branches[i].via)
	}
	slices.Reverse(walk)
	walk = append(walk, c.via)
	for i := c.to; i > 0; i = t.branches[i].parent {
		walk = append(walk, t.branches[i].via.reversed())
	}
	return walk
}

// queue is a binary heap.
type queue []queued

type queued struct {
	distance float32
	node     int32
}

func (q *queue) push(item queued) {
	*q = append(*q, item)
	heap, i := *q, len(*q)-1
	for ; i > 0 && heap[(i-1)/2].distance > item.distance; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = item
}

func (q *queue) pop() int32 {
	heap, size := *q, len(*q)-1
	first, last, i := heap[0], heap[size], 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[child].distance >= last.distance {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:size]
	return first.node
}
