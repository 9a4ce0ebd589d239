// Package kernel holds the search's innermost loops. They work on rows: one
// cost for each time of the period, in 16-bit lanes whose sums saturate.
//
// Each loop exists in plain Go, which is its definition, and in AVX2, AVX-512
// and NEON, which give identical results. The vector code checks no bounds.
package kernel

import "heur/internal/simd"

const (
	// Block is the number of lanes that the kernels handle at a time.
	Block = 64
	// Forbidden is the cost at which sums saturate.
	Forbidden = 0xFFFF
	// TapPadding is the multiple to which a branch's costs are padded with Forbidden.
	TapPadding = 8

	wrapStep = 16 // lanes that one copy appends to a row
)

// Lanes returns the length of a row for a period: a whole number of blocks.
func Lanes(period int) int { return (period + Block - 1) / Block * Block }

// State is what the kernels read and write, besides a tree or rim.
type State struct {
	// Times has the time in each slot.
	Times []int32
	// Tables holds the periodic cost shapes that terms cut their rows from.
	Tables []uint16
	// Rows is scratch for a tree, of the size that [Tree.Layout] returns.
	Rows []uint16
	// Sums is the row that [Set.Price] adds to and [Set.Draw] draws from.
	Sums []float32
	// Outside is Forbidden for each line that stays and 0 for each that shifts.
	Outside []uint16
	// Noise × Temperature is added to the costs before the least is taken.
	Noise       []float32
	Temperature float32
}

// Term is the cost of an arc to a node that is held. Lane x of its row is
// Tables[Offset − Times[Other] + x] × Factor / 2^16.
type Term struct {
	Offset, Other int32
	Factor        uint16
}

// Tree is a set of nodes that are retimed together.
type Tree struct {
	// Nodes are in reverse breadth-first order: the root is last.
	Nodes []Node
	// Terms are those of each node in turn.
	Terms []Term
	// Costs are the branches' costs.
	Costs []uint16
	// Quantum is the true cost of 1 in a lane.
	Quantum float32
	Period  int32

	lanes, wrap int32 // wrap is the last multiple of Period up to lanes
}

// Node is a node of a [Tree] and the branch to its parent. Lane x of its row
// stands for the time Frame + x. If the parent takes lane x, the node may take
// lane x + k × Stride, for k below Taps, at the cost Tree.Costs[Costs + k].
type Node struct {
	Terms, Children     int32
	Slot, Frame         int32
	Taps, Stride, Costs int32

	row, parentRow, rowEnd int32
}

// Layout completes the tree, and returns the length of [State.Rows] that it needs.
func (t *Tree) Layout() int {
	t.lanes = int32(Lanes(int(t.Period)))
	t.wrap = t.lanes / t.Period * t.Period
	var size int32
	child := 0
	for i := range t.Nodes {
		n := &t.Nodes[i]
		n.row, n.rowEnd = size, size+t.lanes+max(n.Taps-1, 0)*n.Stride
		size = int32(Lanes(int(n.rowEnd + wrapStep)))
		for range n.Children {
			t.Nodes[child].parentRow = n.row
			child++
		}
	}
	return int(size)
}

// Rim has the arcs that leave a line, to price a rigid shift of it.
type Rim struct {
	Terms   []RimTerm
	Quantum float32
}

// RimTerm is a [Term] whose lane x stands for the time Times[Own] + x. It counts
// only if Line, the line of Other, is outside.
type RimTerm struct {
	Offset, Other, Own, Line int32
	Factor                   uint16
}

// Set is an implementation of the kernels.
type Set struct {
	Name string
	// Retime gives the tree's nodes new times. The root's is the least of cost
	// plus noise, read from Noise[noise:]; the others' are the best for that.
	// Among equals, the first lane and the first tap win.
	Retime func(s *State, t *Tree, noise int)
	// Price adds the cost of each shift of the rim to the first lanes of Sums.
	Price func(s *State, r *Rim, lanes int)
	// Draw returns the lane below period with the least of Sums plus noise, and clears Sums.
	Draw func(s *State, period, noise int) int
}

// For returns the kernels in an instruction set, which must be available.
func For(set simd.Set) Set {
	k := kernelsFor(set)
	return Set{string(set), k.retime, k.price, k.draw}
}

// Chosen returns the kernels in the instruction set that [simd.Chosen] returns.
func Chosen() Set { return For(simd.Chosen()) }
