package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"heur/internal/proof/exact"
	"heur/internal/proof/sat"
	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/tension"
)

// proofs is what the search has established for certain.
type proofs struct {
	// narrowed says that longer durations than a timetable's might be better, so that its best is no optimum.
	narrowed bool
	// sat belongs to the worker that the schedule has given it to.
	sat *sat.Search

	mu     sync.Mutex
	status Status
	// limits are those that a proof of infeasibility relies on.
	limits []int
}

// planProofs settles what is plain at once, and queues the exact method if it may apply.
func (s *search) planProofs() {
	if a := rewardsLength(s.network); a != nil {
		s.proofs.narrowed = true
		s.statistics.warn(fmt.Sprintf("%s may gain by lasting a whole period more than its least time, which its bounds allow; "+
			"the search gives it less, so it proves no optimum", describe(a)))
	}
	if s.objective.Contradictory {
		s.prove(Infeasible)
	} else if k := plainlyExceeded(s.network); k >= 0 {
		s.prove(Infeasible, k)
	}
	if s.objective.Only() != nil {
		s.schedule.only(Exact)
	} else if len(s.options.Methods) == len(allMethods) {
		s.schedule.first(Exact)
	}
}

// prove ends the search with a verdict on the timetables, which is claimed as far as it holds for all that was meant.
func (s *search) prove(status Status, limits ...int) {
	otherPairs := s.network.Symmetry != nil && s.network.Symmetry.Narrowed
	if otherPairs || s.proofs.narrowed && (status == Optimal || len(limits) > 0) {
		s.stop(Exhausted)
		return
	}
	s.proofs.mu.Lock()
	defer s.proofs.mu.Unlock()
	if s.proofs.status == "" {
		s.proofs.status, s.proofs.limits = status, limits
	}
	s.stop(Proved)
}

// proveOptimal makes m the incumbent first, so that the verdict cannot fall on another timetable.
func (s *search) proveOptimal(source Method, m *pool.Member) {
	if s.incumbent.Adopt(string(source), s.objective.Lift(m.Times)).Valid() {
		s.prove(Optimal)
	}
}

// rewardsLength returns an activity that may last a period longer than in any
// timetable, and might gain by it, or nil. [tension.Network.CheckTensions] accepts such durations.
func rewardsLength(n *tension.Network) *tension.Activity {
	gains := make([]bool, len(n.Activities))
	for i, a := range n.Activities {
		gains[i] = a.Price < 0 && n.Demand != nil || a.Weight+a.Price < 0 && n.Demand == nil
	}
	for _, limit := range n.Limits {
		for _, term := range limit.Terms {
			gains[term.Activity] = gains[term.Activity] || term.Factor < 0
		}
	}
	for _, charge := range n.Charges {
		for _, trigger := range charge.Triggers {
			gains[trigger.Activity] = gains[trigger.Activity] || trigger.Upper < n.Activities[trigger.Activity].Upper
		}
	}
	for _, choice := range n.Choices { // a longer way passes the turn to another, which may be cheaper
		ways := slices.Concat(choice.Ways...)
		first := n.Activities[ways[0]]
		unlike := slices.ContainsFunc(ways, func(i int) bool {
			a := n.Activities[i]
			return a.Lower != first.Lower || a.Weight != first.Weight || a.Price != first.Price
		})
		for _, i := range ways {
			gains[i] = gains[i] || unlike
		}
	}
	for i, a := range n.Activities {
		if gains[i] && a.Upper-a.Lower >= n.Modulus(i) {
			a.ID = cmp.Or(a.ID, "at index "+strconv.Itoa(i))
			return &a
		}
	}
	return nil
}

func describe(a *tension.Activity) string {
	if a.Source.File == "" {
		return "activity " + a.ID
	}
	return fmt.Sprintf("%s: activity %s", a.Source, a.ID)
}

// plainlyExceeded returns a limit that no durations within their bounds keep, or -1.
func plainlyExceeded(n *tension.Network) int {
	inChoice := map[int]bool{}
	for _, choice := range n.Choices {
		for _, i := range slices.Concat(choice.Ways...) {
			inChoice[i] = true
		}
	}
	return slices.IndexFunc(n.Limits, func(limit tension.Limit) bool {
		sum := 0
		for _, term := range limit.Terms {
			a := n.Activities[term.Activity]
			least := min(term.Factor*a.Lower, term.Factor*a.Upper)
			if inChoice[term.Activity] {
				least = min(least, 0)
			}
			sum += least
		}
		return sum > limit.Max
	})
}

