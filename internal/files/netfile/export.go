package netfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"heur/internal/cyclic"
	"heur/internal/files/atomicfile"
	"heur/internal/files/table"
	"heur/tension"
)

// WriteLinTim writes d as a LinTim data set in dir, with the timetable t unless
// that is nil. It uses the network, the unit of time and the stops' names.
//
// [Read] gets from it a network with the same valid timetables at the same
// weighted slack, apart from what the notes say that LinTim cannot express. Ids
// stay if they are all numbers, and are otherwise counted from 1. Events with
// periods of their own are an error.
func WriteLinTim(dir string, d *Dataset, t tension.Timetable) (notes []string, err error) {
	n := d.Network
	for e, event := range n.Events {
		if n.EventPeriod(e) != n.Period {
			return nil, fmt.Errorf("LinTim has one period for all events, but event %s has %d and the network %d", event.ID, event.Period, n.Period)
		}
	}
	for _, file := range []string{linTimConfig, linTimEvents} {
		if err := os.MkdirAll(filepath.Join(dir, filepath.Dir(file)), 0o777); err != nil {
			return nil, err
		}
	}
	x := newExport(dir, d)
	for _, write := range []func() error{x.writeConfig, x.writeStops, x.writeEvents, x.writeActivities, x.writeFixedTimes} {
		if err := write(); err != nil {
			return nil, err
		}
	}
	if t == nil {
		return x.notes(), x.remove(linTimTimetable)
	}
	return x.notes(), writeValues(x.path(linTimTimetable), []string{"event-id", "time"}, x.eventIDs, t, x.implied)
}

