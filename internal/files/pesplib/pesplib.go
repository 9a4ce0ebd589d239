// Package pesplib reads a network from one table of activities: PESPlib's, or any with a header.
package pesplib

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"heur/internal/files/dataset"
	"heur/internal/files/lintim"
	"heur/internal/files/table"
	"heur/internal/files/timpasslib"
	"heur/tension"
)

const defaultPeriod = 60

// sizeLine is the line "activities events period" above a PESPlib table.
type sizeLine struct{ line, activities, events int }

var (
	sizePattern   = regexp.MustCompile(`^(\d+)\s+(\d+)\s+(-?\d+)$`)
	nearlySize    = regexp.MustCompile(`^\d+\s+\d+(?:\s+\S+)?$`)
	periodPattern = regexp.MustCompile(`(?i)^period(?:[ _]length)?[\s:=;,]+(\d+)$`)
)

type reader struct{ *dataset.Reader }

// Read reads the table at path. For the period, see [dataset.Read].
func Read(path string, period int) (*dataset.Dataset, error) {
	return dataset.Read(path, period, func(r *dataset.Reader, path string) error { return reader{r}.readTable(path) })
}

// readTable reads a lone table of activities, whose events are the ones it mentions.
func (r reader) readTable(path string) error {
	f, err := r.Open(path)
	if errors.Is(err, table.ErrNotText) {
		return unrecognised{err}
	} else if err != nil {
		return err
	}
	size, err := r.readPreamble(f)
	if err != nil {
		return err
	}
	if size.line == 0 && !slices.ContainsFunc(f.Top(), mayHoldActivities) {
		return f.Errorf(firstLine(f), "%w: expected rows of id; from; to; lower bound; upper bound; weight", dataset.ErrUnrecognised)
	}
	rows, columns, err := activityRows(f)
	if err != nil {
		return err
	}
	expected := min(rows.Capacity()/2, tension.MaxEvents) // railway networks have about two activities an event
	r.EventIndex, r.Network.Events = make(dataset.Index, expected), make([]tension.Event, 0, expected)
	if err := r.ReadActivities(rows, columns, r.mentionedEvent); err != nil {
		return err
	}
	if r.Format = dataset.Table; size.line > 0 || !rows.Named() && columns == dataset.UntypedColumns {
		r.Format = dataset.PESPlib
	}
	if err := r.checkSize(f, size); err != nil {
		return err
	}
	r.sortEvents()
	r.warnOfAssumptions(f, rows.Has(columns.Weight()))
	return nil
}

// unrecognised marks an error as [dataset.ErrUnrecognised] and keeps its words.
type unrecognised struct{ error }

func (e unrecognised) Unwrap() []error { return []error{e.error, dataset.ErrUnrecognised} }

func mayHoldActivities(row table.Row) bool {
	if row.Comment || len(row.Cells) < 4 {
		return false
	}
	return row.Numbers() >= 2 || slices.ContainsFunc(row.Cells, dataset.LowerBound.Matches) && slices.ContainsFunc(row.Cells, dataset.UpperBound.Matches)
}

func firstLine(f *table.File) int {
	for _, row := range f.Top() {
		if !row.Comment {
			return row.Line
		}
	}
	return 0
}

// readPreamble looks above the table for PESPlib's size line, or a line like "period: 120".
func (r reader) readPreamble(f *table.File) (sizeLine, error) {
	for _, row := range f.Top() {
		text, source := strings.Join(row.Cells, " "), tension.Source{File: f.Name, Line: row.Line}
		if match := periodPattern.FindStringSubmatch(text); match != nil {
			if err := r.StatePeriod(clamped(match[1]), source); err != nil {
				return sizeLine{}, err
			}
		}
		if match := sizePattern.FindStringSubmatch(text); match != nil && !row.Comment {
			size := sizeLine{row.Line, clamped(match[1]), clamped(match[2])}
			if size.activities > tension.MaxActivities || size.events > tension.MaxEvents {
				return size, f.Errorf(row.Line, "%s activities and %s events go past the limit of %d activities and %d events",
					match[1], match[2], tension.MaxActivities, tension.MaxEvents)
			}
			f.SkipThrough(row.Line)
			return size, r.StatePeriod(clamped(match[3]), source)
		}
		if len(row.Cells) == 1 && !row.Comment && nearlySize.MatchString(text) {
			return sizeLine{}, f.Errorf(row.Line, "expected three whole numbers, for activities, events and period, but found %q", text)
		}
		if mayHoldActivities(row) {
			break
		}
	}
	return sizeLine{}, nil
}