// solveExactly decides a network that leaves no choice, is small, or is nearly a tree.
func (s *search) solveExactly(ctx context.Context, epoch *pool.Epoch) (*pool.Member, bool) {
	f := s.objective
	m, proof := f.Only(), exact.Proof{Outcome: exact.Optimal}
	switch {
	case m != nil && m.Violations > 0:
		proof.Outcome = exact.Infeasible
	case m != nil && !m.Valid():
		proof = exact.Proof{Outcome: exact.Infeasible, Limits: []int{slices.Index(m.Exceeded, true)}}
	case m != nil:
	case objective.Linear(s.network):
		var t reduce.Times
		t, proof.Outcome = exact.Solve(ctx, f.Graph)
		if t != nil {
			m = f.Evaluate(t)
		}
		if t != nil && f.Graph.Rounded {
			proof.Outcome = exact.Declined
			s.statistics.warn("the weights differ too much in size to be added up exactly, so the search proves no optimum")
		}
	case f.Routed():
		m, proof = s.enumerate(ctx)
	default:
		proof = exact.Branch(ctx, s.network)
		if proof.Timetable != nil {
			m = f.Evaluate(f.Project(proof.Timetable))
		}
	}
	switch proof.Outcome {
	case exact.Optimal:
		s.proveOptimal(Exact, m)
	case exact.Infeasible:
		s.prove(Infeasible, proof.Limits...)
	}
	return m, epoch.Insert(m)
}

// enumerate tries every timetable of a network with routed passengers, if it is tiny.
func (s *search) enumerate(ctx context.Context) (best *pool.Member, proof exact.Proof) {
	n, g := s.network, s.objective.Graph
	size := len(n.Activities) + len(n.Events)*(1+len(n.Demand.Trips)/8) + n.Period
	timetables, affordable := exact.Timetables(g, size)
	if !affordable {
		return nil, proof
	}
	proof.Outcome = exact.Infeasible
	for t := range timetables {
		if ctx.Err() != nil {
			return best, exact.Proof{}
		}
		m := s.objective.Evaluate(slices.Clone(t))
		if k := slices.Index(m.Exceeded, true); k >= 0 && !slices.Contains(proof.Limits, k) {
			proof.Limits = append(proof.Limits, k)
		}
		if m.Valid() && (best == nil || m.Beats(best.Fitness)) {
			best, proof.Outcome = m, exact.Optimal
		}
	}
	slices.Sort(proof.Limits)
	return best, proof
}

// satisfy advances the SAT search, which starts from the least violating member. It knows the bounds only.
func (s *search) satisfy(_ context.Context, epoch *pool.Epoch) (*pool.Member, bool) {
	giveUp := func(reason string) {
		s.schedule.retire(SAT)
		s.statistics.skip(SAT, reason)
	}
	best := epoch.Best()
	if best != nil && best.Violations == 0 { // only a limit is left to keep
		s.schedule.retire(SAT)
		return nil, false
	}
	if s.proofs.sat == nil {
		if sat.Overfull(s.network) {
			s.prove(Infeasible)
			return nil, false
		}
		var hint reduce.Times
		if best != nil {
			hint = best.Times
		}
		search, err := sat.New(s.objective.Graph, hint)
		if err != nil {
			giveUp(err.Error())
			return nil, false
		}
		s.proofs.sat = search
	}
	switch s.proofs.sat.Run(8 * sat.Slice) {
	case sat.Feasible:
		m := s.objective.Evaluate(s.proofs.sat.Times())
		return m, epoch.Insert(m)
	case sat.Infeasible:
		s.prove(Infeasible)
	case sat.Abandoned:
		giveUp("it would need too much memory")
	}
	return nil, false
}

// conflict explains a proof of infeasibility, for as long as ctx lasts.
func (s *search) conflict(ctx context.Context) *Conflict {
	n := s.network
	if limits := s.proofs.limits; len(limits) > 0 {
		c := &Conflict{Limits: limits, Minimal: plainlyExceeded(n) >= 0}
		if !c.Minimal {
			c.Activities, c.Minimal = exact.Conflict(ctx, n)
			c.Symmetry = n.Symmetry != nil
		}
		return c
	}
	core := sat.Conflict(ctx, n)
	return &Conflict{Activities: core.Activities, Symmetry: core.Symmetry, Minimal: core.Minimal}
}
