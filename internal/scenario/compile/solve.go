package compile

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"heur/internal/scenario/spec"
	"heur/portfolio"
	"heur/tension"
)

const (
	// maxOpenTracks limits the new tracks for which both cases are searched.
	maxOpenTracks = 5
	// fleetRounds is the most searches that look for the price at which the fleet keeps its cap.
	fleetRounds = 6
)

// Solve is [portfolio.Solve] on the plan's network, and also keeps the two things
// that no activity can state. For a cap on the fleet it raises the vehicles'
// price until the cap holds. A new track that only some trains may take is paid
// for once, so it searches with the track and without. The searches share the
// time limit; each gets the whole iteration budget. The status is optimal only
// if no timetable has a lower [Outcome.Cost].
func (p *Plan) Solve(ctx context.Context, options portfolio.Options) (*portfolio.Result, error) {
	open := slices.DeleteFunc(slices.Clone(p.newTracks), p.allOrNone)
	if !p.fleet.capped && len(open) == 0 {
		found, err := portfolio.Solve(ctx, p.Network, options)
		if err == nil && found.Status == portfolio.Optimal && !p.pricesExactly() {
			found.Status, found.StopReason = portfolio.Feasible, portfolio.Exhausted
		}
		return found, err
	}
	if options.Time == 0 && options.Iterations == 0 {
		options.Time = portfolio.DefaultTime(p.Network)
	}
	s := &search{Plan: p, options: options, start: time.Now(), proved: p.pricesExactly(), cost: math.Inf(1)}
	cases := 1 << len(open)
	for omitted := 0; omitted < cases && !s.ended(ctx); omitted++ {
		deadline := s.start.Add(options.Time / time.Duration(cases) * time.Duration(omitted+1))
		feasible, err := s.withinCap(ctx, p.deciding(open, omitted), deadline)
		if err != nil {
			return nil, err
		}
		if !feasible && omitted == 0 { // leaving out a track cannot help
			s.result.Status, s.result.StopReason, s.result.Elapsed = portfolio.Infeasible, portfolio.Proved, time.Since(s.start)
			return &s.result, nil
		}
	}
	return s.finish(ctx), nil
}

// deciding returns the network in which the open tracks are free to use, but for those in the bit set omitted.
func (p *Plan) deciding(open []*newTrack, omitted int) *tension.Network {
	n := clone(p.Network)
	for i, track := range open {
		for _, a := range track.shares {
			n.Activities[a].Weight = 0
		}
		for _, c := range track.users {
			for _, a := range c.drives {
				if omitted>>i&1 == 1 {
					n.Activities[a].Lower = p.exactly(c.run).lo
				}
			}
		}
	}
	return n
}

func clone(n *tension.Network) *tension.Network {
	copied := *n
	copied.Activities = slices.Clone(n.Activities)
	return &copied
}

// search gathers several searches of one plan into one result.
type search struct {
	*Plan
	options portfolio.Options
	start   time.Time
	result  portfolio.Result
	cost    float64           // of result.Timetable
	latest  tension.Timetable // of the last search, whatever its fleet
	proved  bool              // no case has anything better
}

func (s *search) ended(ctx context.Context) bool {
	return ctx.Err() != nil && s.result.StopReason != ""
}

// withinCap searches n with surcharges on the vehicles: none, then one that
// outweighs all else, then ones that close in on the least that keeps the cap.
// It returns false if it has proved that there is no timetable.
func (s *search) withinCap(ctx context.Context, n *tension.Network, deadline time.Time) (feasible bool, err error) {
	rounds := 1
	if s.fleet.capped {
		rounds = fleetRounds
	}
	overwhelming := s.overwhelmingPrice(n)
	surcharge, low, high := 0.0, overwhelming/1e4, overwhelming
	for round := 0; round < rounds && !s.ended(ctx); round++ {
		found, err := s.run(ctx, n, surcharge, time.Until(deadline)/time.Duration(rounds-round))
		if err != nil {
			return false, err
		}
		optimal := found.Status == portfolio.Optimal
		fits := found.Timetable != nil && s.Broken(found.Timetable) == nil
		switch {
		case found.Status == portfolio.Infeasible:
			s.result.Conflict = found.Conflict
			return false, nil
		case optimal && fits && surcharge == 0:
			return true, nil
		case optimal && !fits && surcharge == overwhelming && s.pricesFleetExactly():
			s.result.Conflict = &portfolio.Conflict{Activities: []int{s.fleet.limit}}
			return false, nil
		case found.Timetable == nil: // go on as before
		case fits && surcharge == 0: // the cap does not bind so far, and long searches are better than many
			rounds = min(rounds, round+3)
		case surcharge == 0:
			surcharge = overwhelming
		case fits:
			high, surcharge = surcharge, math.Sqrt(low*surcharge)
		case surcharge < overwhelming:
			low, surcharge = surcharge, math.Sqrt(surcharge*high)
		}
	}
	s.proved = false
	return true, nil
}

// overwhelmingPrice returns a price for a vehicle that exceeds any weighted slack of n.
func (p *Plan) overwhelmingPrice(n *tension.Network) float64 {
	price := 1.0
	for _, a := range n.Activities {
		price += a.Weight * p.minutes(a.Upper-a.Lower)
	}
	return price
}

// pricesFleetExactly reports whether the weights count every vehicle: see [builder.addTurn].
func (p *Plan) pricesFleetExactly() bool {
	return !slices.ContainsFunc(p.fleet.turns, func(u *turn) bool { return u.estimated })
}

