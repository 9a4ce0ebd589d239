package compile

import (
	"slices"

	"heur/tension"
)

// weigh adds the free activities that measure how long a change's passengers wait.
// It spreads their weight over the pairs of trains where the real wait then differs
// by a constant (Kroon et al., section 4.2), and otherwise states the choice of a train.
func (b *builder) weigh(r *requirement, c *change, allConnect bool) {
	l := c.link()
	n, m := len(l.from.events), len(l.to.events)
	exact := l.tolerance() == 0 && c.alike()
	rows, taken := n, l.count()
	if exact { // the other arrivals repeat these
		rows, taken = n/l.count(), 1
	}
	c.ways = tension.Choice{Ways: b.addWays(r, c, rows)}
	b.retire((n - rows) * m)
	if c.aimed {
		c.ways.Take = taken
	} else {
		taken = rows
	}

	var shares []float64 // of each way in turn, over and over
	var excess float64
	each := c.passengers / float64(taken)
	switch {
	case c.aimed && exact:
		shares, excess = b.nearest(l.differences(b.period))
	case taken == rows && len(c.ways.Ways[0]) == 1:
		shares = []float64{1}
	case taken == rows && l.to.exact() && c.alike():
		shares, excess = b.nearest(l.to.offsets(b.period))
	case allConnect && c.alike():
		shares, excess = []float64{1 / float64(m)}, float64(b.period*(m-1))/float64(2*m)
	default:
		shares = []float64{1}
		if c.passengers > 0 && !b.routed() {
			b.Network.Choices = append(b.Network.Choices, c.ways)
		}
	}
	for k, a := range slices.Concat(c.ways.Ways...) {
		b.Network.Activities[a].Weight = each * shares[k%len(shares)]
	}
	b.discount(c.passengers * excess)
}

// addWays adds the activities from the first arrivals to the departures that their passengers may take.
func (b *builder) addWays(r *requirement, c *change, arrivals int) [][]int {
	ways, stay := make([][]int, arrivals), b.allStay(c)
	for i := range ways {
		for j, departure := range c.to.departures {
			if !stay || c.seated(i, j) != nil {
				ways[i] = append(ways[i], b.activity(r, c.from.arrivals[i], departure, b.from(c.lower(i, j)), 0))
			}
		}
	}
	return ways
}

// allStay reports whether each vehicle runs on so soon that its passengers can reach no earlier train.
func (b *builder) allStay(c *change) bool {
	if c.alike() {
		return false
	}
	to := c.link().to
	gap := b.period/len(to.events) - to.tolerance
	if !to.even() {
		gap = slices.Min(to.spacing) - to.tolerance
	}
	return !slices.ContainsFunc(c.seats, func(s seat) bool { return s.turn == nil || s.turn.soft || s.turn.bounds.hi >= c.least+gap })
}
