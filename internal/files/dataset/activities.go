package dataset

import (
	"math"
	"strconv"
	"strings"

	"heur/internal/files/table"
	"heur/tension"
)

// The columns of activities, as LinTim orders them. PESPlib has no type.
var (
	activityID = table.Column{Name: "id", Aliases: []string{
		"activity", "activity id", "activity index", "index", "no", "nr", "number", "arc", "arc id", "edge", "edge id", "constraint"}}
	activityKind = table.Column{Name: "type", Aliases: []string{"kind", "activity type"}}
	activityTail = table.Column{Name: "from", Aliases: []string{
		"tail", "from event", "source", "tail event", "tail event id", "from event id", "from id", "source event", "start", "start event", "origin"}}
	activityHead = table.Column{Name: "to", Aliases: []string{
		"head", "to event", "target", "head event", "head event id", "to event id", "to id", "target event", "end", "end event", "destination"}}
	LowerBound = table.Column{Name: "lower bound", Number: true, Aliases: []string{
		"lower", "min", "lb", "l", "low", "minimum", "min duration", "min time"}}
	UpperBound = table.Column{Name: "upper bound", Number: true, Aliases: []string{
		"upper", "max", "ub", "u", "high", "maximum", "max duration", "max time"}}
	activityWeight = table.Column{Name: "weight", Number: true, Optional: true, Aliases: []string{
		"passengers", "w", "cost", "weights", "load", "pax", "customers"}}
)

// ActivityColumns holds the indices of a layout's columns. The id comes first,
// and tail, head, lower bound, upper bound and weight follow one another.
type ActivityColumns struct{ kind, Tail int }

// The orders of LinTim's columns and of PESPlib's.
var (
	TypedColumns   = ActivityColumns{kind: 1, Tail: 2}
	UntypedColumns = ActivityColumns{kind: 6, Tail: 1}
)

// Weight returns the index of the weights.
func (c ActivityColumns) Weight() int { return c.Tail + 4 }

// Layout is strict for a data set, and needs no ids or types in a lone table.
func (c ActivityColumns) Layout(standard bool) table.Layout {
	columns := make([]table.Column, 7)
	columns[0], columns[c.kind] = activityID, activityKind
	copy(columns[c.Tail:], []table.Column{activityTail, activityHead, LowerBound, UpperBound, activityWeight})
	columns[0].Optional, columns[c.kind].Optional = !standard, !standard
	return table.Layout{Columns: columns, Standard: standard, MaxRows: tension.MaxActivities}
}

// ReadActivities reads all rows. The function event turns a cell into an event's index.
func (r *Reader) ReadActivities(rows *table.Rows, c ActivityColumns, event func(*table.Rows, int) int) error {
	activities := make([]tension.Activity, 0, rows.Capacity())
	var ids activityIDs
	for rows.Next() {
		a := tension.Activity{ID: ReadID(rows, 0), Kind: readKind(rows, c.kind), Source: rows.Source()}
		a.Tail, a.Head = event(rows, c.Tail), event(rows, c.Tail+1)
		a.Lower, a.Upper = ReadBounds(rows, c.Tail+2, c.Tail+3)
		if rows.Has(c.Weight()) {
			if a.Weight = rows.Float(c.Weight()); math.Abs(a.Weight) > tension.MaxWeight {
				rows.Failf("weight %g goes past the limit of ±%g", a.Weight, tension.MaxWeight)
			}
		}
		if !rows.Has(0) {
			a.ID = strconv.Itoa(len(activities) + 1)
		} else if a.ID == "" {
			rows.Failf("id is empty")
		}
		if first, repeated := ids.find(a.ID, activities); repeated {
			rows.Failf("activity id %s is repeated: line %d has it too", a.ID, activities[first].Source.Line)
		}
		activities = append(activities, a)
	}
	r.Network.Activities = activities
	return rows.Err()
}

// activityIDs finds repeats. Ids that ascend, as most files' do, need no index for that.
type activityIDs struct{ index Index }

// find returns the earlier activity that has the id of the next. It must be asked about each in turn.
func (ids *activityIDs) find(id string, earlier []tension.Activity) (int, bool) {
	if ids.index == nil {
		if len(earlier) == 0 || ascends(Key(earlier[len(earlier)-1].ID), Key(id)) {
			return 0, false
		}
		ids.index = make(Index, cap(earlier))
		for i, a := range earlier {
			ids.index.Add(a.ID, i)
		}
	}
	first, repeated := ids.index.Find(id)
	ids.index.Add(id, len(earlier))
	return first, repeated
}

// ascends orders keys as whole numbers are ordered: by length, and then by text.
func ascends(a, b string) bool { return len(a) < len(b) || len(a) == len(b) && a < b }

// ReadBounds reads a lower and an upper bound.
func ReadBounds(rows *table.Rows, lowerColumn, upperColumn int) (lower, upper int) {
	lower, upper = rows.Int(lowerColumn), rows.Int(upperColumn)
	if upper < lower {
		rows.Failf("upper bound %d is below lower bound %d", upper, lower)
	}
	if lower < -tension.MaxBound || upper > tension.MaxBound {
		rows.Failf("bounds %d and %d go past the limit of ±%d", lower, upper, tension.MaxBound)
	}
	return lower, upper
}

func readKind(rows *table.Rows, column int) tension.Kind {
	text := rows.Text(column)
	if IsDigits(text) && !rows.Named() {
		rows.Failf("type %s is a number: is a column missing?", text)
	}
	return ParseKind(text)
}

// ParseKind also drops the quotes that a spreadsheet has taken for part of the text.
func ParseKind(text string) tension.Kind {
	isQuote := func(r rune) bool { return r == '"' || r == '“' || r == '”' }
	return tension.Kind(strings.ToLower(strings.TrimFunc(text, isQuote)))
}
