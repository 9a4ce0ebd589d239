package objective

import (
	"math"
	"sync"

	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
	"heur/tension"
)

// adaptation is what the search has learnt so far.
type adaptation struct {
	mu sync.Mutex
	// levels has the logarithm of each limit's multiplier, and kept says that a member has kept the limit.
	levels []int
	kept   []bool
	// tight says that a valid member has had no slack on any heavy arc.
	tight  bool
	graphs map[string]*reduce.Graph
}

const (
	// maxLevel leaves a multiplier room to outweigh all else.
	maxLevel = 30 * tuning.LevelsPerDoubling
	// maxGraphs bounds the cache.
	maxGraphs = 8
)

// Adapt learns from an annealed member. A limit's multiplier rises while members
// exceed the limit and falls while they keep it, as the penalties of Vidal's hybrid genetic search do.
func (f *Function) Adapt(m *pool.Member) {
	if f.linear && f.heavy == 0 {
		return
	}
	tight := f.heavy > 0 && m.Violations == 0 && noSlack(heavySlacks(f.base, f.heavy, m.Times))
	f.mu.Lock()
	defer f.mu.Unlock()
	f.tight = f.tight || tight
	for k, exceeded := range m.Exceeded {
		switch {
		case m.Violations > 0: // a multiplier that is too high breaks bounds
			f.levels[k]--
		case !exceeded:
			f.levels[k], f.kept[k] = f.levels[k]-1, true
		case f.kept[k]:
			f.levels[k] += tuning.LevelsUp
		default:
			f.levels[k] += 2 * tuning.LevelsPerDoubling
		}
		f.levels[k] = min(max(f.levels[k], 0), maxLevel)
	}
}

// coarseLevels returns the levels in half doublings, so that graphs change seldom.
func (f *Function) coarseLevels() []int {
	f.mu.Lock()
	defer f.mu.Unlock()
	var levels []int
	for _, level := range f.levels {
		levels = append(levels, 2*level/tuning.LevelsPerDoubling)
	}
	return levels
}

// addMultipliers prices the limits' terms. The least multiplier but 0 is a small part of the mean weight.
func (f *Function) addMultipliers(weights []float64, levels []int) {
	var sum, count float64
	for _, w := range weights {
		if w != 0 {
			sum, count = sum+math.Abs(w), count+1
		}
	}
	least := 1.0
	if count > 0 {
		least = sum / count / 32
	}
	for k, level := range levels {
		if level == 0 {
			continue
		}
		multiplier := least * math.Exp2(float64(level)/2)
		for _, term := range f.network.Limits[k].Terms {
			weights[term.Activity] += multiplier * f.shares[term.Activity] * float64(term.Factor)
		}
	}
}

func (a *adaptation) prepare(n *tension.Network) {
	a.levels, a.kept = make([]int, len(n.Limits)), make([]bool, len(n.Limits))
	a.graphs = map[string]*reduce.Graph{}
}

func (a *adaptation) cached(key string, build func() *reduce.Graph) *reduce.Graph {
	a.mu.Lock()
	g := a.graphs[key]
	a.mu.Unlock()
	if g != nil {
		return g
	}
	g = build()
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.graphs) >= maxGraphs {
		clear(a.graphs)
	}
	a.graphs[key] = g
	return g
}
