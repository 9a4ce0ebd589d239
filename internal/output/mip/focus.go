package mip

import (
	"cmp"
	"slices"

	"heur/internal/output/basis"
	"heur/tension"
)

// focus drops the lightest free changes, as long as the given share of the
// changing passengers remains. It returns what is left, and the indices that its
// activities have in n. A free activity allows every duration, so the timetables
// that are valid stay the same. One of no stated kind counts as a change.
// What has a price, or is part of a limit, charge or choice, stays.
func focus(n *tension.Network, share float64) (*tension.Network, []int) {
	var droppable []int
	var passengers float64
	roles := rolesIn(n)
	for i, a := range n.Activities {
		free := basis.MaxSlack(n, i) == n.Modulus(i)-1
		if share == 0 || a.Weight < 0 || a.Kind != tension.Change && (a.Kind != "" || !free) {
			continue
		}
		passengers += a.Weight
		if free && a.Price == 0 && roles[i] == plain {
			droppable = append(droppable, i)
		}
	}
	slices.SortStableFunc(droppable, func(a, b int) int { return cmp.Compare(n.Activities[a].Weight, n.Activities[b].Weight) })
	dropped := make([]bool, len(n.Activities))
	allowance := (1 - share) * passengers * (1 + 1e-9) // 1 - 0.9 is a little less than 0.1
	for _, a := range droppable {
		allowance -= n.Activities[a].Weight
		dropped[a] = allowance >= 0
	}
	focused := *n
	focused.Activities, focused.Limits, focused.Charges, focused.Choices = nil, nil, nil, nil
	var kept []int
	for i, a := range n.Activities {
		if !dropped[i] {
			focused.Activities, kept = append(focused.Activities, a), append(kept, i)
		}
	}
	return &focused, kept
}
