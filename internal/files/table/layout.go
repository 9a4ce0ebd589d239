package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Layout describes the columns that a table should have.
type Layout struct {
	// Columns are in the order of a table without a header, and [Rows] knows them by index.
	Columns []Column
	// Standard marks a file that programs write to a published format. A header
	// that is a comment, or has unknown names, then leaves the columns in their
	// order, further columns are allowed, and 1.234 has a decimal point.
	Standard bool
	// MaxRows, if not 0, is the limit on the number of rows.
	MaxRows int
}

// Column is a column of a [Layout].
type Column struct {
	// Name and Aliases match a header whatever its letter case, spaces and
	// punctuation, and with or without a unit in brackets.
	Name    string
	Aliases []string
	// Optional columns may be missing.
	Optional bool
	// Number marks a column of numbers. They tell data from a title or a header.
	Number bool
	// Degrees marks a column of numbers that stay below a thousand, so that 47,376 has a decimal mark.
	Degrees bool
	// Minutes marks a column of times that are seldom below a minute: see [Rows.Time].
	Minutes bool
}

// Matches reports whether a header's cell names this column.
func (c Column) Matches(heading string) bool {
	heading = fold(heading)
	return heading == fold(c.Name) || slices.ContainsFunc(c.Aliases, func(alias string) bool { return heading == fold(alias) })
}

func fold(heading string) string {
	heading = norm.NFKC.String(heading)
	if unit := strings.IndexAny(heading, "(["); unit > 0 {
		heading = heading[:unit]
	}
	if heading == "#" {
		return "id"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// column returns the index of the column that a header's cell names, or -1.
func (l Layout) column(heading string) int {
	return slices.IndexFunc(l.Columns, func(c Column) bool { return c.Matches(heading) })
}

// places returns the cell in which a header names each column, or -1.
func (l Layout) places(header Row) []int {
	places := make([]int, len(l.Columns))
	for c, column := range l.Columns {
		places[c] = slices.IndexFunc(header.Cells, column.Matches)
	}
	return places
}

// missing returns the first required column that has no place.
func (l Layout) missing(places []int) (Column, bool) {
	for c, column := range l.Columns {
		if places[c] < 0 && !column.Optional {
			return column, true
		}
	}
	return Column{}, false
}

func (l Layout) isHeader(row Row) bool {
	_, incomplete := l.missing(l.places(row))
	return !incomplete
}

// keepsOrder reports whether the known names in a header are where the layout has them.
func (l Layout) keepsOrder(header Row) bool {
	for c, place := range l.places(header) {
		if place >= 0 && place != c {
			return false
		}
	}
	return true
}

// required counts the columns that must be there, and the numbers among them.
func (l Layout) required() (cells, numbers int) {
	for _, column := range l.Columns {
		if !column.Optional {
			cells++
			if column.Number {
				numbers++
			}
		}
	}
	return cells, numbers
}

func (l Layout) isData(row Row) bool {
	cells, numbers := l.required()
	return numbers > 0 && len(row.Cells) >= cells && row.Numbers() >= numbers
}

// isTitle is strict, so that a damaged first row is not dropped as one.
func (l Layout) isTitle(row Row) bool {
	cells, _ := l.required()
	return len(row.Cells) < min(cells, 3) && !isNumber(row.Cells[0])
}

// Numbers counts the cells that hold a number.
func (r Row) Numbers() int {
	count := 0
	for _, cell := range r.Cells {
		if isNumber(cell) {
			count++
		}
	}
	return count
}

// findColumns sets the header, the places of the columns and the first row to read.
func (r *Rows) findColumns() error {
	top := r.file.Top()
	widest := 0 // of the rows that could be data; a header must not turn those into a title
	for _, row := range top {
		switch {
		case row.Comment:
		case r.layout.isData(row):
			widest = max(widest, len(row.Cells))
		case len(row.Cells) > widest && r.layout.isHeader(row):
			r.scanner = r.file.from(row.Line + 1)
			return r.byName(row)
		}
	}
	return r.findColumnsWithoutHeader(top)
}

// findColumnsWithoutHeader makes do with a header in a comment, one with unknown names, or none.
func (r *Rows) findColumnsWithoutHeader(top []Row) error {
	for _, row := range top {
		switch {
		case row.Comment:
			if row.Cells[0] == "" {
				row.Cells[0] = "#" // it was the name of the first column
			}
			if r.layout.isHeader(row) {
				r.header = row
			}
		case r.layout.isTitle(row):
		case r.looksLikeHeader(row):
			if !r.layout.Standard || !r.layout.keepsOrder(row) {
				column, _ := r.layout.missing(r.layout.places(row))
				return r.file.Errorf(row.Line, "the header has no column %s", column.names())
			}
			r.header = row
		default:
			r.scanner = r.file.from(row.Line)
			if !r.layout.Standard && !r.layout.keepsOrder(r.header) {
				return r.byName(r.header)
			}
			r.warnOfOtherOrder()
			r.byPosition(row)
			return nil
		}
	}
	r.scanner = r.file.from(lastLine(top) + 1)
	if r.next() && !r.row.Comment {
		return r.file.Errorf(r.row.Line, "no table starts in the first %d rows", topRows)
	}
	r.byPosition(Row{})
	return r.err
}

func (r *Rows) warnOfOtherOrder() {
	for c, place := range r.layout.places(r.header) {
		if column := r.layout.Columns[c]; place >= 0 && place != c && !column.Optional {
			r.file.Warnf(r.header.Line, `%s is read from column %d, although this comment has it in column %d; without the "#", the names count`,
				column.Name, c+1, place+1)
			return
		}
	}
}

func lastLine(rows []Row) int {
	if len(rows) == 0 {
		return 0
	}
	return rows[len(rows)-1].Line
}

// looksLikeHeader is for a row that lacks the name of a required column.
func (r *Rows) looksLikeHeader(row Row) bool {
	if _, numbers := r.layout.required(); numbers == 0 {
		return slices.Max(r.layout.places(row)) >= 0
	}
	named := func(cell string) bool { return r.layout.column(cell) >= 0 }
	hasDigit := func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
	if slices.ContainsFunc(row.Cells, named) {
		return row.Numbers() == 0
	}
	return r.header.Line == 0 && !slices.ContainsFunc(row.Cells, hasDigit)
}

func (r *Rows) byName(header Row) error {
	r.header, r.places, r.width, r.named = header, r.layout.places(header), len(header.Cells), true
	for i, heading := range header.Cells {
		if c := r.layout.column(heading); c >= 0 && r.places[c] != i {
			return r.file.Errorf(header.Line, "the columns %q and %q both mean %s: rename or remove one",
				header.Cells[r.places[c]], heading, r.layout.Columns[c].Name)
		}
	}
	return nil
}

func (r *Rows) byPosition(first Row) {
	r.width = min(len(first.Cells), len(r.layout.Columns))
	if r.layout.Standard {
		r.width = len(first.Cells)
	}
	for c, column := range r.layout.Columns {
		if c < len(first.Cells) || !column.Optional {
			r.places, r.width = append(r.places, c), max(r.width, c+1)
		} else {
			r.places = append(r.places, -1)
		}
	}
}

// names lists the first few of a column's names, for a message.
func (c Column) names() string {
	text := `"` + c.Name + `"`
	if len(c.Aliases) > 0 {
		text += ` (or "` + strings.Join(c.Aliases[:min(len(c.Aliases), 3)], `", "`) + `")`
	}
	return text
}
