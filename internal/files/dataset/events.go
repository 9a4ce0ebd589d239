package dataset

import (
	"path/filepath"

	"heur/internal/files/table"
	"heur/tension"
)

// The columns of events, as TimPassLib orders them.
var (
	EventID         = table.Column{Name: "event", Aliases: []string{"event id", "id", "event index", "index"}}
	EventKind       = table.Column{Name: "type", Aliases: []string{"kind", "event type"}}
	EventStop       = table.Column{Name: "stop", Aliases: []string{"stop id", "station", "station id"}}
	EventLine       = table.Column{Name: "line", Aliases: []string{"line id"}}
	EventDirection  = table.Column{Name: "direction", Optional: true, Aliases: []string{"line direction"}}
	EventRepetition = table.Column{Name: "repetition", Optional: true, Number: true, Aliases: []string{"line freq repetition"}}
)

// ReadEvents reads rows that start with id, type, stop and line. The function
// rest reads the columns in which the formats differ.
func (r *Reader) ReadEvents(rows *table.Rows, rest func(*tension.Event)) error {
	r.Network.Events = make([]tension.Event, 0, rows.Capacity()+1) // one more for an origin
	lines := make([]int, 0, rows.Capacity())
	for rows.Next() {
		event := tension.Event{ID: ReadID(rows, 0), Kind: readKind(rows, 1), Stop: Key(ReadID(rows, 2)), Line: Key(ReadID(rows, 3))}
		rest(&event)
		if first, repeated := r.EventIndex.Find(event.ID); repeated {
			rows.Failf("event id %s is repeated: line %d has it too", event.ID, lines[first])
		}
		r.AddEvent(event)
		lines = append(lines, rows.Source().Line)
	}
	if len(lines) == 0 {
		rows.Failf("the table has no events")
	}
	return rows.Err()
}

// ReadRepetition reads a whole number, or 0 for an empty cell.
func ReadRepetition(rows *table.Rows, column int) int {
	if rows.Empty(column) {
		return 0
	}
	return rows.Int(column)
}

// ReadListedActivities reads activities between the events of eventsFile, and
// reports whether they have weights.
func (r *Reader) ReadListedActivities(path, eventsFile string) (weighted bool, err error) {
	rows, err := r.Rows(path, TypedColumns.Layout(true))
	if err != nil {
		return false, err
	}
	err = r.ReadActivities(rows, TypedColumns, r.ListedEvent(eventsFile))
	if err == nil && len(r.Network.Activities) == 0 {
		r.Warnf("%s: the table has no activities", path)
		return true, nil
	}
	return rows.Has(TypedColumns.Weight()), err
}

// ListedEvent returns a function that turns a cell into the index of an event of eventsFile.
func (r *Reader) ListedEvent(eventsFile string) func(*table.Rows, int) int {
	return func(rows *table.Rows, column int) int {
		id := ReadID(rows, column)
		e, known := r.EventIndex.Find(id)
		if !known {
			rows.Failf("event %s is not in %s", id, filepath.Base(eventsFile))
		}
		return e
	}
}

// AddEvent returns the index of the new event.
func (r *Reader) AddEvent(event tension.Event) int {
	r.EventIndex.Add(event.ID, len(r.Network.Events))
	r.Network.Events = append(r.Network.Events, event)
	return len(r.Network.Events) - 1
}

// Numbered marks a column of ids as the one that tells data from a header.
func Numbered(c table.Column) table.Column {
	c.Number = true
	return c
}
