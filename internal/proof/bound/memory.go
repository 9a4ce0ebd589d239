package bound

import "heur/tension"

// This file estimates the live heap, in bytes, for [Options.Memory]. The most is needed during a check,
// when the graph, the cycles, the check's tables, the new certificate and the best so far all exist.

// fixedBytes is what does not depend on the edges: the problem's terms, and the workers' rows.
func fixedBytes(n *tension.Network, grid, workers int) int {
	rows := (2*treeSize*4 + longestCycle*8) * (grid + roundUp(grid, block))
	return 56*len(n.Activities) + 24*len(n.Events) + workers*rows
}

// edgeBytes is for an edge that allows count differences, with its part of the nodes and its table in the check.
func edgeBytes(count, grid int) int { return 560 + 17*count + 9*grid }

// stepBytes and shareBytes are for a step and each of its shares, in a cycle and in two certificates.
const stepBytes, shareBytes = 256, 21

func walkBytes(walk []step) int {
	bytes := 0
	for _, s := range walk {
		bytes += stepBytes + shareBytes*s.count
	}
	return bytes
}

// takeStock works out the spare memory from the edges and the cycles that have been admitted.
func (a *Ascent) takeStock() {
	a.spare.Store(int64(a.memory - a.bytes - stepBytes*a.steps - shareBytes*a.shares))
}

// reserve counts memory for what is being made, until [Ascent.admit] takes stock.
func (a *Ascent) reserve(bytes int) { a.spare.Add(-int64(bytes)) }

func (a *Ascent) hasRoom() bool { return a.spare.Load() > 0 }
