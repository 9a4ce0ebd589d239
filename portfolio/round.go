package portfolio

import (
	"math"

	"heur/genetic"
	"heur/internal/search/pool"
)

// round is one life of a pool: founders fill it, and their children compete until
// it has converged. A pool settles on one arrangement of the main lines, at
// times a poor one, so a long search holds several independent rounds, and then
// a final between their champions.
type round struct {
	pool pool.Pool
	// The round lasts from one share of the budget to another, and closes its pool between them.
	from, closed, to float64
	founders         int
	// champions are the best of the earlier rounds.
	champions []*pool.Member
}

const (
	// foundingShare of a round goes to filling the pool, with at most maxFounders.
	foundingShare = 0.2
	maxFounders   = 2000
	// finalShare of the budget goes to the final.
	finalShare = 0.2
	// roundSweeps is the least that a round needs to converge.
	roundSweeps = 10_000
)

// plan sets the end of an open round, if the whole search has room for so many
// sweeps. Rounds grow in length and in number alike.
func (r *round) plan(room float64) {
	rounds := math.Floor(math.Sqrt(room / roundSweeps))
	if rounds < 2 && r.from == 0 {
		r.to = 1
		return
	}
	left := 1 - finalShare - r.from
	r.to = r.from + left/max(math.Round(rounds*left/(1-finalShare)), 1)
}

// founderSweeps returns the length of a founder. Founders too grow in length and in number alike.
func (r *round) founderSweeps(room float64) int {
	return max(genetic.FewSweeps, int(0.7*math.Sqrt((r.to-r.from)*room)))
}

// over reports whether it is time for the next round.
func (r *round) over(progress float64) bool {
	return r.pool.Closed() && progress >= r.to && progress < 1
}

// next returns the round that follows one that is over.
func (r *round) next(progress float64) *round {
	next := &round{from: progress, to: 1, champions: append(r.champions, r.pool.Members()[0])}
	if progress >= 1-finalShare {
		for _, m := range next.champions {
			next.pool.Offer(m)
		}
		next.close(max(r.founders, len(next.champions)), progress)
	}
	return next
}

func (r *round) close(capacity int, progress float64) {
	r.pool.Close(capacity)
	r.closed = progress
}

// offer reports whether m enters the pool at the given progress of the search.
func (r *round) offer(m *pool.Member, progress float64) bool {
	if r.pool.Closed() {
		r.pool.Narrow((progress - r.closed) / max(r.to-r.closed, math.SmallestNonzeroFloat64))
		return r.pool.Offer(m)
	}
	accepted, done := r.pool.Offer(m), (progress-r.from)/(r.to-r.from)
	if r.founders++; r.founders >= maxFounders || done >= foundingShare && r.pool.Len() >= 2 || done >= 0.5 {
		r.close(r.pool.Len(), progress)
	}
	return accepted
}
