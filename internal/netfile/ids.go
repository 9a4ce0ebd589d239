package netfile

import (
	"strings"

	"heur/internal/table"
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
func readID(rows *table.Rows, column int) string { return withoutDecimals(rows.Text(column)) }

// withoutDecimals turns 7.0 into 7. It leaves 7.000, which may be 7000.
func withoutDecimals(id string) string {
	if at := strings.IndexAny(id, ".,"); at > 0 && isDigits(id[:at]) && (id[at+1:] == "0" || id[at+1:] == "00") {
		return id[:at]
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
