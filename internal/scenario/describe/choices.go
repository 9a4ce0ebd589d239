package describe

import (
	"fmt"
	"slices"

	"heur/internal/labels"
	"heur/tension"
)

func (s *Service) holds(c Clause, t tension.Timetable) bool {
	return slices.ContainsFunc(c.Windows, func(w [2]int) bool { return s.slack(t, c.Tail, c.Head, w[0]) <= w[1]-w[0] })
}

func (s *Service) givenUp(t tension.Timetable) []GivenUp {
	list, place := []GivenUp{}, map[*labels.Requirement]int{}
	for _, w := range s.Wishes {
		breaches := -w.Spare
		for _, c := range w.Clauses {
			if !s.holds(c, t) {
				breaches += w.Times
			}
		}
		if breaches <= 0 {
			continue
		}
		r := w.Requirement
		if _, listed := place[r]; !listed {
			place[r] = len(list)
			list = append(list, GivenUp{Requirement: r.Text, File: r.Source.File, Line: r.Source.Line})
		}
		given := &list[place[r]]
		given.Breaches += breaches
		given.Price += float64(breaches) * w.Price
	}
	return list
}

// options returns the optional stops and the new tracks, taken up or not.
func (s *Service) options(x tension.Tensions) []Choice {
	var choices []Choice
	for _, stop := range s.Stops {
		made := 0
		for _, wait := range stop.Waits {
			made += min(1, x[wait])
		}
		text := fmt.Sprintf("%s stops at %s", stop.Direction, stop.Station)
		if made == 0 {
			text = fmt.Sprintf("%s passes %s without stopping", stop.Direction, stop.Station)
		} else if made < len(stop.Waits) {
			text += fmt.Sprintf(" with %d of its %d trains", made, len(stop.Waits))
		}
		choices = append(choices, Choice{Kind: "stop", Text: text, Taken: made > 0, Price: float64(made) * stop.Price})
	}
	for _, track := range s.Network.Charges {
		choice := Choice{Kind: "track", Text: track.Name + " is not built"}
		if track.Paid(x) {
			choice = Choice{Kind: "track", Text: track.Name + " is built", Taken: true, Price: tidy(track.Price * s.Network.Scale)}
		}
		choices = append(choices, choice)
	}
	return choices
}
