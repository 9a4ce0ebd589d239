package shift

import (
	"testing"

	"pgregory.net/rapid"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

func TestBestMatchesEveryShiftTried(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		below := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "number") }
		period := rapid.SampledFrom([]int{2, 7, 60, 64, 65, 360}).Draw(t, "period")
		row, g := NewRow(period), &reduce.Graph{Period: period, Periods: []int{period, period}}
		for range 3 {
			row.Clear()
			g.Arcs = nil
			for range below(10) { // node 1 moves
				a := reduce.Arc{Head: below(2), Modulus: cyclic.GCD(period, below(period)), Weight: int64(below(9))}
				a.Tail, a.Lower, a.Span = 1-a.Head, below(a.Modulus), a.Modulus-1-below(a.Modulus)
				rate := 2*a.Head - 1
				if below(3) == 0 { // a sum, at times of the moving node with itself
					a.Form, a.Head = reduce.Sum+reduce.Form(below(2)), 1
					_, rate = a.Form.Signs()
					rate *= 1 + a.Tail
				}
				slack := a.Slack(reduce.Times{0, 0})
				row.Add(&a, slack, rate)
				if below(4) == 3 {
					row.Remove(&a, slack, rate)
				} else {
					g.Arcs = append(g.Arcs, a)
				}
			}
			d, change := row.Best()
			now, best := g.Cost(reduce.Times{0, 0}), g.Cost(reduce.Times{0, int32(d)})
			if best.Violations != now.Violations+change.Violations || best.Slack != now.Slack+change.Slack || best == now && d != 0 {
				t.Fatalf("the shift %d turns %v into %v, but was priced at %v", d, now, best, change)
			}
			for other := range int32(period) {
				if g.Cost(reduce.Times{0, other}).Less(best) {
					t.Fatalf("the shift %d is better than %d", other, d)
				}
			}
		}
	})
}
