// Package lintim reads and writes the periodic networks of LinTim's data sets.
package lintim

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"heur/internal/files/dataset"
	"heur/internal/files/table"
	"heur/tension"
)

// The files of a LinTim data set, unless its configuration names others.
const (
	ConfigFile     = "basis/Config.cnf"
	StopsFile      = "basis/Stop.giv"
	EventsFile     = "timetabling/Events-periodic.giv"
	ActivitiesFile = "timetabling/Activities-periodic.giv"
	BufferedFile   = "timetabling/Activities-periodic-buffered.giv"
	FixedTimesFile = "timetabling/Fixed-Timetable-periodic.tim"
	TimetableFile  = "timetabling/Timetable-periodic.tim"
)

const (
	virtual tension.Kind = "virtual"
	// fixed is the kind of the activities that stand for LinTim's fixed times.
	fixed tension.Kind = "fixed"
)

// Kinds are the types of activities that LinTim knows.
var Kinds = []tension.Kind{
	tension.Drive, tension.Wait, tension.Change, tension.Headway, tension.Turnaround, tension.Sync, virtual,
}

// Root returns the data set that dir is, or whose timetabling folder it is.
func Root(dir string) (root string, found bool) {
	if dataset.Exists(dir, ConfigFile) || dataset.Exists(dir, ActivitiesFile) {
		return dir, true
	}
	root = filepath.Join(dir, "..")
	return root, dataset.Exists(dir, filepath.Base(ActivitiesFile)) && dataset.Exists(root, ActivitiesFile)
}

type reader struct{ *dataset.Reader }

// Read reads the data set in a folder. For the period, see [dataset.Read].
func Read(path string, period int) (*dataset.Dataset, error) {
	return dataset.Read(path, period, func(r *dataset.Reader, path string) error { return reader{r}.readFolder(path) })
}

func (r reader) readFolder(dir string) error {
	r.Format = dataset.LinTim
	c, err := r.ReadSettings(dataset.Locate(dir, ConfigFile))
	if err != nil {
		return err
	}
	events := c.File(dir, "default_events_periodic_file", EventsFile)
	if err := r.readEventTable(events); err != nil {
		return err
	}
	activities := c.File(dir, "default_activities_periodic_file", ActivitiesFile)
	buffered, err := c.Flag("use_buffered_activities")
	if err != nil {
		return err
	}
	if buffered {
		activities = c.File(dir, "default_activity_buffer_file", BufferedFile)
		if !dataset.IsFile(activities) {
			return fmt.Errorf("%s: the file is missing, but use_buffered_activities is true", activities)
		}
	}
	if weighted, err := r.ReadListedActivities(activities, events); err != nil {
		return err
	} else if !weighted {
		return fmt.Errorf("%s: the activities lack their seventh column, the passengers", activities)
	}
	if err := r.readStops(c.File(dir, "default_stops_file", StopsFile)); err != nil {
		r.Warnf("%v; stops go by their ids", err)
	}
	fixedTimes := c.File(dir, "filename_tim_fixed_times", FixedTimesFile)
	inForce, err := c.Flag("tim_respect_fixed_times")
	if inForce {
		return r.readFixedTimes(fixedTimes, events)
	}
	if dataset.IsFile(fixedTimes) {
		r.Warnf("%s: not used, since tim_respect_fixed_times is not true", fixedTimes)
	}
	return err
}

func (r reader) readEventTable(path string) error {
	const direction, repetition = 5, 6
	passengers := table.Column{Name: "passengers", Optional: true}
	rows, err := r.Rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{
		dataset.Numbered(dataset.EventID), dataset.EventKind, dataset.EventStop, dataset.EventLine, passengers, dataset.EventDirection, dataset.EventRepetition}})
	if err != nil {
		return err
	}
	return r.ReadEvents(rows, func(e *tension.Event) {
		e.Direction, e.Repetition = rows.Text(direction), dataset.ReadRepetition(rows, repetition)
	})
}

func (r reader) readStops(path string) error {
	if !dataset.IsFile(path) {
		return nil
	}
	rows, err := r.Rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{
		{Name: "stop id", Number: true}, {Name: "short name", Optional: true}, {Name: "long name", Optional: true},
		{Name: "x coordinate", Optional: true}, {Name: "y coordinate", Optional: true}}})
	if err != nil {
		return err
	}
	names, positions, placed := map[string]string{}, map[string][2]float64{}, false
	for rows.Next() {
		x, xErr := strconv.ParseFloat(rows.Text(3), 64)
		y, yErr := strconv.ParseFloat(rows.Text(4), 64)
		if xErr == nil && yErr == nil && math.Abs(x)+math.Abs(y) <= math.MaxFloat32 { // they only serve a map
			positions[dataset.Key(dataset.ReadID(rows, 0))] = [2]float64{x, y}
			placed = placed || x != 0 || y != 0
		}
		for _, name := range []string{rows.Text(1), rows.Text(2)} {
			if name != "" {
				names[dataset.Key(dataset.ReadID(rows, 0))] = name
			}
		}
	}
	if rows.Err() == nil {
		r.StopNames = names
	}
	if rows.Err() == nil && placed {
		r.StopPositions = positions
	}
	return rows.Err()
}
