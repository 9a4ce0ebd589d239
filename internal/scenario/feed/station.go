package feed

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"heur/internal/files/gtfs"
	"heur/internal/scenario/demand"
	"heur/internal/scenario/exchange"
)

// station is a parent station with its platforms, or stops without one that share a name and lie nearby.
type station struct {
	index int
	// stops start with the one that gives the name and the place.
	stops []*gtfs.Stop
	// name is set once the scenario lists the station.
	name string
	// change is the longest change time that the feed states here, or -1.
	change int
	// departures and arrivals are those of a period.
	departures, arrivals int
}

// stations are all of a feed's, by stop.
type stations struct {
	of     map[*gtfs.Stop]*station
	listed []*station
	namer  exchange.Namer
}

// metres returns the distance in a straight line, or NaN if a stop has no coordinates.
func metres(a, b *gtfs.Stop) float64 { return demand.Metres(a.Lat, a.Lon, b.Lat, b.Lon) }

func (s *station) metres(other *station) float64 { return metres(s.stops[0], other.stops[0]) }

func (s *station) near(other *station) bool { return s == other || s.metres(other) <= nearby }

func groupStops(feed *gtfs.Feed) stations {
	stops := slices.SortedFunc(slices.Values(feed.Stops), func(a, b *gtfs.Stop) int { return cmp.Compare(a.ID, b.ID) })
	of := make(map[*gtfs.Stop]*station, len(stops))
	type band struct { // of latitude, so that a common name does not take quadratic time
		name   string
		number int
	}
	bands := map[band][]*station{}
	for i, stop := range stops {
		if top(stop) != stop {
			continue
		}
		here := band{name: stop.Name}
		if stop.Located() {
			here.number = int(math.Floor(stop.Lat * demand.MetresPerDegree / nearby))
		}
		var home *station
		for number := here.number - 1; number <= here.number+1 && stop.Type != gtfs.Station && stop.Located(); number++ {
			for _, s := range bands[band{stop.Name, number}] {
				if metres(s.stops[0], stop) <= nearby && (home == nil || s.index < home.index) {
					home = s
				}
			}
		}
		if home == nil {
			home = &station{index: i, change: -1}
			bands[here] = append(bands[here], home)
		}
		of[stop], home.stops = home, append(home.stops, stop)
	}
	for _, stop := range stops {
		if home := of[top(stop)]; of[stop] == nil {
			of[stop], home.stops = home, append(home.stops, stop)
		}
	}
	for _, t := range feed.Transfers {
		s := of[t.From.Stop]
		general := t.From.Route == nil && t.To.Route == nil && t.From.Trip == nil && t.To.Trip == nil
		if general && s != nil && s == of[t.To.Stop] && (t.Type == gtfs.Timed || t.Type == gtfs.MinimumTime) {
			s.change = max(s.change, t.Seconds)
		}
	}
	return stations{of: of}
}

// top returns the stop's uppermost parent. A stop whose parents never end stands alone.
func top(stop *gtfs.Stop) *gtfs.Stop {
	const deepest = 3 // a boarding area, its platform, its station
	upper := stop
	for range deepest {
		if upper.Parent == nil {
			return upper
		}
		upper = upper.Parent
	}
	return stop
}

// list names a station for the scenario, unless that is done.
func (all *stations) list(s *station) {
	if s.name != "" {
		return
	}
	name := cmp.Or(exchange.Clean(s.stops[0].Name), exchange.Clean("Stop "+s.stops[0].ID))
	s.name = all.namer.Unique(exchange.Unmistakable(name))
	all.listed = append(all.listed, s)
}

// ids returns the ids of the station and its platforms, as a scenario has them.
func (s *station) ids() string {
	var ids []string
	for i, stop := range s.stops {
		if i == 0 || stop.Type == gtfs.Platform {
			ids = append(ids, stationID(stop))
		}
	}
	return strings.Join(ids, "|")
}

func stationID(stop *gtfs.Stop) string {
	return strings.ReplaceAll(exchange.Clean(stop.ID), "|", "%7C")
}

func (s *station) changeTime() int {
	if s.change < 0 {
		return changeTime
	}
	return s.change
}
