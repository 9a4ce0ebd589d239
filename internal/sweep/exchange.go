package sweep

import (
	"context"
	"slices"

	"heur/internal/output/result"
	"heur/portfolio"
	"heur/tension"
)

// In the first polishRounds rounds of the exchange, a variant that takes a
// timetable searches on from it, with one polishShare-th of a run's budget.
const (
	polishRounds = 3
	polishShare  = 10
)

// offer is a variant's timetable at the start of a round.
type offer struct {
	from      *entry
	timetable tension.Timetable
}

// exchange is the second phase. Unless ctx ends first, no variant is left with a
// timetable that a sibling's would beat. So a variant that only relaxes another
// is no worse than that one. It ends because each change lowers a variant's goal.
func (s *Sweep) exchange(ctx context.Context, entries []*entry) {
	var takers []*entry
	for _, e := range entries {
		if e.finished() && e.record.Search.Status != portfolio.Infeasible {
			takers = append(takers, e)
		}
	}
	s.options.report(Progress{Exchanging: true})
	offered := map[*entry]*record{}
	for round := 0; ctx.Err() == nil; round++ {
		var offers []offer
		for _, e := range entries {
			if e.finished() && e.record.Search.Timetable != nil && offered[e] != e.record {
				offered[e] = e.record
				offers = append(offers, offer{e, e.record.Search.Timetable})
			}
		}
		if len(offers) == 0 {
			return
		}
		inParallel(s.options.cores(), takers, func(e *entry) {
			if e.err == nil {
				e.err = s.take(ctx, e, offers, round < polishRounds)
			}
		})
	}
}

// take adopts the best offer, if that beats e's own timetable.
func (s *Sweep) take(ctx context.Context, e *entry, offers []offer, polish bool) error {
	next, err := e.bestOffer(ctx, offers)
	if next == nil {
		return err
	}
	if polish {
		options := s.options.search(e.input.Network, next.Seed, s.options.cores())
		options.Time = (options.Time + polishShare - 1) / polishShare
		options.Iterations = (options.Iterations + polishShare - 1) / polishShare
		options.Starts = []tension.Timetable{next.Search.Timetable}
		polished, err := result.Search(ctx, e.input.Input, options)
		if err != nil {
			return err
		}
		polished.History = slices.DeleteFunc(polished.History, func(step portfolio.Improvement) bool { return step.Method == portfolio.Start })
		extend(&next.Search, polished)
	}
	summary, err := e.rewrite(*next)
	if err != nil {
		return err
	}
	return e.finish(*next, summary)
}

// bestOffer returns e's record with the best timetable on offer, or nil if none beats its own.
func (e *entry) bestOffer(ctx context.Context, offers []offer) (best *record, err error) {
	least := figuresOf(e.summary.Figures).goal()
	for _, o := range offers {
		if o.from == e || ctx.Err() != nil {
			continue
		}
		carried := e.input.carry(ctx, o.from.input, o.timetable)
		if carried == nil {
			continue
		}
		measured, err := result.Measure(e.input.Input, carried)
		if err != nil {
			return nil, err
		}
		if goal := figuresOf(measured).goal(); goal < least {
			best, least = new(*e.record), goal
			best.From = o.from.name
			extend(&best.Search, &portfolio.Result{
				Status: portfolio.Feasible, Timetable: carried, Objective: measured.Objective,
				History: []portfolio.Improvement{{Objective: measured.Objective, Method: portfolio.Start}},
			})
		}
	}
	return best, nil
}

// extend makes r tell of a later search too, whose timetable is no worse.
func extend(r, later *portfolio.Result) {
	if later.Timetable == nil {
		return
	}
	r.History, r.Contributions = slices.Clone(r.History), slices.Clone(r.Contributions)
	for _, c := range later.Contributions {
		if c.Method != portfolio.Start {
			total := contribution(r, c.Method)
			total.Tasks, total.Busy, total.Accepted = total.Tasks+c.Tasks, total.Busy+c.Busy, total.Accepted+c.Accepted
		}
	}
	for _, step := range later.History {
		total := contribution(r, step.Method)
		total.Improvements++
		if r.Timetable != nil {
			total.Gain += max(0, r.Objective-step.Objective)
		}
		step.Elapsed += r.Elapsed
		r.History, r.Objective = append(r.History, step), step.Objective
	}
	for _, bound := range later.Bounds {
		if len(r.Bounds) == 0 || bound.Value > r.Bounds[len(r.Bounds)-1].Value {
			bound.Elapsed += r.Elapsed
			r.Bounds = append(slices.Clip(r.Bounds), bound)
		}
	}
	r.Timetable, r.Objective = later.Timetable, later.Objective
	r.Status, r.Closest, r.Elapsed = later.Status, nil, r.Elapsed+later.Elapsed
	if later.Status == portfolio.Optimal {
		r.StopReason = portfolio.Proved
	} else if r.StopReason == portfolio.Proved {
		r.StopReason = portfolio.Exhausted
	}
}

// contribution returns the method's entry in r, which it adds if need be.
func contribution(r *portfolio.Result, method portfolio.Method) *portfolio.Contribution {
	i := slices.IndexFunc(r.Contributions, func(c portfolio.Contribution) bool { return c.Method == method })
	if i < 0 {
		i, r.Contributions = len(r.Contributions), append(r.Contributions, portfolio.Contribution{Method: method})
	}
	return &r.Contributions[i]
}
