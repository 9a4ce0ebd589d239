package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"heur/tension"
)

// Rows steps through the data of a table. The first error, whether from a
// cell or from [Rows.Failf], ends the loop and is kept for [Rows.Err]:
//
//	for rows.Next() {
//		use(rows.Text(0), rows.Int(1))
//	}
//	return rows.Err()
type Rows struct {
	scanner
	layout Layout
	header Row
	named  bool  // the header gave the places
	places []int // the cell of each column, or -1
	width  int
	count  int
	first  scanner
	warned bool
	// decimalMarks are those that the table's numbers clearly use, once looked for.
	decimalMarks *marks
	// doubted and turnedToHours are what [Rows.Time] has found out about columns.
	doubted, turnedToHours map[int]bool
}

// Rows finds the layout's columns and stands before the first row of data.
// Rows above a header are a title; empty rows and comments are skipped anywhere.
func (f *File) Rows(layout Layout) (*Rows, error) {
	r := &Rows{scanner: f.start, layout: layout, doubted: map[int]bool{}, turnedToHours: map[int]bool{}}
	if err := r.findColumns(); err != nil {
		return nil, err
	}
	r.row = Row{}
	r.first, r.count = r.scanner, r.countRows()
	if layout.MaxRows > 0 && r.count > layout.MaxRows {
		return nil, f.Errorf(0, "%d rows are more than the limit of %d", r.count, layout.MaxRows)
	}
	return r, nil
}

// Capacity is about the number of rows, and good for sizing a slice.
func (r *Rows) Capacity() int { return r.count }

// Has reports whether the table has the column.
func (r *Rows) Has(column int) bool { return r.places[column] >= 0 }

// Named reports whether the columns were found by name rather than by position.
func (r *Rows) Named() bool { return r.named }

// Heading returns what the header, a comment or not, calls the column, or "".
func (r *Rows) Heading(column int) string {
	if place := r.places[column]; place >= 0 && place < len(r.header.Cells) {
		return r.header.Cells[place]
	}
	return ""
}

// Unknown returns the names in the header that are not in the layout, and its place.
func (r *Rows) Unknown() ([]string, tension.Source) {
	var unknown []string
	for _, heading := range r.header.Cells {
		if heading != "" && r.layout.column(heading) < 0 {
			unknown = append(unknown, heading)
		}
	}
	return unknown, tension.Source{File: r.file.Name, Line: r.header.Line}
}

// Next moves to the next row, and reports whether there is one.
func (r *Rows) Next() bool {
	for r.next() {
		if r.row.Comment {
			r.warnOfLostRow()
			continue
		}
		if cells := len(r.row.Cells); cells > r.width {
			hint := ""
			if r.separator == ',' {
				hint = "; a cell with a comma needs quotes"
			}
			r.Failf("the row has %d cells, but the table has %d columns%s", cells, r.width, hint)
		}
		return r.err == nil
	}
	return false
}

// warnOfLostRow is for tables from a spreadsheet, where "#" may just start a name.
func (r *Rows) warnOfLostRow() {
	if r.named && !r.header.Comment && !r.warned && r.layout.isData(r.row) {
		r.warned = true
		r.file.Warnf(r.row.Line, `rows that start with "#" are left out as comments; to keep one, put its first cell in quotes`)
	}
}

// Err returns the first error.
func (r *Rows) Err() error { return r.err }

// Source returns the place of the current row.
func (r *Rows) Source() tension.Source { return tension.Source{File: r.file.Name, Line: r.row.Line} }

// Failf records an error in the current row, unless there is one already.
func (r *Rows) Failf(format string, args ...any) {
	if r.err == nil {
		r.err = r.file.Errorf(r.row.Line, format, args...)
	}
}

// Cells counts the cells of the current row, up to the last that is not empty.
func (r *Rows) Cells() int { return len(r.row.Cells) }

// Empty reports whether the current row has nothing in the column.
func (r *Rows) Empty(column int) bool { return r.raw(r.row, column) == "" }

func (r *Rows) raw(row Row, column int) string {
	if place := r.places[column]; place >= 0 && place < len(row.Cells) {
		return row.Cells[place]
	}
	return ""
}

// filled returns a cell that must not be empty.
func (r *Rows) filled(column int) string {
	cell := r.raw(r.row, column)
	if cell == "" {
		if name := r.layout.Columns[column].Name; r.places[column] >= len(r.row.Cells) {
			r.Failf("%s is missing: the row has %d of %d cells", name, len(r.row.Cells), r.width)
		} else {
			r.Failf("%s is empty", name)
		}
	}
	return cell
}

func (r *Rows) reject(column int, cause string) {
	r.Failf("%s %s %s", r.layout.Columns[column].Name, excerpt(r.raw(r.row, column)), cause)
}

// Text returns a cell, which only an optional column may leave empty. It undoes
// what [Write] does to text that looks like a formula.
func (r *Rows) Text(column int) string {
	if r.layout.Columns[column].Optional && r.Empty(column) {
		return ""
	}
	cell := r.filled(column)
	switch {
	case IsErrorValue(cell):
		r.reject(column, "is a spreadsheet's error value")
	case strings.ContainsFunc(cell, func(c rune) bool { return c < ' ' && !unicode.IsSpace(c) }):
		r.reject(column, "has a control character")
	case r.file.workbook && workbookDate.MatchString(cell):
		r.reject(column, dateAdvice)
	case strings.HasPrefix(cell, "'") && looksLikeFormula(cell):
		return cell[1:]
	}
	return cell
}

// Float returns a cell that must hold a finite number.
func (r *Rows) Float(column int) float64 {
	cell := r.filled(column)
	if whole, ok := parseDigits(cell); ok {
		return float64(whole)
	}
	n, ok := parseNumber(cell)
	if !ok && date.MatchString(cell) {
		r.reject(column, "is not a number: it "+dateAdvice)
	}
	if !ok {
		r.reject(column, "is not a number")
	}
	if n.ambiguous && !r.layout.Columns[column].Degrees {
		return r.resolve(column, n)
	}
	return n.value
}

// Int returns a cell that must hold a whole number, which may be written 3.0.
func (r *Rows) Int(column int) int {
	value := r.Float(column)
	switch {
	case value != math.Trunc(value):
		r.reject(column, "is not a whole number")
	case math.Abs(value) >= 1<<53:
		r.reject(column, "is too large")
	default:
		return int(value)
	}
	return 0
}

// excerpt quotes the start of a cell for a message.
func excerpt(cell string) string {
	const most = 40
	if runes := []rune(cell); len(runes) > most {
		cell = string(runes[:most]) + "…"
	}
	return strconv.Quote(cell)
}
