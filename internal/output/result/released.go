package result

import (
	"context"
	"slices"
	"strconv"

	"heur/internal/files/netfile"
	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/scenario/settle"
	"heur/portfolio"
	"heur/tension"
)

// releasedSolution reads a file that the first release wrote for the scenario, and returns nil for any other.
//
// That release numbered events and activities from 1. They keep their ids, but some activities
// have been retired since, and helper events and activities added. The file must have exactly the ids of that time.
func releasedSolution(in *input.Input, file *table.File) *Solution {
	n, count := in.Network, in.Plan.Released
	then := &tension.Network{Period: n.Period, Events: make([]tension.Event, count.Events), Activities: make([]tension.Activity, count.Activities)}
	for _, event := range n.Events {
		if i, released := releasedPlace(event.ID, count.Events); released {
			then.Events[i] = event
		}
	}
	read, err := netfile.ParseSolution(file, then)
	if err != nil {
		return nil
	}
	t, known := make(tension.Timetable, len(n.Events)), make([]bool, len(n.Events))
	for e, event := range n.Events {
		var i int
		i, known[e] = releasedPlace(event.ID, count.Events)
		if known[e] && read.Timetable != nil {
			t[e] = read.Timetable[i]
		}
	}
	if read.Timetable == nil {
		return fromReleasedDurations(n, read.Tensions, known)
	}
	settle.Events(n, t, known)
	return &Solution{Timetable: t}
}

func releasedPlace(id string, count int) (int, bool) {
	number, err := strconv.Atoi(id)
	return number - 1, err == nil && number <= count
}

// fromReleasedDurations gives the activities that were added the durations that follow from the stored ones.
func fromReleasedDurations(n *tension.Network, stored tension.Tensions, known []bool) *Solution {
	kept := &tension.Network{Period: n.Period, Events: n.Events}
	var places []int // in n
	var x tension.Tensions
	for i, a := range n.Activities {
		if place, released := releasedPlace(a.ID, len(stored)); released {
			kept.Activities, places, x = append(kept.Activities, a), append(places, i), append(x, stored[place])
		}
	}
	if n.Symmetry != nil {
		kept.Symmetry = &tension.Symmetry{Sum: n.Symmetry.Sum, Pairs: slices.DeleteFunc(slices.Clone(n.Symmetry.Pairs), func(pair [2]int) bool {
			return !known[pair[0]] || !known[pair[1]]
		})}
	}
	t, verdict := kept.CheckTensions(x)
	s := &Solution{Timetable: t, cycle: verdict.Cycle}
	if s.cycle == nil {
		settle.Events(n, t, known)
		if verdict.Valid() && !n.Check(t).Valid() {
			shiftParts(n, places, x, t)
		}
		s.durations = n.Tensions(t)
	} else {
		for i := range s.cycle.Steps {
			s.cycle.Steps[i].Activity = places[s.cycle.Steps[i].Activity]
		}
		for _, a := range n.Activities {
			s.durations = append(s.durations, a.Lower)
		}
	}
	for k, i := range places {
		s.durations[i] = x[k]
	}
	return s
}

// shiftParts looks for a valid timetable with the stored durations, and copies it to t. Durations
// leave the shift between unconnected parts open, and activities that were added may now join these.
func shiftParts(n *tension.Network, places []int, x tension.Tensions, t tension.Timetable) {
	fixed := &tension.Network{Period: n.Period, Events: n.Events, Activities: slices.Clone(n.Activities), Symmetry: n.Symmetry}
	for k, i := range places {
		fixed.Activities[i].Lower, fixed.Activities[i].Upper = x[k], x[k]
	}
	found, err := portfolio.Solve(context.Background(), fixed, portfolio.Options{Iterations: 20, Workers: 1})
	if err == nil {
		copy(t, found.Timetable)
	}
}
