package exchange

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"heur/internal/files/table"
)

// The tables of an imported scenario.
const (
	StationsFile = "stations.csv"
	TodayFile    = "today.csv"
	DemandFile   = "demand.csv"
)

// Page is the text of a scenario's file.
type Page struct{ strings.Builder }

// Linef writes a line.
func (p *Page) Linef(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

// Entry writes a named mapping on one line: see [Mapping].
func (p *Page) Entry(name string, keysAndValues ...string) {
	p.Linef("  %s: %s", Quote(name), Mapping(keysAndValues...))
}

// Mapping returns a YAML mapping of keys and values in turn. It leaves out the empty values.
func Mapping(keysAndValues ...string) string {
	var fields []string
	for pair := range slices.Chunk(keysAndValues, 2) {
		if pair[1] != "" {
			fields = append(fields, pair[0]+": "+pair[1])
		}
	}
	return "{" + strings.Join(fields, ", ") + "}"
}

// When returns the text if the condition holds, and otherwise nothing.
func When(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// Bit returns 1 if the condition holds, and otherwise 0.
func Bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Time writes seconds as a scenario's time: in minutes, if they are whole or halves.
func Time(seconds int) string {
	if seconds%30 == 0 {
		return table.Number(float64(seconds) / 60)
	}
	return strconv.Itoa(seconds) + "s"
}

// Some lists the first few of the items.
func Some(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// Count writes "1 trip" or "2 trips".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// AddTable adds a CSV file.
func (f *Folder) AddTable(name string, header []string, rows [][]string) {
	f.Add(name, table.Encode(header, slices.Values(rows)))
}

// AddStops adds the table of a line's stops, whose first row is the header. Of
// the columns after station, run and dwell it keeps only those that are used.
func (f *Folder) AddStops(name string, rows [][]string) {
	for column := len(rows[0]) - 1; column > 2; column-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			for i, row := range rows {
				rows[i] = slices.Delete(row, column, column+1)
			}
		}
	}
	f.AddTable(name, rows[0], rows[1:])
}

// AddToday adds today's timetable, from rows of line, towards, train, station, arrival and departure.
func (f *Folder) AddToday(rows [][]string) {
	f.AddTable(TodayFile, []string{"line", "towards", "train", "station", "arrival", "departure"}, rows)
}
