package netfile

import (
	"path/filepath"

	"heur/internal/files/table"
	"heur/tension"
)

// The columns of events, as TimPassLib orders them.
var (
	eventID         = table.Column{Name: "event", Aliases: []string{"event id", "id", "event index", "index"}}
	eventKind       = table.Column{Name: "type", Aliases: []string{"kind", "event type"}}
	eventStop       = table.Column{Name: "stop", Aliases: []string{"stop id", "station", "station id"}}
	eventLine       = table.Column{Name: "line", Aliases: []string{"line id"}}
	eventDirection  = table.Column{Name: "direction", Optional: true, Aliases: []string{"line direction"}}
	eventRepetition = table.Column{Name: "repetition", Optional: true, Number: true, Aliases: []string{"line freq repetition"}}
)

// readEvents reads rows that start with id, type, stop and line. The function
// rest reads the columns in which the formats differ.
func (r *reader) readEvents(rows *table.Rows, rest func(*tension.Event)) error {
	r.Network.Events = make([]tension.Event, 0, rows.Capacity()+1) // one more for an origin
	lines := make([]int, 0, rows.Capacity())
	for rows.Next() {
		event := tension.Event{ID: readID(rows, 0), Kind: readKind(rows, 1), Stop: key(readID(rows, 2)), Line: key(readID(rows, 3))}
		rest(&event)
		if first, repeated := r.events.find(event.ID); repeated {
			rows.Failf("event id %s is repeated: line %d has it too", event.ID, lines[first])
		}
		r.addEvent(event)
		lines = append(lines, rows.Source().Line)
	}
	if len(lines) == 0 {
		rows.Failf("the table has no events")
	}
	return rows.Err()
}

func readRepetition(rows *table.Rows, column int) int {
	if rows.Empty(column) {
		return 0
	}
	return rows.Int(column)
}

// readListedActivities reads activities between the events of eventsFile, and
// reports whether they have weights.
func (r *reader) readListedActivities(path, eventsFile string) (weighted bool, err error) {
	rows, err := r.rows(path, typedColumns.layout(true))
	if err != nil {
		return false, err
	}
	err = r.readActivities(rows, typedColumns, r.listedEvent(eventsFile))
	if err == nil && len(r.Network.Activities) == 0 {
		r.warnf("%s: the table has no activities", path)
		return true, nil
	}
	return rows.Has(typedColumns.weight()), err
}

func (r *reader) listedEvent(eventsFile string) func(*table.Rows, int) int {
	return func(rows *table.Rows, column int) int {
		id := readID(rows, column)
		e, known := r.events.find(id)
		if !known {
			rows.Failf("event %s is not in %s", id, filepath.Base(eventsFile))
		}
		return e
	}
}
