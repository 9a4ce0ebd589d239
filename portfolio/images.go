package portfolio

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"heur/internal/cyclic"
	"heur/internal/search/tuning"
	"heur/tension"
)

// A symmetric line may have a choice of images: any of its trains, or either hour
// of two. Its directions then cannot be contracted into one, and no move shifts them
// together. So the search holds those choices while it times the lines, and in
// between lets single directions jump to another image.

// imageChoices returns the pairs of events between which several activities
// leave the mirror image of a train's event a choice of times.
func imageChoices(n *tension.Network) (choices [][2]int) {
	if n.Symmetry == nil {
		return nil
	}
	isImage := make([]bool, len(n.Events))
	for _, pair := range n.Symmetry.Pairs {
		isImage[pair[1]] = n.Events[pair[1]].Line == "" && n.Events[pair[0]].Line != ""
	}
	count := map[[2]int]int{}
	for _, a := range n.Activities {
		if !isImage[a.Tail] {
			continue
		}
		ends := [2]int{a.Tail, a.Head}
		count[ends]++
		if count[ends] == 2 {
			choices = append(choices, ends)
		}
	}
	return choices
}

// readyToHoldImages reports whether the methods have found a first choice of images.
func (s *search) readyToHoldImages() bool {
	return len(s.images) > 0 && !s.objective.Journeys() && !s.schedule.queued() && s.incumbent.Timetable() != nil
}

// holdImages runs the rounds, and leaves the methods free to go on.
func (s *search) holdImages(ctx context.Context) error {
	rng := rand.New(rand.NewPCG(uint64(s.options.Seed), uint64(s.options.Workers)))
	for _, share := range tuning.ImageRounds {
		options := s.options
		options.Seed, options.Starts = rng.Int64(), []tension.Timetable{s.incumbent.Timetable()}
		options.Iterations = int(share * float64(s.budget.TasksLeft()))
		options.Time = time.Duration(share * float64(s.budget.Time-time.Since(s.budget.Began)))
		options.OnImprove = func(best Improvement, t tension.Timetable) {
			s.incumbent.AdoptAt(string(best.Method), t, best.Objective)
		}
		if s.budget.Time == 0 {
			options.Time = 0
		}
		if ctx.Err() != nil || s.budget.Tasks > 0 && options.Iterations == 0 || s.budget.Time > 0 && options.Time <= 0 {
			continue
		}
		found, err := solve(ctx, s.holding(options.Starts[0]), options, nil)
		if err != nil {
			return err
		}
		for range options.Iterations {
			s.budget.Take()
		}
		s.statistics.include(found)
		s.changeImages(ctx, rng)
	}
	s.images = nil
	return nil
}

// holding returns the network in which each image keeps the event that t has it on.
func (s *search) holding(t tension.Timetable) *tension.Network {
	held := *s.network
	between := map[[2]int][]tension.Activity{}
	for _, ends := range s.images {
		between[ends] = nil
	}
	for _, a := range held.Activities {
		if others, listed := between[[2]int{a.Tail, a.Head}]; listed {
			between[[2]int{a.Tail, a.Head}] = append(others, a)
		}
	}
	held.Activities = slices.Clone(held.Activities)
	for _, ends := range s.images {
		forbidden := func(time int) bool {
			return slices.ContainsFunc(between[ends], func(a tension.Activity) bool { return cyclic.Mod(time-a.Lower, held.Period) > a.Upper-a.Lower })
		}
		if time := t[ends[1]] - t[ends[0]]; forbidden(time-1) && forbidden(time+1) {
			held.Activities = append(held.Activities, tension.Activity{Tail: ends[0], Head: ends[1], Lower: time, Upper: time})
		}
	}
	return &held
}

// changeImages descends from the best timetable by the moves of single lines, and puts the result into the pool.
func (s *search) changeImages(ctx context.Context, rng *rand.Rand) {
	f := s.objective
	m := s.descend(ctx, f.Evaluate(f.Project(s.incumbent.Timetable())), rng)
	s.population.Epoch().Insert(m)
	s.incumbent.Adopt(string(s.schedule.main), f.Lift(m.Times))
}