// pricesExactly reports whether the network ranks timetables as their costs do.
func (p *Plan) pricesExactly() bool {
	return (p.scenario.Vehicles.Price.Value == 0 || p.pricesFleetExactly()) &&
		!slices.ContainsFunc(p.changes, func(c *change) bool { return c.estimated })
}

func (s *search) run(ctx context.Context, n *tension.Network, surcharge float64, limit time.Duration) (*portfolio.Result, error) {
	n = clone(n)
	s.chargeVehicles(n, surcharge)
	options := s.options
	s.options.Seed++
	if options.OnImprove = s.offer; options.Time > 0 {
		options.Time = max(limit, time.Millisecond)
	}
	if s.result.StopReason != "" { // the caller's starts have been repaired and warned of
		options.Starts = slices.DeleteFunc(append([]tension.Timetable{s.result.Timetable, s.latest}, options.Starts...),
			func(t tension.Timetable) bool { return len(t) != len(n.Events) || !n.Check(t).Valid() })
	} else {
		s.offerStarts()
	}
	found, err := portfolio.Solve(ctx, n, options)
	if err != nil {
		return nil, err
	}
	s.add(found)
	return found, nil
}

// offerStarts makes sure that the result is no worse than a valid start, which a search at other prices may pass over.
func (s *search) offerStarts() {
	for _, t := range s.options.Starts {
		if len(t) == len(s.Network.Events) && s.Network.Check(t).Valid() {
			s.offer(portfolio.Improvement{Method: portfolio.Start}, t)
		}
	}
}

// offer keeps a timetable that is within the cap and the cheapest so far.
func (s *search) offer(found portfolio.Improvement, t tension.Timetable) {
	cost := s.Evaluate(t).Cost
	if cost >= s.cost || s.Broken(t) != nil {
		return
	}
	found.Elapsed, found.Objective = time.Since(s.start), s.Network.WeightedSlack(s.Network.Tensions(t))
	s.cost, s.result.Timetable, s.result.Objective = cost, t, found.Objective
	s.result.History = append(s.result.History, found)
	if s.options.OnImprove != nil {
		s.options.OnImprove(found, t)
	}
}

// add takes over what one search did.
func (s *search) add(found *portfolio.Result) {
	r := &s.result
	r.StopReason, r.LineMoves = found.StopReason, r.LineMoves+found.LineMoves
	if found.Timetable != nil {
		s.latest, r.Closest = found.Timetable, found.Timetable
	} else if r.Closest == nil {
		r.Closest = found.Closest
	}
	for _, warning := range found.Warnings {
		if !slices.Contains(r.Warnings, warning) {
			r.Warnings = append(r.Warnings, warning)
		}
	}
	for _, c := range found.Contributions {
		i := slices.IndexFunc(r.Contributions, func(known portfolio.Contribution) bool { return known.Method == c.Method })
		if i < 0 {
			i, r.Contributions = len(r.Contributions), append(r.Contributions, portfolio.Contribution{Method: c.Method, Skipped: c.Skipped})
		}
		total := &r.Contributions[i]
		total.Tasks, total.Busy, total.Accepted = total.Tasks+c.Tasks, total.Busy+c.Busy, total.Accepted+c.Accepted
	}
}

func (s *search) finish(ctx context.Context) *portfolio.Result {
	r := &s.result
	r.Elapsed, r.Conflict = time.Since(s.start), nil
	for k, step := range r.History {
		if i := slices.IndexFunc(r.Contributions, func(c portfolio.Contribution) bool { return c.Method == step.Method }); i >= 0 {
			r.Contributions[i].Improvements++
			r.Contributions[i].Gain += max(0, r.History[max(0, k-1)].Objective-step.Objective)
		}
	}
	switch {
	case r.Timetable == nil:
		r.Status = portfolio.Unknown
	case s.proved && ctx.Err() == nil:
		r.Status, r.Closest = portfolio.Optimal, nil
		return r
	default:
		r.Status, r.Closest = portfolio.Feasible, nil
	}
	if ctx.Err() != nil {
		r.StopReason = portfolio.Interrupted
	} else if r.StopReason == portfolio.Proved {
		r.StopReason = portfolio.Exhausted
	}
	return r
}

// Advice returns a way out of a conflict, or "". Symmetry can fail only because
// a slack that the two directions share is odd (Liebchen and Möhring, Theorem 2),
// so it looks for a timetable at half the resolution, for a second at most.
func (p *Plan) Advice(ctx context.Context, conflict *portfolio.Conflict) string {
	if !conflict.Symmetry || p.unit%2 != 0 {
		return ""
	}
	scenario := *p.scenario
	scenario.Resolution = spec.Time{Seconds: p.unit / 2, Source: scenario.Period.Source}
	finer, err := compile(&scenario)
	if err != nil {
		return ""
	}
	for a := range finer.Network.Activities {
		finer.Network.Activities[a].Weight = 0
	}
	setting := fmt.Sprintf("\"resolution: %ds\"", finer.unit)
	switch found, err := portfolio.Solve(ctx, finer.Network, portfolio.Options{Time: time.Second, Workers: 1}); {
	case err != nil || found.Status == portfolio.Unknown:
		return "A finer resolution may allow a symmetric timetable: try " + setting + "."
	case found.Status == portfolio.Infeasible:
		return ""
	}
	return "There is a symmetric timetable at a finer resolution: set " + setting + "."
}
