package lintim

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/atomicfile"
	"heur/internal/files/dataset"
	"heur/internal/files/table"
	"heur/tension"
)

// Write writes d as a LinTim data set in dir, with the timetable t unless
// that is nil. It uses the network, the unit of time and the stops' names.
//
// [Read] gets from it a network with the same valid timetables at the same
// cost, with prices added to the weights and before scale and offset, apart from what the notes say that LinTim cannot express. Ids
// stay if they are all numbers, and are otherwise counted from 1. Events with
// periods of their own are an error.
func Write(dir string, d *dataset.Dataset, t tension.Timetable) (notes []string, err error) {
	n := d.Network
	for e, event := range n.Events {
		if n.EventPeriod(e) != n.Period {
			return nil, fmt.Errorf("LinTim has one period for all events, but event %s has %d and the network %d", event.ID, event.Period, n.Period)
		}
	}
	for _, file := range []string{ConfigFile, EventsFile} {
		if err := os.MkdirAll(filepath.Join(dir, filepath.Dir(file)), 0o777); err != nil {
			return nil, err
		}
	}
	x := newExport(dir, d, t)
	for _, write := range []func() error{x.writeConfig, x.writeStops, x.writeEvents, x.writeActivities, x.writeFixedTimes} {
		if err := write(); err != nil {
			return nil, err
		}
	}
	if t == nil {
		return x.notes(), x.remove(TimetableFile)
	}
	return x.notes(), dataset.WriteValues(x.path(TimetableFile), []string{"event-id", "time"}, x.eventIDs, t, x.implied)
}

type export struct {
	*dataset.Dataset
	dir                   string
	implied               int // see ImpliedOrigin
	eventIDs, activityIDs []string
	stopIDs, lineIDs      []string // of each event
	idle                  []bool   // the ways of choices that are not taken
	renamed               bool     // some stop
	renumbered            bool     // the events
}

