// Package timpasslib reads TimPassLib's folders, and the multi-period ones that have the same files.
package timpasslib

import (
	"fmt"

	"heur/internal/files/dataset"
	"heur/internal/files/table"
	"heur/tension"
)

// The files of a TimPassLib or multi-period folder.
const (
	ConfigFile     = "Config.csv"
	EventsFile     = "Events.csv"
	ActivitiesFile = "Activities.csv"
	DemandFile     = "OD.csv"
)

// maxTrips limits the rows of a demand table.
const maxTrips = 10_000_000

var eventPeriod = table.Column{Name: "period", Optional: true, Number: true, Aliases: []string{"event period", "line period", "period length"}}

// Holds reports whether dir has the files of such a folder.
func Holds(dir string) bool {
	return dataset.Exists(dir, ActivitiesFile) || dataset.Exists(dir, EventsFile)
}

type reader struct{ *dataset.Reader }

// Read reads a folder of either kind. For the period, see [dataset.Read].
func Read(path string, period int) (*dataset.Dataset, error) {
	return dataset.Read(path, period, func(r *dataset.Reader, path string) error { return reader{r}.readFolder(path) })
}

func (r reader) readFolder(dir string) error {
	c, err := r.ReadSettings(dataset.Locate(dir, ConfigFile))
	if err != nil {
		return err
	}
	events, activities, demand := dataset.Locate(dir, EventsFile), dataset.Locate(dir, ActivitiesFile), dataset.Locate(dir, DemandFile)
	if err := r.readEventTable(events, dataset.IsFile(demand)); err != nil {
		return err
	}
	weighted, err := r.ReadListedActivities(activities, events)
	if err != nil {
		return err
	}
	if !dataset.IsFile(demand) {
		if !weighted {
			return fmt.Errorf("%s: the file is missing, and %s has no weights in its place", demand, ActivitiesFile)
		}
		return nil
	}
	const penaltyKey = "ean_change_penalty"
	if _, set := c[penaltyKey]; !set {
		r.Warnf("%s: %s is not set, so 0 was assumed", dataset.Locate(dir, ConfigFile), penaltyKey)
	}
	penalty, err := c.Number(penaltyKey, 0)
	if err != nil {
		return err
	}
	r.Network.Demand = &tension.Demand{ChangePenalty: penalty}
	return r.readTrips(demand)
}

// readEventTable settles the format: the sixth column is a repetition in
// TimPassLib, and the event's own period in a multi-period folder.
func (r reader) readEventTable(path string, hasDemand bool) error {
	const direction, sixth, seventh = 4, 5, 6
	rows, err := r.Rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{
		dataset.Numbered(dataset.EventID), dataset.EventKind, dataset.EventStop, dataset.EventLine, dataset.EventDirection, dataset.EventRepetition, eventPeriod}})
	if err != nil {
		return err
	}
	unknown, _ := rows.Unknown()
	period := seventh
	if eventPeriod.Matches(rows.Heading(sixth)) {
		period = sixth
	}
	switch {
	case eventPeriod.Matches(rows.Heading(period)):
		r.Format = dataset.MultiPeriod
	case hasDemand || dataset.EventRepetition.Matches(rows.Heading(sixth)) || !rows.Has(sixth) && len(unknown) == 0:
		r.Format = dataset.TimPassLib
	default:
		return fmt.Errorf(`%s: the sixth column could be each event's period or its repetition: name it "period" or "line_freq_repetition" in a header`, path)
	}
	return r.ReadEvents(rows, func(e *tension.Event) {
		e.Direction = rows.Text(direction)
		if period != sixth {
			e.Repetition = dataset.ReadRepetition(rows, sixth)
		}
		if r.Format == dataset.MultiPeriod {
			if e.Period = rows.Int(period); e.Period < 1 || r.Network.Period%e.Period != 0 {
				rows.Failf("the event's period %d does not divide the network's period %d", e.Period, r.Network.Period)
			}
		}
	})
}

func (r reader) readTrips(path string) error {
	rows, err := r.Rows(path, table.Layout{Standard: true, MaxRows: maxTrips, Columns: []table.Column{
		{Name: "origin", Aliases: []string{"from", "left stop id"}},
		{Name: "destination", Aliases: []string{"to", "right stop id"}},
		{Name: "customers", Number: true, Aliases: []string{"passengers", "demand"}},
	}})
	if err != nil {
		return err
	}
	type call struct {
		kind tension.Kind
		stop string
	}
	served := map[call]bool{}
	for _, e := range r.Network.Events {
		served[call{e.Kind, e.Stop}] = true
	}
	for demand := r.Network.Demand; rows.Next(); {
		trip := tension.Trip{From: dataset.Key(dataset.ReadID(rows, 0)), To: dataset.Key(dataset.ReadID(rows, 1)), Passengers: rows.Float(2)}
		switch {
		case trip.Passengers < 0 || trip.Passengers > tension.MaxWeight:
			rows.Failf("%g customers is not between 0 and %g", trip.Passengers, tension.MaxWeight)
		case trip.Passengers == 0 || trip.From == trip.To:
		case !served[call{tension.Departure, trip.From}]:
			rows.Failf("%s has no departure at stop %s", EventsFile, trip.From)
		case !served[call{tension.Arrival, trip.To}]:
			rows.Failf("%s has no arrival at stop %s", EventsFile, trip.To)
		default:
			demand.Trips = append(demand.Trips, trip)
		}
	}
	if rows.Err() == nil && len(r.Network.Demand.Trips) == 0 {
		return fmt.Errorf("%s: the table has no customers who travel", path)
	}
	return rows.Err()
}
