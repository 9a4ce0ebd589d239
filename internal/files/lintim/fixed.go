package lintim

import (
	"maps"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/files/dataset"
	"heur/internal/files/table"
	"heur/tension"
)

// readFixedTimes turns each window into an activity from an origin that the files do not have.
func (r reader) readFixedTimes(path, eventsFile string) error {
	rows, err := r.Rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{dataset.EventID, dataset.LowerBound, dataset.UpperBound}})
	if err != nil {
		return err
	}
	n, event := r.Network, r.ListedEvent(eventsFile)
	origin, lines := len(n.Events), map[int]int{}
	for rows.Next() {
		a := tension.Activity{Kind: fixed, Tail: origin, Head: event(rows, 0), Source: rows.Source()}
		a.ID = "fixed " + n.Events[a.Head].ID
		a.Lower, a.Upper = dataset.ReadBounds(rows, 1, 2)
		if first, repeated := lines[a.Head]; repeated {
			rows.Failf("event %s is repeated: line %d has it too", n.Events[a.Head].ID, first)
		}
		lines[a.Head], n.Activities = a.Source.Line, append(n.Activities, a)
	}
	if len(lines) == 0 {
		r.Warnf("%s: the table has no fixed times", path)
		return rows.Err()
	}
	id := "origin"
	for _, taken := r.EventIndex.Find(id); taken; _, taken = r.EventIndex.Find(id) {
		id += "'"
	}
	r.AddEvent(tension.Event{ID: id, Origin: true})
	if rows.Err() == nil {
		r.overruleBounds()
	}
	return rows.Err()
}

// overruled returns the durations that LinTim gives to activities whatever their
// bounds: to all but changes, if both their events are fixed to single times.
// The origin is the [ImpliedOrigin].
func overruled(n *tension.Network, origin int) map[int]int {
	times, durations := map[int]int{}, map[int]int{}
	if own := n.Origin(); own != origin { // written as an event that is fixed at 0
		times[own] = 0
	}
	for _, a := range n.Activities {
		if a.Tail == origin && (a.Lower == a.Upper || n.Period == 1) {
			times[a.Head] = a.Lower
		}
	}
	for i, a := range n.Activities {
		from, tailFixed := times[a.Tail]
		to, headFixed := times[a.Head]
		if tailFixed && headFixed && a.Kind != tension.Change {
			durations[i] = cyclic.Mod(to-from, n.Period)
		}
	}
	return durations
}

func (r reader) overruleBounds() {
	const mostWarnings = 10
	n, broken := r.Network, 0
	durations := overruled(n, n.Origin())
	for _, i := range slices.Sorted(maps.Keys(durations)) {
		a, duration := &n.Activities[i], durations[i]
		if cyclic.Mod(duration-a.Lower, n.Period) > a.Upper-a.Lower {
			broken++
			if broken <= mostWarnings {
				r.Warnf("%s: activity %s allows %d to %d, but the fixed times of its events make it %d; as in LinTim, they overrule its bounds",
					a.Source, a.ID, a.Lower, a.Upper, duration)
			}
		}
		a.Lower, a.Upper = duration, duration
	}
	if broken > mostWarnings {
		r.Warnf("fixed times break the bounds of %d more activities", broken-mostWarnings)
	}
}

// ImpliedOrigin returns the origin if it does no more than LinTim's fixed
// times do, giving events one window each at no cost, and -1 otherwise.
func ImpliedOrigin(n *tension.Network) int {
	origin := n.Origin()
	if origin < 0 {
		return -1
	}
	windowed := map[int]bool{}
	for _, a := range n.Activities {
		if a.Head == origin || a.Tail == origin && (a.Weight != 0 || a.Price != 0 || windowed[a.Head]) {
			return -1
		}
		if a.Tail == origin {
			windowed[a.Head] = true
		}
	}
	if len(n.Events) == 1 {
		return -1
	}
	return origin
}
