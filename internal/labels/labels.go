// Package labels holds what a planner is told about a network and no solver
// needs. Any input may have or lack each part, so the zero value is usable.
package labels

import (
	"cmp"
	"strings"

	"heur/tension"
)

// Labels describe one network.
type Labels struct {
	// UnitsPerMinute is the network's units of time in a minute, or 0 if that is not known.
	UnitsPerMinute float64
	// Stations are by [tension.Event.Stop], and Lines by [tension.Event.Line].
	Stations map[string]Station
	Lines    map[string]Line
	// Platforms are by the index of an arrival or departure.
	Platforms map[int]string
	// Optional has the wait activities at which a train passes, if they last 0, and otherwise stops.
	Optional map[int]bool
	// Requirements is nil, or has for each activity what it stems from. A limit
	// or a charge tells that by its own name and source.
	Requirements []*Requirement
	// Today is nil unless the input has at least a part of today's timetable.
	Today *Today
	// DemandAssumed says that the passengers were not counted, but follow from a rule.
	DemandAssumed bool
}

// Station is a place where trains call.
type Station struct {
	// Name is empty if the key is the name.
	Name string
	// IDs are those in the feed or drawing that it came from.
	IDs []string
	// Lat and Lon are in degrees, if Located.
	Lat, Lon float64
	Located  bool
	// X runs right and Y down in a drawing that is not to scale, if Drawn.
	X, Y  float64
	Drawn bool
}

// Line is a service that trains run.
type Line struct {
	// Route is the name that passengers know, which branches and short turns share. It is empty if the key is that name.
	Route string
	// ID is that of its route or train in the feed or drawing that it came from.
	ID string
	// Colour is "#rrggbb", or empty.
	Colour string
	// Mode is "bus", "tram", "rail" or the like, or empty.
	Mode string
	// Towards names each [tension.Event.Direction] by where it leads: "Harbour", or "Harbour via Mill Lane" on a ring.
	Towards map[string]string
}

// Today is the timetable that is run now.
type Today struct {
	// Times has a time for each event. Those that today's timetable lacks are
	// filled in, so that a search can start from it. It need not be valid.
	Times tension.Timetable
	// Known tells for each event whether today's timetable has it.
	Known []bool
	// Complete says that it has all arrivals and departures.
	Complete bool
}

// StationName returns the name of a value of [tension.Event.Stop].
func (l *Labels) StationName(stop string) string { return cmp.Or(l.Stations[stop].Name, stop) }

// RouteName returns the name by which passengers know a value of [tension.Event.Line].
func (l *Labels) RouteName(line string) string { return cmp.Or(l.Lines[line].Route, line) }

// Minutes converts a time of the network. Where the unit is not known, it counts as a minute.
func (l *Labels) Minutes(units float64) float64 { return units / cmp.Or(l.UnitsPerMinute, 1) }

// SayAll writes "A, B and C".
func SayAll(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}
