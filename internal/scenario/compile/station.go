package compile

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/spec"
)

// readStations takes in the list of stations, if there is one.
func (b *builder) readStations() {
	b.Labels.Stations = map[string]labels.Station{}
	for _, entry := range b.scenario.Stations.List {
		s := entry.Value
		switch {
		case s.Lat.Given() != s.Lon.Given() || s.X.Given() != s.Y.Given():
			fail(entry.Source, "%s has only one of two coordinates; give lat and lon, or x and y", entry.Name)
		case math.Abs(s.Lat.Value) > 90 || math.Abs(s.Lon.Value) > 180:
			fail(s.Lat.Source, "%s is not on the globe: lat lies within ±90 degrees, and lon within ±180", entry.Name)
		}
		b.stationNamed.add(entry.Name, entry.Name)
		b.Labels.Stations[entry.Name] = labels.Station{
			IDs: s.ID,
			Lat: s.Lat.Value, Lon: s.Lon.Value, Located: s.Lat.Given(),
			X: s.X.Value, Y: s.Y.Value, Drawn: s.X.Given(),
		}
	}
	owner := map[string]string{}
	for _, entry := range b.scenario.Stations.List {
		for _, id := range entry.Value.ID {
			if other, taken := owner[id]; taken && other != entry.Name {
				fail(entry.Source, "%s and %s have the same id, %q", other, entry.Name, id)
			}
			owner[id] = entry.Name
			b.stationNamed.alias(id, entry.Name)
		}
	}
}

func (b *builder) listedStation(name spec.Name) string {
	station, found := b.findStation(name.Value)
	if !found {
		fail(name.Source, "unknown station %q%s", name.Value, yamldoc.Suggest(name.Value, b.stationNamed.names))
	}
	return station
}

// serve notes that a leg runs through a station.
func (b *builder) serve(c *call) {
	if b.serving[c.station] == nil {
		b.stations = append(b.stations, c.station)
		b.stationNamed.add(c.station, c.station)
	}
	if c == c.leg.callsAt[c.station][0] {
		b.serving[c.station] = append(b.serving[c.station], c.leg)
	}
}

// warnOfLookalikes points out stations that are probably one, spelt in two ways.
// Without a list of stations nothing else would, and their changes would be missing.
func (b *builder) warnOfLookalikes() {
	seen := map[string]string{}
	for _, station := range b.stations {
		g, spellings := b.serving[station][0], misspellings(station)
		i := slices.IndexFunc(spellings, func(spelling string) bool {
			other, found := seen[spelling]
			return found && g.callsAt[other] == nil
		})
		if i >= 0 {
			b.warn(g.callsAt[station][0].stop.Source, "%q and %q count as two stations; if that is right, list all under \"stations\"", seen[spellings[i]], station)
		}
		for _, spelling := range spellings {
			seen[spelling] = station
		}
	}
}

// misspellings returns a name in lower case, and without each one of its letters but the last.
func misspellings(name string) []string {
	const shortest = 6 // shorter names often differ by one letter
	letters := []rune(strings.ToLower(plain(name)))
	spellings := []string{string(letters)}
	for i := 0; i < len(letters)-1 && len(letters) >= shortest && len(letters) < 100; i++ {
		if !unicode.IsDigit(letters[i]) {
			spellings = append(spellings, string(letters[:i])+string(letters[i+1:]))
		}
	}
	return spellings
}
