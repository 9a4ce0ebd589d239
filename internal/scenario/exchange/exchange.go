// Package exchange is what the outside formats that become scenarios have in
// common. Such a format is imported as an ordinary scenario folder, whose key
// "source" names a file with all that the scenario has no words for. A timetable
// goes back into the format by way of that file.
package exchange

import (
	"fmt"
	"slices"
	"time"

	"heur/internal/scenario/compile"
	"heur/tension"
)

// Format is an outside format.
type Format struct {
	// Name is the format's name in a summary, and Title that in a sentence.
	Name, Title string
	// ResultFile is what a result folder calls the export. A scenario's source
	// is of this format if it has the same extension.
	ResultFile string
	// Flags lists the options that the import heeds, by their names on the command line.
	Flags []string
	// Recognise takes a quick look. It accepts a broken input too, for Import to say what is wrong.
	Recognise func(path string) bool
	Import    func(path string, options Options) (*Folder, error)
	// Export puts a valid timetable into the source's format. The scenario may have been edited.
	Export func(source File, p *compile.Plan, t tension.Timetable) (content []byte, warnings []string, err error)
}

// File is a named content.
type File struct {
	Name    string
	Content []byte
}

// Options are a user's choices for an import. A zero value leaves the choice to the importer.
type Options struct {
	// Date is the day of service, and From and To are times after its midnight.
	Date     time.Time
	From, To *time.Duration
	// Period is in minutes.
	Period     int
	Resolution time.Duration
	// Demand is the path of a table of origin, destination and passengers.
	Demand string
	// Routes are the names or ids of the routes to import.
	Routes []string
	// Area keeps the trips that call within it.
	Area *Area
	// Unlock frees the departures that a drawing locks.
	Unlock bool
}

// Area is a rectangle, in degrees.
type Area struct{ South, West, North, East float64 }

// Contains reports whether a place lies in the area, which may span the 180th meridian.
func (a Area) Contains(latitude, longitude float64) bool {
	if latitude < a.South || latitude > a.North {
		return false
	}
	if a.West > a.East {
		return longitude >= a.West || longitude <= a.East
	}
	return longitude >= a.West && longitude <= a.East
}

// Refuse returns an error if an option is set that is not among the flags.
// What names the input, as in "a drawing".
func (o Options) Refuse(what string, flags ...string) error {
	for _, option := range []struct {
		flag string
		set  bool
	}{
		{"date", !o.Date.IsZero()}, {"from", o.From != nil}, {"to", o.To != nil}, {"period", o.Period != 0},
		{"resolution", o.Resolution != 0}, {"demand", o.Demand != ""}, {"routes", o.Routes != nil},
		{"area", o.Area != nil}, {"unlock", o.Unlock},
	} {
		if option.set && !slices.Contains(flags, option.flag) {
			return fmt.Errorf("--%s does not apply to %s", option.flag, what)
		}
	}
	return nil
}
