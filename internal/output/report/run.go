package report

import (
	"io"

	"heur/internal/labels"
	"heur/tension"
)

// Run is the outcome of one search, with what is known about its network.
// Only Name, Network and Search.Status are required.
type Run struct {
	Name    string
	Network *tension.Network
	labels.Labels
	// Timetable is nil unless a valid one was found.
	Timetable tension.Timetable
	Search    Search
	// Figures are the key figures, the most important first. The page adds the
	// network's size and the search's times itself.
	Figures []Figure
	// Problems explain why there is no timetable, a sentence each: the
	// requirements that conflict, or those that the closest timetable breaks.
	Problems []string
	Warnings []string
	// Origin tells how the input was imported.
	Origin []string
	// Caveats qualify the figures, and stand above them.
	Caveats []string
	Today   *Today

	// Weights, one for each activity, stand in for the network's own: the
	// routed loads, where passengers choose their routes.
	Weights []float64
	// Changes are those that passengers make, where the demand has [tension.Journeys].
	Changes []Change
	// Circulations are the vehicles' rounds. Without them the page follows the
	// network's turnaround activities, where these leave no choice.
	Circulations []Circulation
	// Notes say more about the timetable, or about the problems if there is none.
	Notes []Note
}

// Figure is a number with its name, such as "Mean wait", 4.2, "min".
type Figure struct {
	Label string
	Value float64
	Unit  string
}

// Circulation is a closed sequence of trips, and the vehicles that it takes to
// run it in every period.
type Circulation struct {
	Vehicles int
	Trips    []Trip
}

// Trip is a vehicle's run from one terminus to another. Times are in the network's units.
type Trip struct {
	Line string
	// From and To are values of [tension.Event.Stop], or names.
	From, To string
	// Departure is the time within the period.
	Departure int
	// Duration lasts until the arrival, and Turnaround from there to the next trip's departure.
	Duration, Turnaround int
}

// Note is a list of sentences under a title, such as the soft requirements given up.
type Note struct {
	Title string
	Items []string
}

// WriteRun writes the page of a run.
func WriteRun(w io.Writer, run Run) error {
	v := newView(run)
	p := page{
		Kind: "timetable report", Title: run.Name,
		Verdict: v.verdict(), Caveats: run.Caveats, Figures: v.figures(), Facts: v.facts(),
	}
	if run.Timetable == nil {
		p.Sections = []section{v.problems(), v.origin(), v.warnings(), run.Search.section()}
		return p.write(w)
	}
	s := newService(v)
	p.Sections = []section{
		v.againstToday(), s.networkMap(), v.origin(), v.warnings(), v.notes(), s.timetables(), s.departures(),
		s.circulations(), s.waiting(), s.clocks(), s.diagrams(), run.Search.section(),
	}
	return p.write(w)
}
