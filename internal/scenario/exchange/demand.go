package exchange

import (
	"maps"
	"slices"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
)

var demandLayout = table.Layout{MaxRows: 1_000_000, Columns: spec.TripColumns}

// AddDemand copies a user's table of origin, destination and passengers into the
// folder. Stations has each name that the table may use, and lacks starts the error
// for any other. Rename returns a row's names in the scenario, or false to leave it out.
func AddDemand[S any](f *Folder, path string, stations map[string]*S, lacks string, rename func(from, to *S, passengers float64) (origin, destination string, keep bool)) error {
	file, err := table.Open(path)
	if err != nil {
		return err
	}
	rows, err := file.Rows(demandLayout)
	if err != nil {
		return err
	}
	if err := rows.SkipOwnColumns(); err != nil {
		return err
	}
	find := func(column int) *S {
		name := Clean(rows.Text(column))
		if stations[name] == nil {
			rows.Failf("%s %q%s", lacks, name, yamldoc.Suggest(name, slices.Sorted(maps.Keys(stations))))
		}
		return stations[name]
	}
	var demand [][]string
	for rows.Next() {
		from, to, passengers := find(0), find(1), rows.Float(2)
		if passengers < 0 {
			rows.Failf("%g passengers are fewer than none", passengers)
		}
		if rows.Err() != nil {
			break
		}
		origin, destination, keep := rename(from, to, passengers)
		if keep {
			demand = append(demand, []string{origin, destination, table.Number(passengers)})
		}
	}
	f.Read, f.Warnings = append(f.Read, file.Name), append(f.Warnings, file.Warnings...)
	f.AddTable(DemandFile, []string{"origin", "destination", "passengers"}, demand)
	return rows.Err()
}
