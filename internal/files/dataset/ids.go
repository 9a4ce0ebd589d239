package dataset

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"heur/internal/files/table"
	"heur/tension"
)

// Index finds events or activities by id. Ids are text, but the spellings of a
// whole number (7, 07, 7.0) are one id, as they are to LinTim and to spreadsheets.
type Index map[string]int

// Find returns the index of an id.
func (x Index) Find(id string) (int, bool) {
	i, found := x[Key(id)]
	return i, found
}

// Add gives an id its index.
func (x Index) Add(id string, i int) { x[Key(id)] = i }

// Key is the one spelling of an id that stands for all.
func Key(id string) string {
	if len(id) > 1 && id[0] == '0' && IsDigits(id) {
		return strings.TrimLeft(id[:len(id)-1], "0") + id[len(id)-1:]
	}
	return id
}

// ReadID reads a cell as an id.
func ReadID(rows *table.Rows, column int) string { return PlainID(rows.Text(column)) }

// spelledNumber matches 7.0, and the 1e+05 that R and spreadsheets write. It
// leaves out 7.000, which may be 7000, and 1E5, which may be a name.
var spelledNumber = regexp.MustCompile(`^\d+(?:[.,]00?|(?:[.,]\d+)?[eE]\+\d+)?$`)

// PlainID turns other spellings of a whole number into digits.
func PlainID(id string) string {
	if IsDigits(id) {
		return id
	}
	if narrow := width.Narrow.String(id); IsDigits(narrow) {
		return narrow
	} else if spelledNumber.MatchString(narrow) {
		value, err := strconv.ParseFloat(strings.Replace(narrow, ",", ".", 1), 64)
		if err == nil && value == math.Trunc(value) && value < 1<<53 {
			return table.Number(value)
		}
	}
	return id
}

// IsDigits reports whether text is digits and nothing else.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// EventIDs numbers events that have no id from 1.
func EventIDs(n *tension.Network) []string {
	ids := make([]string, len(n.Events))
	for e, event := range n.Events {
		ids[e] = idOrNumber(event.ID, e)
	}
	return ids
}

// ActivityIDs is [EventIDs] for activities.
func ActivityIDs(n *tension.Network) []string {
	ids := make([]string, len(n.Activities))
	for i, a := range n.Activities {
		ids[i] = idOrNumber(a.ID, i)
	}
	return ids
}

func idOrNumber(id string, index int) string {
	if id == "" {
		return strconv.Itoa(index + 1)
	}
	return id
}

// WriteValues writes rows of an id and its value, but for the one at index skip.
func WriteValues(path string, header, ids []string, values []int, skip int) error {
	if len(values) != len(ids) {
		return fmt.Errorf("cannot write %s: there are %d %ss, but the network needs %d", path, len(values), header[1], len(ids))
	}
	return table.WriteStandard(path, header, func(yield func([]string) bool) {
		row := make([]string, 2)
		for i, id := range ids {
			if row[0], row[1] = id, strconv.Itoa(values[i]); i != skip && !yield(row) {
				return
			}
		}
	})
}