func newExport(dir string, d *dataset.Dataset, t tension.Timetable) *export {
	n := d.Network
	x := &export{Dataset: d, dir: dir, implied: ImpliedOrigin(n)}
	times := make(tension.Timetable, len(n.Events))
	copy(times, t)
	x.idle = n.Idle(n.Tensions(times))
	var stops, lines []string
	for _, event := range n.Events {
		stops, lines = append(stops, event.Stop), append(lines, event.Line)
	}
	isImplied := func(e int) bool { return e == x.implied }
	x.eventIDs, x.renumbered = asNumbers(dataset.EventIDs(n), isImplied)
	x.activityIDs, _ = asNumbers(dataset.ActivityIDs(n), func(i int) bool { return isImplied(n.Activities[i].Tail) })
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

// writeConfig also sets what LinTim's programs need and have no default for.
// The network knows no capacities and no distances, so those are placeholders.
func (x *export) writeConfig() error {
	penalty := 0.0
	if demand := x.Network.Demand; demand != nil {
		penalty = demand.ChangePenalty
	}
	units, _ := x.unitsPerMinute()
	return atomicfile.WriteBytes(x.path(ConfigFile), fmt.Appendf(nil, `setting-name; setting-value
include_if_exists; "../../Global-Config.cnf"
period_length; %d
time_units_per_minute; %d
tim_respect_fixed_times; %t
use_buffered_activities; false
ean_change_penalty; %.0f
gen_passengers_per_vehicle; 1000
gen_conversion_length; 1
gen_conversion_coordinates; 1
`, x.Network.Period, units, len(x.fixedTimes()) > 0, penalty))
}

// unitsPerMinute returns 1 in place of a fraction, which LinTim refuses.
func (x *export) unitsPerMinute() (units int, exact bool) {
	if x.UnitsPerMinute != math.Trunc(x.UnitsPerMinute) {
		return 1, false
	}
	return max(int(x.UnitsPerMinute), 1), true
}

// plainName replaces what would end a cell for LinTim, which knows no quoting, or start a quote for others.
var plainName = strings.NewReplacer("#", "No.", ";", ",", `"`, "'", "\r\n", " ", "\r", " ", "\n", " ", "\t", " ")

func (x *export) writeStops() error {
	content := []byte("# stop-id; short-name; long-name; x-coordinate; y-coordinate\n")
	written := map[string]bool{}
	for e, event := range x.Network.Events {
		id := x.stopIDs[e]
		if e == x.implied || written[id] {
			continue
		}
		written[id] = true
		short := cmp.Or(event.Stop, "none")
		long := cmp.Or(x.StopNames[event.Stop], short)
		x.renamed = x.renamed || plainName.Replace(short+long) != short+long
		content = fmt.Appendf(content, "%s; %s; %s; 0; 0\n", id, plainName.Replace(short), plainName.Replace(long))
	}
	return atomicfile.WriteBytes(x.path(StopsFile), content)
}

func (x *export) writeEvents() error {
	header := []string{"event-id", "type", "stop-id", "line-id", "passengers", "line-direction", "line-freq-repetition"}
	return table.WriteStandard(x.path(EventsFile), header, func(yield func([]string) bool) {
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
	return table.WriteStandard(x.path(ActivitiesFile), header, func(yield func([]string) bool) {
		for i, a := range x.Network.Activities {
			if !slices.Contains(Kinds, a.Kind) {
				a.Kind = virtual
			}
			weight := a.Weight + a.Price
			if x.idle[i] {
				weight = 0
			}
			if a.Tail != x.implied && !yield([]string{x.activityIDs[i], string(a.Kind), x.eventIDs[a.Tail], x.eventIDs[a.Head],
				strconv.Itoa(a.Lower), strconv.Itoa(a.Upper), table.Number(weight)}) {
				return
			}
		}
	}, 1)
}

func (x *export) writeFixedTimes() error {
	rows := x.fixedTimes()
	if len(rows) == 0 {
		return x.remove(FixedTimesFile)
	}
	return table.WriteStandard(x.path(FixedTimesFile), []string{"event-id", "lower-bound", "upper-bound"}, slices.Values(rows))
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

// losesBounds reports whether fixed times change an activity's validity or cost in LinTim.
func (x *export) losesBounds() bool {
	for i, duration := range overruled(x.Network, x.implied) {
		a := x.Network.Activities[i]
		slack := cyclic.Mod(duration-a.Lower, x.Network.Period)
		if slack > a.Upper-a.Lower || slack > 0 && a.Weight+a.Price != 0 {
			return true
		}
	}
	return false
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
	note(len(n.Limits) > 0, "LinTim cannot express a limit on a sum, such as a cap on the fleet: the data set also allows timetables past it")
	note(len(n.Charges) > 0, "LinTim cannot express a price that is paid once, such as a new track's: the data set leaves it out")
	note(len(n.Choices) > 0, "LinTim cannot choose among changes or turnarounds: only those taken in one timetable have a weight")
	_, exact := x.unitsPerMinute()
	note(!exact, fmt.Sprintf("LinTim needs a whole number of time units in a minute: the data set says 1, but its unit is %.6g s", 60/x.UnitsPerMinute))
	note(x.renamed, `LinTim knows no quoting: in the stops' names, # ; " and line breaks are replaced`)
	note(x.losesBounds(), "between two events with fixed times, LinTim replaces an activity's bounds by the time between them")
	note(x.renumbered, "LinTim needs numbers for ids: the events are counted from 1, in their order")
	note(slices.ContainsFunc(n.Activities, func(a tension.Activity) bool {
		_, latest := x.window(a)
		return a.Tail == x.implied && latest >= n.Period
	}), "a fixed time's window goes past the end of the period, where LinTim may cut it off")
	note(slices.ContainsFunc(n.Activities, func(a tension.Activity) bool {
		return a.Tail != x.implied && !slices.Contains(Kinds, a.Kind)
	}), "activities of types that LinTim does not have are written as virtual")
	note(slices.ContainsFunc(n.Events, func(e tension.Event) bool {
		return e.Kind != tension.Arrival && e.Kind != tension.Departure && (!e.Origin || x.implied < 0)
	}), "events that are neither arrivals nor departures are written as departures")
	return notes
}
