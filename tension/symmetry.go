package tension

import "heur/internal/cyclic"

func (n *Network) asymmetricPairs(t Timetable) []int {
	if n.Symmetry == nil {
		return nil
	}
	var broken []int
	for i, pair := range n.Symmetry.Pairs {
		if cyclic.Mod(t[pair[0]]+t[pair[1]]-n.Symmetry.Sum, n.Period) != 0 {
			broken = append(broken, i)
		}
	}
	return broken
}

// mirror shifts the connected parts of t so that it is symmetric, as far as that
// can be done. Tensions leave the shift of each part open, except the origin's.
func (n *Network) mirror(t Timetable) {
	if n.Symmetry == nil {
		return
	}
	f := n.spanningForest(n.Period)
	part := make([]int, len(t)) // named by its root
	for _, e := range f.order {
		if part[e] = e; f.depth[e] > 0 {
			part[e] = part[f.parent(e)]
		}
	}
	ties := make(partTies, len(t))
	for _, pair := range n.Symmetry.Pairs {
		a, b, sum := part[pair[0]], part[pair[1]], n.Symmetry.Sum-t[pair[0]]-t[pair[1]]
		ties[a] = append(ties[a], partTie{b, sum})
		ties[b] = append(ties[b], partTie{a, sum})
	}
	shift, settled := make([]int, len(t)), make([]bool, len(t))
	for _, root := range f.order { // the origin comes first
		if part[root] != root || settled[root] {
			continue
		}
		shifts, ok := ties.spread(root, 0, n.Period)
		for first := 1; !ok && first < n.Period && !n.Events[root].Origin; first++ {
			shifts, ok = ties.spread(root, first, n.Period)
		}
		for p, by := range shifts {
			if !settled[p] {
				shift[p], settled[p] = by, true
			}
		}
	}
	for e := range t {
		t[e] = cyclic.Mod(t[e]+shift[part[e]], n.Period)
	}
}

// partTie requires that the shifts of two parts add up to sum.
type partTie struct{ other, sum int }

type partTies [][]partTie

// spread returns the shifts that follow from root's, up to the first contradiction.
func (ties partTies) spread(root, shift, period int) (shifts map[int]int, consistent bool) {
	shifts = map[int]int{root: shift}
	for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
		for _, tie := range ties[queue[0]] {
			want := cyclic.Mod(tie.sum-shifts[queue[0]], period)
			if have, known := shifts[tie.other]; !known {
				shifts[tie.other], queue = want, append(queue, tie.other)
			} else if have != want {
				return shifts, false
			}
		}
	}
	return shifts, true
}
