package feed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"heur/internal/files/gtfs"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/exchange"
)

// pickTrips settles the routes and the day, and reads the calls of their trips.
func (m *importer) pickTrips() error {
	trips, err := m.tripsOfRoutes()
	if err != nil {
		return err
	}
	if m.Area != nil {
		trips, err = m.feed.Calling(trips, func(s *gtfs.Stop) bool { return s.Located() && m.Area.Contains(s.Lat, s.Lon) })
		if err != nil {
			return err
		}
		if len(trips) == 0 {
			return fmt.Errorf("%s: no trip calls within --area%s", m.name, m.extent())
		}
	}
	if err := m.pickDay(gtfs.Days(trips)); err != nil {
		return err
	}
	m.trips, err = m.feed.ReadCalls(slices.DeleteFunc(trips, func(t *gtfs.Trip) bool { return len(m.midnights(t)) == 0 }))
	return err
}

// midnights returns when the trip's service days begin, counted from the day's
// own midnight, for those that can reach the window.
func (m *importer) midnights(trip *gtfs.Trip) []int {
	const lastStart = 34 * hour // a service day's trips leave before 10:00 on the next
	var midnights []int
	for offset := -1; offset*day < m.to; offset++ {
		if m.from < offset*day+lastStart && trip.Service.Runs(m.date+gtfs.Date(offset)) {
			midnights = append(midnights, offset*day)
		}
	}
	return midnights
}

func (m *importer) tripsOfRoutes() ([]*gtfs.Trip, error) {
	trips := slices.Clone(m.feed.Trips)
	if m.Routes == nil {
		return trips, nil
	}
	wanted := map[*gtfs.Route]bool{}
	for _, name := range m.Routes {
		routes := m.routesCalled(name)
		if routes == nil {
			var names []string
			for _, route := range m.feed.Routes {
				names = append(names, route.Name())
			}
			names = slices.Compact(slices.Sorted(slices.Values(names)))
			return nil, fmt.Errorf("--routes: %s has no route %q%s", m.name, name, cmp.Or(yamldoc.Suggest(name, names), "; it has "+exchange.Some(names, 20)))
		}
		for _, route := range routes {
			wanted[route] = true
		}
	}
	return slices.DeleteFunc(trips, func(t *gtfs.Trip) bool { return !wanted[t.Route] }), nil
}

// routesCalled finds routes by name, or else by id, or else by mode.
func (m *importer) routesCalled(name string) []*gtfs.Route {
	for _, matches := range []func(*gtfs.Route) bool{
		func(r *gtfs.Route) bool { return strings.EqualFold(r.Name(), name) },
		func(r *gtfs.Route) bool { return r.ID == name || name != "" && strings.EqualFold(r.LongName, name) },
		func(r *gtfs.Route) bool { return strings.EqualFold(string(r.Mode()), name) },
	} {
		routes := slices.DeleteFunc(slices.Clone(m.feed.Routes), func(r *gtfs.Route) bool { return !matches(r) })
		if len(routes) > 0 {
			return routes
		}
	}
	return nil
}

// extent tells where the feed's stops are.
func (m *importer) extent() string {
	var lats, lons []float64
	for _, stop := range m.feed.Stops {
		if stop.Located() {
			lats, lons = append(lats, stop.Lat), append(lons, stop.Lon)
		}
	}
	if lats == nil {
		return ""
	}
	return fmt.Sprintf("; the stops lie within %.3f,%.3f,%.3f,%.3f", slices.Min(lats), slices.Min(lons), slices.Max(lats), slices.Max(lons))
}

func (m *importer) pickDay(days []gtfs.Day) error {
	switch {
	case len(days) == 0:
		return fmt.Errorf("%s: no trip runs on any day", m.name)
	case m.Date.IsZero():
		m.date = typicalDay(days)
		return nil
	}
	m.date = gtfs.DateOf(m.Date)
	if !slices.ContainsFunc(days, func(d gtfs.Day) bool { return d.Date == m.date }) {
		return fmt.Errorf("%s: nothing runs on %s. There is service %s; a typical day is %s",
			m.name, sayDate(m.date), sayDays(days), sayDate(typicalDay(days)))
	}
	return nil
}

// typicalDay returns a weekday with the most common number of trips: the middle
// one of the Wednesdays, or of the days nearest to them. Days with far fewer trips
// than the busiest do not count, as a few services often outlast the rest of a feed.
func typicalDay(days []gtfs.Day) gtfs.Date {
	fromWednesday := func(d gtfs.Day) int {
		distance := int(d.Date.Weekday() - time.Wednesday)
		return max(distance, -distance)
	}
	within := func(days []gtfs.Day, distance int) []gtfs.Day {
		return slices.DeleteFunc(slices.Clone(days), func(d gtfs.Day) bool { return fromWednesday(d) > distance })
	}
	if weekdays := within(days, 2); len(weekdays) > 0 {
		days = weekdays
	}
	busiest := slices.MaxFunc(days, func(a, b gtfs.Day) int { return a.Trips - b.Trips }).Trips
	days = slices.DeleteFunc(slices.Clone(days), func(d gtfs.Day) bool { return 5*d.Trips < 2*busiest })
	days = slices.MaxFunc(group(days, func(d gtfs.Day) int { return d.Trips }), func(a, b []gtfs.Day) int {
		return cmp.Or(len(a)-len(b), a[0].Trips-b[0].Trips)
	})
	days = within(days, fromWednesday(slices.MinFunc(days, func(a, b gtfs.Day) int { return fromWednesday(a) - fromWednesday(b) })))
	return days[(len(days)-1)/2].Date
}

// sayDays gives the spans of days with service, and the days of the week that they have.
func sayDays(days []gtfs.Day) string {
	var spans, weekdays []string
	first := 0
	for i, d := range days {
		switch {
		case i+1 < len(days) && days[i+1].Date-d.Date <= 7:
			continue
		case i == first:
			spans = append(spans, "on "+d.Date.String())
		default:
			spans = append(spans, fmt.Sprintf("from %s to %s", days[first].Date, d.Date))
		}
		first = i + 1
	}
	for i := range 7 {
		weekday := time.Weekday((i + 1) % 7)
		if slices.ContainsFunc(days, func(d gtfs.Day) bool { return d.Date.Weekday() == weekday }) {
			weekdays = append(weekdays, weekday.String()+"s")
		}
	}
	if len(weekdays) == 7 {
		return exchange.Some(spans, 6)
	}
	return exchange.Some(spans, 6) + ", on " + exchange.Some(weekdays, 7)
}
