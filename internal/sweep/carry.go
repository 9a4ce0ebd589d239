package sweep

import (
	"context"
	"slices"
	"time"

	"heur/internal/input"
	"heur/portfolio"
	"heur/tension"
)

// eventKey identifies an event across the networks of sibling scenarios.
type eventKey struct {
	label      tension.Event
	occurrence int // among the events with this label, as a line may pass a stop twice
}

// keyedInput is an input whose events can be found by key.
type keyedInput struct {
	*input.Input
	keys map[eventKey]int
}

// withKeys gives each event a key that means the same in a sibling: its labels
// if it has them, and otherwise its id. It leaves out the origin, and the helper
// events of a compiled scenario, whose best times depend on its requirements.
func withKeys(in *input.Input) keyedInput {
	n, compiled := in.Network, in.Format == input.Scenario || in.Imported != nil
	keys := make(map[eventKey]int, len(n.Events))
	seen := map[tension.Event]int{}
	for i, e := range n.Events {
		label := tension.Event{ID: e.ID}
		switch {
		case e.Origin, compiled && e.Kind != tension.Arrival && e.Kind != tension.Departure:
			continue
		case e.Line != "" && e.Stop != "":
			label = tension.Event{Kind: e.Kind, Stop: e.Stop, Line: e.Line, Direction: e.Direction, Repetition: e.Repetition}
		}
		keys[eventKey{label, seen[label]}] = i
		seen[label]++
	}
	return keyedInput{in, keys}
}

// open is the time of an event that the sibling does not have.
const open = -1

// carry returns a valid timetable that gives each event its time in a
// sibling's timetable, with the best times found for the events left open. It
// returns nil if there is none, or if the two share less than half of the events.
func (in keyedInput) carry(ctx context.Context, sibling keyedInput, t tension.Timetable) tension.Timetable {
	n := in.Network
	carried := tension.Timetable(slices.Repeat([]int{open}, len(n.Events)))
	if origin := n.Origin(); origin >= 0 {
		carried[origin] = 0
	}
	shared := 0
	for key, e := range in.keys {
		if theirs, ok := sibling.keys[key]; ok {
			// The periods differ where the resolutions do.
			carried[e] = t[theirs] * n.Period / sibling.Network.Period % n.EventPeriod(e)
			shared++
		}
	}
	if 2*shared < len(in.keys) || breaksBounds(n, carried) {
		return nil
	}
	if slices.Contains(carried, open) {
		carried = complete(ctx, n, carried)
	}
	if carried == nil || !n.Check(carried).Valid() {
		return nil
	}
	return carried
}

// breaksBounds reports whether an activity between two events that have their times is too long.
func breaksBounds(n *tension.Network, partial tension.Timetable) bool {
	for i, duration := range n.Tensions(partial) {
		if a := n.Activities[i]; partial[a.Tail] != open && partial[a.Head] != open && duration > a.Upper {
			return true
		}
	}
	return false
}

// complete searches briefly for the open times, and returns nil if it finds none.
func complete(ctx context.Context, n *tension.Network, partial tension.Timetable) tension.Timetable {
	const iterations, patience = 10, 2 * time.Second
	pinned := *n
	pinned.Events, pinned.Activities = slices.Clip(n.Events), slices.Clip(n.Activities)
	origin := n.Origin()
	if origin < 0 {
		origin = len(n.Events)
		pinned.Events = append(pinned.Events, tension.Event{Origin: true})
	}
	for e, at := range partial {
		if at != open && e != origin {
			pinned.Activities = append(pinned.Activities, tension.Activity{Tail: origin, Head: e, Lower: at, Upper: at})
		}
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	found, err := portfolio.Solve(ctx, &pinned, portfolio.Options{Iterations: iterations, Workers: 1})
	if err != nil || found.Timetable == nil {
		return nil
	}
	return found.Timetable[:len(n.Events)]
}
