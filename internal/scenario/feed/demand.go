package feed

import (
	"maps"
	"slices"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/exchange"
)

var demandLayout = table.Layout{MaxRows: 1_000_000, Columns: []table.Column{
	{Name: "origin", Aliases: []string{"from"}},
	{Name: "destination", Aliases: []string{"to"}},
	{Name: "passengers", Aliases: []string{"customers", "riders", "trips"}, Number: true},
}}

// readDemand returns the rows of the user's table, with the stations under their names in the scenario.
func (m *importer) readDemand() ([][]string, error) {
	file, err := table.Open(m.Demand)
	if err != nil {
		return nil, err
	}
	rows, err := file.Rows(demandLayout)
	if err != nil {
		return nil, err
	}
	if err := rows.SkipOwnColumns(); err != nil {
		return nil, err
	}
	named := m.stationsByName()
	find := func(column int) *station {
		name := exchange.Clean(rows.Text(column))
		if named[name] == nil {
			rows.Failf("the feed has no station or stop id %q%s", name, yamldoc.Suggest(name, slices.Sorted(maps.Keys(named))))
		}
		return named[name]
	}
	var demand [][]string
	var outside float64
	for rows.Next() {
		from, to, passengers := find(0), find(1), rows.Float(2)
		switch {
		case passengers < 0:
			rows.Failf("%g passengers are fewer than none", passengers)
		case rows.Err() != nil:
		case m.picked() && (from.name == "" || to.name == ""):
			outside += passengers
		default:
			m.stations.list(from)
			m.stations.list(to)
			demand = append(demand, []string{from.name, to.name, table.Number(passengers)})
		}
	}
	m.folder.Read, m.folder.Warnings = append(m.folder.Read, file.Name), append(m.folder.Warnings, file.Warnings...)
	if outside > 0 {
		m.folder.Warnf("%s: %.6g passengers are left out, as the routes picked do not serve both their stations", file.Name, outside)
	}
	return demand, rows.Err()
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
