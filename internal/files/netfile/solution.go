package netfile

import (
	"fmt"
	"slices"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/dataset"
	"heur/internal/files/lintim"
	"heur/internal/files/table"
	"heur/tension"
)

// Solution is what a solution file holds. Exactly one of Timetable and Tensions is set.
type Solution struct {
	// Timetable has each time within its event's period.
	Timetable tension.Timetable
	Tensions  tension.Tensions
}

// The names by which a header tells times from durations.
var (
	byEvent    = table.Column{Name: "event", Aliases: []string{"event id", "event index", "node"}}
	byActivity = table.Column{Name: "activity", Aliases: []string{"activity id", "activity index", "arc", "edge"}}
	asTime     = table.Column{Name: "time", Aliases: []string{"event time", "potential", "pi"}}
	asDuration = table.Column{Name: "duration", Aliases: []string{"tension", "periodic tension"}}
)

// solutionRows goes by the header if it has known names, and otherwise by position.
func solutionRows(f *table.File) (*table.Rows, error) {
	layout := table.Layout{MaxRows: tension.MaxActivities, Columns: []table.Column{
		either("id", byEvent, byActivity), dataset.Numbered(either("value", asTime, asDuration))}}
	if rows, err := f.Rows(layout); err == nil && rows.Named() {
		return rows, nil
	}
	layout.Standard = true
	return f.Rows(layout)
}

// either returns a column that goes by the names of both a and b.
func either(name string, a, b table.Column) table.Column {
	return table.Column{Name: name, Aliases: slices.Concat([]string{a.Name, b.Name}, a.Aliases, b.Aliases)}
}

type entry struct {
	id          string
	value, line int
}

// subject is one way to read a solution: its ids are those of events, or of activities.
type subject struct {
	noun, plural, value string
	ids                 []string
	index               dataset.Index
	optional            int // the one that may be left out, or -1
}

// ReadSolution reads rows of "event; time" or of "activity; duration" for n.
// A header says which they are; without one, the ids must. Each event or
// activity must have exactly one row, except that the origin needs none.
func ReadSolution(path string, n *tension.Network) (*Solution, error) {
	f, err := table.Open(path)
	if err != nil {
		return nil, err
	}
	return ParseSolution(f, n)
}

// ParseSolution is [ReadSolution] for a file that is open.
func ParseSolution(f *table.File, n *tension.Network) (*Solution, error) {
	rows, err := solutionRows(f)
	if err != nil {
		return nil, err
	}
	entries, err := readEntries(rows)
	if err != nil {
		return nil, err
	}
	events := newSubject("event", "events", "time", dataset.EventIDs(n), n.Origin())
	activities := newSubject("activity", "activities", "duration", dataset.ActivityIDs(n), -1)
	s := subjectByHeader(rows, events, activities)
	if s == nil {
		switch asEvents, asActivities := events.misfits(entries), activities.misfits(entries); {
		case asEvents == 0 && asActivities == 0:
			return nil, f.Errorf(0, `the ids fit both the events and the activities: start the file with "# event; time" or "# activity; duration"`)
		case asEvents <= asActivities:
			s = events
		default:
			s = activities
		}
	}
	values, err := s.values(f, entries)
	if err != nil {
		return nil, err
	}
	if s == activities {
		return &Solution{Tensions: values}, nil
	}
	for e, time := range values {
		period := n.EventPeriod(e)
		values[e] = cyclic.Mod(time, period)
	}
	return &Solution{Timetable: values}, nil
}

func readEntries(rows *table.Rows) ([]entry, error) {
	entries := make([]entry, 0, rows.Capacity())
	for rows.Next() {
		if cells := rows.Cells(); cells > 2 && !rows.Named() {
			rows.Failf(`the row has %d cells, but a solution has "event; time" or "activity; duration"`, cells)
		}
		entries = append(entries, entry{rows.Text(0), rows.Int(1), rows.Source().Line})
	}
	return entries, rows.Err()
}

func subjectByHeader(rows *table.Rows, events, activities *subject) *subject {
	switch id, value := rows.Heading(0), rows.Heading(1); {
	case byEvent.Matches(id):
		return events
	case byActivity.Matches(id), asDuration.Matches(value):
		return activities
	case asTime.Matches(value):
		return events
	}
	return nil
}

func newSubject(noun, plural, value string, ids []string, optional int) *subject {
	s := &subject{noun, plural, value, ids, make(dataset.Index, len(ids)), optional}
	for i, id := range ids {
		s.index[strings.TrimSpace(table.Normalize(id))] = i
	}
	for i, id := range ids { // other spellings never hide an id that is spelt so
		if _, taken := s.index.Find(id); !taken {
			s.index.Add(id, i)
		}
	}
	return s
}

func (s *subject) find(id string) (int, bool) {
	if i, exact := s.index[id]; exact {
		return i, true
	}
	return s.index.Find(dataset.PlainID(id))
}

// misfits counts the unknown ids and the missing ones.
func (s *subject) misfits(entries []entry) int {
	unknown, lines := 0, make([]int, len(s.ids))
	for _, e := range entries {
		if i, known := s.find(e.id); known {
			lines[i] = e.line
		} else {
			unknown++
		}
	}
	return unknown + len(s.missing(lines))
}

// missing returns the ids that are on no line.
func (s *subject) missing(lines []int) []string {
	var missing []string
	for i, line := range lines {
		if line == 0 && i != s.optional {
			missing = append(missing, s.ids[i])
		}
	}
	return missing
}

func (s *subject) values(f *table.File, entries []entry) ([]int, error) {
	values, lines := make([]int, len(s.ids)), make([]int, len(s.ids))
	for _, e := range entries {
		i, known := s.find(e.id)
		if !known {
			return nil, f.Errorf(e.line, "the network has no %s %s", s.noun, e.id)
		}
		if lines[i] != 0 {
			return nil, f.Errorf(e.line, "%s %s is repeated: line %d has it too", s.noun, e.id, lines[i])
		}
		values[i], lines[i] = e.value, e.line
	}
	const shown = 5
	switch missing := s.missing(lines); {
	case len(missing) == 0:
		return values, nil
	case len(entries) == 0:
		return nil, f.Errorf(0, `expected rows of "event; time" or "activity; duration", but found none`)
	case len(missing) == 1:
		return nil, f.Errorf(0, "the %s of %s %s is missing", s.value, s.noun, missing[0])
	default:
		list := strings.Join(missing[:min(len(missing), shown)], ", ")
		if len(missing) > shown {
			list += fmt.Sprintf(" and %d more", len(missing)-shown)
		}
		return nil, f.Errorf(0, "the %ss of %s %s are missing", s.value, s.plural, list)
	}
}

// WriteTimetable writes rows of "event; time" that LinTim and TimPassLib read.
// An origin that only stands for LinTim's fixed times is left out.
func WriteTimetable(path string, n *tension.Network, t tension.Timetable) error {
	return dataset.WriteValues(path, []string{"event", "time"}, dataset.EventIDs(n), t, lintim.ImpliedOrigin(n))
}

// WriteTensions writes rows of "activity; duration", PESPlib's solution format.
func WriteTensions(path string, n *tension.Network, x tension.Tensions) error {
	return dataset.WriteValues(path, []string{"activity", "duration"}, dataset.ActivityIDs(n), x, -1)
}
