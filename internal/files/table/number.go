package table

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

type number struct {
	value float64
	// decimal is the decimal mark that the spelling uses or implies, if any.
	decimal marks
	// ambiguous is for 1.234 and 1,234, whose mark may also group thousands.
	ambiguous bool
}

// parseDigits is the short way for the usual cell.
func parseDigits(cell string) (value int64, ok bool) {
	for i := range len(cell) {
		if cell[i] < '0' || cell[i] > '9' {
			return 0, false
		}
		value = 10*value + int64(cell[i]-'0')
	}
	return value, cell != "" && len(cell) <= 18
}

var grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:((?:\.\d{3})+)(?:,\d+)?|((?:,\d{3})+)(?:\.\d+)?|(?:[ '’]\d{3})+(?:[.,]\d+)?)$`)

// parseNumber reads a finite number with either decimal mark, and with or
// without marks between thousands.
func parseNumber(cell string) (number, bool) {
	cell = strings.ReplaceAll(norm.NFKC.String(cell), "−", "-")
	if n, ok := parseUngrouped(cell); ok {
		return n, true
	}
	match := grouped.FindStringSubmatch(cell)
	if match == nil {
		return number{}, false
	}
	between, implied := " '’", marks(0)
	if match[1] != "" {
		between, implied = ".", comma
	} else if match[2] != "" {
		between, implied = ",", point
	}
	n, ok := parseUngrouped(strings.Join(strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(between, r) }), ""))
	n.decimal |= implied
	return n, ok
}

func parseUngrouped(cell string) (number, bool) {
	if strings.TrimLeft(cell, "0123456789.,+-eE") != "" {
		return number{}, false
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil {
		return number{}, false
	}
	n := number{value: value}
	unsigned := strings.TrimLeft(cell, "+-")
	if at := strings.IndexAny(unsigned, ".,"); at >= 0 {
		if n.decimal = point; unsigned[at] == ',' {
			n.decimal = comma
		}
		_, digits := parseDigits(unsigned[at+1:])
		n.ambiguous = digits && len(unsigned) == at+4 && at >= 1 && at <= 3 && unsigned[0] != '0'
	}
	return n, true
}

func isNumber(cell string) bool {
	if _, ok := parseDigits(cell); ok {
		return true
	}
	_, ok := parseNumber(cell)
	return ok
}

// resolve reads 1.234 or 1,234 the way the table's other numbers are written.
func (r *Rows) resolve(column int, n number) float64 {
	if r.decimalMarks == nil {
		r.decimalMarks = new(r.findDecimalMarks())
	}
	used := *r.decimalMarks
	if used == 0 && n.decimal == point && (r.layout.Standard || r.separator == ',') {
		used = point
	}
	if used == n.decimal || r.file.workbook && n.decimal == point {
		return n.value
	}
	thousands := strconv.FormatFloat(1000*n.value, 'f', 0, 64)
	if used != point && used != comma {
		r.reject(column, fmt.Sprintf("is ambiguous: write %s, or %s0 if the mark is a decimal one", thousands, r.raw(r.row, column)))
	}
	value, _ := strconv.ParseFloat(thousands, 64) // it was just formatted
	return value
}

func (r *Rows) findDecimalMarks() marks {
	var used marks
	for s := r.first; s.next(); {
		for c, column := range r.layout.Columns {
			if cell := r.raw(s.row, c); column.Number && !s.row.Comment && strings.ContainsAny(cell, ".,") {
				if n, ok := parseNumber(cell); ok && !n.ambiguous {
					used |= n.decimal
				}
			}
		}
	}
	return used
}
