package netfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"heur/internal/files/table"
)

// index finds events or activities by id. Ids are text, but the spellings of a
// whole number (7, 07, 7.0) are one id, as they are to LinTim and to spreadsheets.
type index map[string]int

func (x index) find(id string) (int, bool) {
	i, found := x[key(id)]
	return i, found
}

func (x index) add(id string, i int) { x[key(id)] = i }

func key(id string) string {
	if len(id) > 1 && id[0] == '0' && isDigits(id) {
		return strings.TrimLeft(id[:len(id)-1], "0") + id[len(id)-1:]
	}
	return id
}

// readID reads a cell as an id.
func readID(rows *table.Rows, column int) string { return plainID(rows.Text(column)) }

// spelledNumber matches 7.0, and the 1e+05 that R and spreadsheets write. It
// leaves out 7.000, which may be 7000, and 1E5, which may be a name.
var spelledNumber = regexp.MustCompile(`^\d+(?:[.,]00?|(?:[.,]\d+)?[eE]\+\d+)?$`)

// plainID turns other spellings of a whole number into digits.
func plainID(id string) string {
	if isDigits(id) {
		return id
	}
	if narrow := width.Narrow.String(id); isDigits(narrow) {
		return narrow
	} else if spelledNumber.MatchString(narrow) {
		value, err := strconv.ParseFloat(strings.Replace(narrow, ",", ".", 1), 64)
		if err == nil && value == math.Trunc(value) && value < 1<<53 {
			return table.Number(value)
		}
	}
	return id
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
