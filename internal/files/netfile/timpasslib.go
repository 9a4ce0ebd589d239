package netfile

import (
	"fmt"

	"heur/internal/files/table"
	"heur/tension"
)

// The files of a TimPassLib or multi-period folder.
const (
	timPassConfig     = "Config.csv"
	timPassEvents     = "Events.csv"
	timPassActivities = "Activities.csv"
	timPassDemand     = "OD.csv"
)

// maxTrips limits the rows of a demand table.
const maxTrips = 10_000_000

var eventPeriod = table.Column{Name: "period", Optional: true, Number: true, Aliases: []string{"event period", "line period", "period length"}}

// readTimPassLib also reads multi-period folders, which have the same files.
func (r *reader) readTimPassLib(dir string) error {
	c, err := r.readSettings(locate(dir, timPassConfig))
	if err != nil {
		return err
	}
	events, activities, demand := locate(dir, timPassEvents), locate(dir, timPassActivities), locate(dir, timPassDemand)
	if err := r.readTimPassEvents(events, isFile(demand)); err != nil {
		return err
	}
	weighted, err := r.readListedActivities(activities, events)
	if err != nil {
		return err
	}
	if !isFile(demand) {
		if !weighted {
			return fmt.Errorf("%s: the file is missing, and %s has no weights in its place", demand, timPassActivities)
		}
		return nil
	}
	const penaltyKey = "ean_change_penalty"
	if _, set := c[penaltyKey]; !set {
		r.warnf("%s: %s is not set, so 0 was assumed", locate(dir, timPassConfig), penaltyKey)
	}
	penalty, err := c.number(penaltyKey, 0)
	if err != nil {
		return err
	}
	r.Network.Demand = &tension.Demand{ChangePenalty: penalty}
	return r.readTrips(demand)
}

// readTimPassEvents settles the format: the sixth column is a repetition in
// TimPassLib, and the event's own period in a multi-period folder.
func (r *reader) readTimPassEvents(path string, hasDemand bool) error {
	const direction, sixth, seventh = 4, 5, 6
	rows, err := r.rows(path, table.Layout{Standard: true, MaxRows: tension.MaxEvents, Columns: []table.Column{
		numbered(eventID), eventKind, eventStop, eventLine, eventDirection, eventRepetition, eventPeriod}})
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
		r.Format = MultiPeriod
	case hasDemand || eventRepetition.Matches(rows.Heading(sixth)) || !rows.Has(sixth) && len(unknown) == 0:
		r.Format = TimPassLib
	default:
		return fmt.Errorf(`%s: the sixth column could be each event's period or its repetition: name it "period" or "line_freq_repetition" in a header`, path)
	}
	return r.readEvents(rows, func(e *tension.Event) {
		e.Direction = rows.Text(direction)
		if period != sixth {
			e.Repetition = readRepetition(rows, sixth)
		}
		if r.Format == MultiPeriod {
			if e.Period = rows.Int(period); e.Period < 1 || r.Network.Period%e.Period != 0 {
				rows.Failf("the event's period %d does not divide the network's period %d", e.Period, r.Network.Period)
			}
		}
	})
}

func (r *reader) readTrips(path string) error {
	rows, err := r.rows(path, table.Layout{Standard: true, MaxRows: maxTrips, Columns: []table.Column{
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
		trip := tension.Trip{From: key(readID(rows, 0)), To: key(readID(rows, 1)), Passengers: rows.Float(2)}
		switch {
		case trip.Passengers < 0 || trip.Passengers > tension.MaxWeight:
			rows.Failf("%g customers is not between 0 and %g", trip.Passengers, tension.MaxWeight)
		case trip.Passengers == 0 || trip.From == trip.To:
		case !served[call{tension.Departure, trip.From}]:
			rows.Failf("%s has no departure at stop %s", timPassEvents, trip.From)
		case !served[call{tension.Arrival, trip.To}]:
			rows.Failf("%s has no arrival at stop %s", timPassEvents, trip.To)
		default:
			demand.Trips = append(demand.Trips, trip)
		}
	}
	if rows.Err() == nil && len(r.Network.Demand.Trips) == 0 {
		return fmt.Errorf("%s: the table has no customers who travel", path)
	}
	return rows.Err()
}