// impliedOrigin returns the origin if it does no more than LinTim's fixed
// times do, giving events one window each at no cost, and -1 otherwise.
func impliedOrigin(n *tension.Network) int {
	origin := n.Origin()
	if origin < 0 {
		return -1
	}
	windowed := map[int]bool{}
	for _, a := range n.Activities {
		if a.Head == origin || a.Tail == origin && (a.Weight != 0 || windowed[a.Head]) {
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

type export struct {
	*Dataset
	dir                   string
	implied               int // see impliedOrigin
	eventIDs, activityIDs []string
	stopIDs, lineIDs      []string // of each event
	renumbered            bool     // the events
}

func newExport(dir string, d *Dataset) *export {
	n := d.Network
	x := &export{Dataset: d, dir: dir, implied: impliedOrigin(n)}
	var stops, lines []string
	for _, event := range n.Events {
		stops, lines = append(stops, event.Stop), append(lines, event.Line)
	}
	isImplied := func(e int) bool { return e == x.implied }
	x.eventIDs, x.renumbered = asNumbers(eventIDs(n), isImplied)
	x.activityIDs, _ = asNumbers(activityIDs(n), func(i int) bool { return isImplied(n.Activities[i].Tail) })
	x.stopIDs, _ = asNumbers(stops, isImplied)
	x.lineIDs, _ = asNumbers(lines, isImplied)
	return x
}

// asNumbers returns the ids if LinTim can read them all, and otherwise counts them from 1.
func asNumbers(ids []string, skip func(int) bool) (numbers []string, renumbered bool) {
	counted := map[string]string{}
	for i, id := range ids {
		if !skip(i) {
			number, err := strconv.ParseInt(id, 10, 32)
			renumbered = renumbered || err != nil || strconv.Itoa(int(number)) != id
			counted[id] = cmp.Or(counted[id], strconv.Itoa(len(counted)+1))
		}
		numbers = append(numbers, counted[id])
	}
	if !renumbered {
		return ids, false
	}
	return numbers, true
}

func (x *export) path(name string) string { return filepath.Join(x.dir, name) }

// remove keeps a file of an earlier data set from being taken for part of this one.
func (x *export) remove(name string) error {
	if err := os.Remove(x.path(name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (x *export) writeConfig() error {
	return atomicfile.WriteBytes(x.path(linTimConfig), fmt.Appendf(nil, `setting-name; setting-value
include_if_exists; "../../Global-Config.cnf"
period_length; %d
time_units_per_minute; %s
tim_respect_fixed_times; %t
`, x.Network.Period, table.Number(cmp.Or(x.UnitsPerMinute, 1)), len(x.fixedTimes()) > 0))
}

func (x *export) writeStops() error {
	var rows [][]string
	written := map[string]bool{}
	for e, event := range x.Network.Events {
		if id := x.stopIDs[e]; e != x.implied && !written[id] {
			short := cmp.Or(event.Stop, "none")
			written[id], rows = true, append(rows, []string{id, short, cmp.Or(x.StopNames[event.Stop], short), "0", "0"})
		}
	}
	return table.WriteStandard(x.path(linTimStops), []string{"stop-id", "short-name", "long-name", "x-coordinate", "y-coordinate"}, slices.Values(rows))
}

func (x *export) writeEvents() error {
	header := []string{"event-id", "type", "stop-id", "line-id", "passengers", "line-direction", "line-freq-repetition"}
	return table.WriteStandard(x.path(linTimEvents), header, func(yield func([]string) bool) {
		for e, event := range x.Network.Events {
			if event.Kind != tension.Arrival {
				event.Kind = tension.Departure
			}
			if e != x.implied && !yield([]string{x.eventIDs[e], string(event.Kind), x.stopIDs[e], x.lineIDs[e], "0",
				cmp.Or(event.Direction, ">"), strconv.Itoa(max(event.Repetition, 1))}) {
				return
			}
		}
	}, 1)
}

func (x *export) writeActivities() error {
	header := []string{"activity-index", "type", "from-event", "to-event", "lower-bound", "upper-bound", "passengers"}
	return table.WriteStandard(x.path(linTimActivities), header, func(yield func([]string) bool) {
		for i, a := range x.Network.Activities {
			if !slices.Contains(linTimKinds, a.Kind) {
				a.Kind = virtual
			}
			if a.Tail != x.implied && !yield([]string{x.activityIDs[i], string(a.Kind), x.eventIDs[a.Tail], x.eventIDs[a.Head],
				strconv.Itoa(a.Lower), strconv.Itoa(a.Upper), table.Number(a.Weight)}) {
				return
			}
		}
	}, 1)
}

func (x *export) writeFixedTimes() error {
	rows := x.fixedTimes()
	if len(rows) == 0 {
		return x.remove(linTimFixedTimes)
	}
	return table.WriteStandard(x.path(linTimFixedTimes), []string{"event-id", "lower-bound", "upper-bound"}, slices.Values(rows))
}

// fixedTimes returns the windows from an implied origin. Any other origin is an event, fixed at 0.
func (x *export) fixedTimes() (rows [][]string) {
	if origin := x.Network.Origin(); origin != x.implied {
		rows = append(rows, []string{x.eventIDs[origin], "0", "0"})
	}
	for _, a := range x.Network.Activities {
		if a.Tail == x.implied {
			earliest, latest := x.window(a)
			rows = append(rows, []string{x.eventIDs[a.Head], strconv.Itoa(earliest), strconv.Itoa(latest)})
		}
	}
	return rows
}

// window shifts an activity's bounds by whole periods, to start within the first.
func (x *export) window(a tension.Activity) (earliest, latest int) {
	period := x.Network.Period
	if a.Upper-a.Lower >= period-1 {
		return 0, period - 1
	}
	earliest = cyclic.Mod(a.Lower, period)
	return earliest, earliest + a.Upper - a.Lower
}

func (x *export) notes() []string {
	n := x.Network
	var notes []string
	note := func(applies bool, text string) {
		if applies {
			notes = append(notes, text)
		}
	}
	note(n.Symmetry != nil, "LinTim cannot express symmetry: the data set also allows asymmetric timetables")
	note(n.Demand != nil, "the data set has fixed weights, and not the passengers who choose their routes")
	note(x.renumbered, "LinTim needs numbers for ids: the events are counted from 1, in their order")
	note(slices.ContainsFunc(n.Activities, func(a tension.Activity) bool {
		_, latest := x.window(a)
		return a.Tail == x.implied && latest >= n.Period
	}), "a fixed time's window goes past the end of the period, where LinTim may cut it off")
	note(slices.ContainsFunc(n.Activities, func(a tension.Activity) bool {
		return a.Tail != x.implied && !slices.Contains(linTimKinds, a.Kind)
	}), "activities of types that LinTim does not have are written as virtual")
	note(slices.ContainsFunc(n.Events, func(e tension.Event) bool {
		return e.Kind != tension.Arrival && e.Kind != tension.Departure && (!e.Origin || x.implied < 0)
	}), "events that are neither arrivals nor departures are written as departures")
	return notes
}
