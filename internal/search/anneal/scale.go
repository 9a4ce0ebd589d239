package anneal

import (
	"math"

	"heur/internal/search/kernel"
	"heur/internal/search/tuning"
)

// scale fits the costs of a tree or rim into 16-bit lanes.
type scale struct {
	// quantum is the true cost of 1 in a lane.
	quantum float64
	// ceiling is a penalty that no saving can make up for.
	ceiling float64
}

// newScale leaves room for as many broken bounds as an average lane has, so that the
// best lane never saturates. The branches cost at most inside.
func newScale(links []link, inside, unit float64) scale {
	var weighted, flattening, violations float64
	for _, l := range links {
		weighted += l.height
		flattening += l.flattening
		violations += l.forbidden
	}
	weighted += max(flattening, 0)
	const fullScale = kernel.Forbidden - 1024 // the rest is for rounding
	if violations == 0 {
		return scale{quantum: max(weighted, unit/fullScale) / fullScale}
	}
	ceiling := 1.1*(weighted+inside) + 60*unit
	return scale{quantum: ceiling * (1 + max(violations, 1)) / fullScale, ceiling: ceiling}
}

func (s scale) lanes(cost float64) uint16 { return uint16(min(cost/s.quantum+0.5, kernel.Forbidden)) }

// penalty keeps the factors of a tree's or rim's barriers at the cost of a broken bound.
type penalty struct {
	scale
	factors []*uint16
	cost    float64
}

// charge sets that cost, up to the ceiling.
func (p *penalty) charge(cost float64) {
	if cost == p.cost {
		return
	}
	p.cost = cost
	lanes := p.lanes(min(cost, p.ceiling))
	for _, factor := range p.factors {
		*factor = lanes
	}
}

// typicalHeight returns the geometric mean of the heights between lines, each counted by its size.
func (a *Annealer) typicalHeight() float64 {
	var sum, logs float64
	for i := range a.graph.Arcs {
		if arc := &a.graph.Arcs[i]; arc.Weight > 0 && a.LineOf[arc.Tail] != a.LineOf[arc.Head] {
			height := float64(arc.Weight) * float64(arc.Modulus)
			sum, logs = sum+height, logs+height*math.Log(height)
		}
	}
	return math.Exp(logs / max(sum, 1))
}

// flatten draws the link's height towards the typical one.
func (l *link) flatten(typical float64) {
	if l.height > 0 {
		l.flattening = typical*math.Pow(l.height/typical, tuning.FlatPower) - l.height
	}
}