// clamped reads digits, and gives the largest int for more than that holds.
func clamped(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

// activityRows finds the columns. Without a header they are PESPlib's or, with
// a type in second place, LinTim's; anything else could be read in several ways.
func activityRows(f *table.File) (*table.Rows, dataset.ActivityColumns, error) {
	top := f.Top()
	var first table.Row
	if i := slices.IndexFunc(top, func(row table.Row) bool { return mayHoldActivities(row) && row.Numbers() > 0 }); i >= 0 {
		first = top[i]
	}
	columns := dataset.UntypedColumns
	if len(first.Cells) >= 6 && slices.Contains(lintim.Kinds, dataset.ParseKind(first.Cells[1])) {
		columns = dataset.TypedColumns
	}
	rows, err := f.Rows(columns.Layout(false))
	if err != nil {
		return nil, columns, err
	}
	if cells := len(first.Cells); !rows.Named() && columns == dataset.UntypedColumns && cells != 6 && cells > 0 && rows.Heading(columns.Tail) == "" {
		return nil, columns, f.Errorf(first.Line,
			"the row has %d cells, not the 6 of id; from; to; lower bound; upper bound; weight. Other columns need a header", cells)
	}
	if unknown, header := rows.Unknown(); len(unknown) > 0 && !rows.Has(columns.Weight()) {
		return nil, columns, fmt.Errorf(`%s: the header has no column "weight": if %q holds the weights, rename it; if not, add one`, header, unknown[len(unknown)-1])
	}
	return rows, columns, nil
}

// mentionedEvent adds an event at its first mention.
func (r reader) mentionedEvent(rows *table.Rows, column int) int {
	id := dataset.ReadID(rows, column)
	if e, known := r.EventIndex.Find(id); known {
		return e
	}
	if len(r.Network.Events) == tension.MaxEvents {
		rows.Failf("there are more events than the limit of %d", tension.MaxEvents)
	}
	return r.AddEvent(tension.Event{ID: id})
}

// checkSize holds the table to its size line, and adds the events that the line
// counts but no activity mentions.
func (r reader) checkSize(f *table.File, size sizeLine) error {
	n := r.Network
	switch {
	case size.line > 0 && len(n.Activities) != size.activities:
		return f.Errorf(size.line, "this line promises %d activities, but the file has %d", size.activities, len(n.Activities))
	case len(n.Activities) == 0 && size.events == 0:
		return f.Errorf(0, "the table has no activities")
	case size.line == 0 || len(n.Events) == size.events:
		return nil
	}
	if slices.ContainsFunc(n.Events, func(e tension.Event) bool {
		return !dataset.IsDigits(e.ID) || clamped(e.ID) < 1 || clamped(e.ID) > size.events
	}) {
		f.Warnf(size.line, "this line promises %d events, but the activities mention %d", size.events, len(n.Events))
		return nil
	}
	for e := range size.events {
		id := strconv.Itoa(e + 1)
		if _, known := r.EventIndex.Find(id); !known {
			r.AddEvent(tension.Event{ID: id})
		}
	}
	return nil
}

// sortEvents puts numbered events in ascending order. Named ones stay in the order of mention.
func (r reader) sortEvents() {
	n := r.Network
	type numbered struct{ number, index int }
	order := make([]numbered, len(n.Events))
	for e, event := range n.Events {
		if !dataset.IsDigits(event.ID) {
			return
		}
		order[e] = numbered{clamped(event.ID), e}
	}
	slices.SortFunc(order, func(a, b numbered) int { return cmp.Or(cmp.Compare(a.number, b.number), a.index-b.index) })
	sorted, place := make([]tension.Event, len(order)), make([]int, len(order))
	for e, old := range order {
		sorted[e], place[old.index] = n.Events[old.index], e
	}
	n.Events = sorted
	for i := range n.Activities {
		a := &n.Activities[i]
		a.Tail, a.Head = place[a.Tail], place[a.Head]
	}
}

func (r reader) warnOfAssumptions(f *table.File, weighted bool) {
	if r.Network.Period == 0 {
		if r.Network.Period = r.GivenPeriod; r.GivenPeriod == 0 {
			r.Network.Period = defaultPeriod
			f.Warnf(0, "the file states no period, so %d was assumed; --period sets another", defaultPeriod)
		}
	}
	if !weighted {
		f.Warnf(0, "the table has no weights, so every valid timetable is as good as any other")
	}
	dir, name := filepath.Split(f.Name)
	if strings.EqualFold(name, timpasslib.ActivitiesFile) && dataset.Exists(dir, timpasslib.EventsFile) || name == filepath.Base(lintim.ActivitiesFile) {
		f.Warnf(0, "only this table was read; to use the files beside it, name the folder")
	}
	spellings := map[string]string{}
	for _, event := range r.Network.Events {
		if dataset.IsDigits(event.ID) {
			continue
		}
		folded := strings.ToLower(strings.Join(strings.Fields(event.ID), ""))
		if other, seen := spellings[folded]; seen {
			f.Warnf(0, "%q and %q were read as two events", other, event.ID)
			break
		}
		spellings[folded] = event.ID
	}
}
