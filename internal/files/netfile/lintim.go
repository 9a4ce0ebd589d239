package netfile

import (
	"fmt"

	"heur/internal/files/table"
	"heur/tension"
)

// The files of a LinTim data set, unless its configuration names others.
const (
	linTimConfig     = "basis/Config.cnf"
	linTimStops      = "basis/Stop.giv"
	linTimEvents     = "timetabling/Events-periodic.giv"
	linTimActivities = "timetabling/Activities-periodic.giv"
	linTimFixedTimes = "timetabling/Fixed-Timetable-periodic.tim"
	linTimTimetable  = "timetabling/Timetable-periodic.tim"
)

const (
	virtual tension.Kind = "virtual"
	// fixed is the kind of the activities that stand for LinTim's fixed times.
	fixed tension.Kind = "fixed"
)

// linTimKinds are the types of activities that LinTim knows.
var linTimKinds = []tension.Kind{
	tension.Drive, tension.Wait, tension.Change, tension.Headway, tension.Turnaround, tension.Sync, virtual,
}

func (r *reader) readLinTim(dir string) error {
	r.Format = LinTim
	c, err := r.readSettings(locate(dir, linTimConfig))
	if err != nil {
		return err
	}
	events := c.file(dir, "default_events_periodic_file", linTimEvents)
	if err := r.readLinTimEvents(events); err != nil {
		return err
	}
	activities := c.file(dir, "default_activities_periodic_file", linTimActivities)
	if weighted, err := r.readListedActivities(activities, events); err != nil {
		return err
	} else if !weighted {
		return fmt.Errorf("%s: the activities lack their seventh column, the passengers", activities)
	}
	if err := r.readStopNames(c.file(dir, "default_stops_file", linTimStops)); err != nil {
		r.warnf("%v; stops go by their ids", err)
	}
	fixedTimes := c.file(dir, "filename_tim_fixed_times", linTimFixedTimes)
	inForce, err := c.flag("tim_respect_fixed_times")
	if inForce {
		return r.readFixedTimes(fixedTimes, events)
	}
	if isFile(fixedTimes) {
		r.warnf("%s: not used, since tim_respect_fixed_times is not true", fixedTimes)
	}
	return err
}

func (r *reader) readLinTimEvents(path string) error {
	const direction, repetition = 5, 6
	passengers := table.Column{Name: "passengers", Optional: true}
	rows, err := r.rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{
		numbered(eventID), eventKind, eventStop, eventLine, passengers, eventDirection, eventRepetition}})
	if err != nil {
		return err
	}
	return r.readEvents(rows, func(e *tension.Event) {
		e.Direction, e.Repetition = rows.Text(direction), readRepetition(rows, repetition)
	})
}

// numbered marks a column of ids as the one that tells data from a header.
func numbered(c table.Column) table.Column {
	c.Number = true
	return c
}

func (r *reader) readStopNames(path string) error {
	if !isFile(path) {
		return nil
	}
	rows, err := r.rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{
		{Name: "stop id", Number: true}, {Name: "short name", Optional: true}, {Name: "long name", Optional: true}}})
	if err != nil {
		return err
	}
	names := map[string]string{}
	for rows.Next() {
		for _, name := range []string{rows.Text(1), rows.Text(2)} {
			if name != "" {
				names[key(readID(rows, 0))] = name
			}
		}
	}
	if rows.Err() == nil {
		r.StopNames = names
	}
	return rows.Err()
}

// readFixedTimes turns each window into an activity from an origin that the files do not have.
func (r *reader) readFixedTimes(path, eventsFile string) error {
	rows, err := r.rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{eventID, lowerBound, upperBound}})
	if err != nil {
		return err
	}
	n, event := r.Network, r.listedEvent(eventsFile)
	origin, lines := len(n.Events), map[int]int{}
	for rows.Next() {
		a := tension.Activity{Kind: fixed, Tail: origin, Head: event(rows, 0), Source: rows.Source()}
		a.ID = "fixed " + n.Events[a.Head].ID
		a.Lower, a.Upper = readBounds(rows, 1, 2)
		if first, repeated := lines[a.Head]; repeated {
			rows.Failf("event %s is repeated: line %d has it too", n.Events[a.Head].ID, first)
		}
		lines[a.Head], n.Activities = a.Source.Line, append(n.Activities, a)
	}
	if len(lines) == 0 {
		r.warnf("%s: the table has no fixed times", path)
		return rows.Err()
	}
	id := "origin"
	for _, taken := r.events.find(id); taken; _, taken = r.events.find(id) {
		id += "'"
	}
	r.addEvent(tension.Event{ID: id, Origin: true})
	return rows.Err()
}
