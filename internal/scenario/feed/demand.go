package feed

import "heur/internal/scenario/exchange"

// addDemand copies the user's table, with the stations under their names in the scenario.
func (m *importer) addDemand() error {
	var outside float64
	err := exchange.AddDemand(&m.folder, m.Demand, m.stationsByName(), "the feed has no station or stop id",
		func(from, to *station, passengers float64) (origin, destination string, keep bool) {
			if m.picked() && (from.name == "" || to.name == "") {
				outside += passengers
				return "", "", false
			}
			m.stations.list(from)
			m.stations.list(to)
			return from.name, to.name, true
		})
	if outside > 0 {
		m.folder.Warnf("%s: %.6g passengers are left out, as the routes picked do not serve both their stations", m.Demand, outside)
	}
	return err
}

// stationsByName finds a station by a stop's id, or else by its name in the scenario, or else by a stop's name.
func (m *importer) stationsByName() map[string]*station {
	named := map[string]*station{}
	for _, stop := range m.feed.Stops {
		name := exchange.Clean(stop.Name)
		if known := named[name]; known == nil || known.name == "" {
			named[name] = m.stations.of[stop]
		}
	}
	for _, s := range m.stations.listed {
		named[s.name] = s
	}
	for _, stop := range m.feed.Stops {
		named[exchange.Clean(stop.ID)] = m.stations.of[stop]
	}
	return named
}
