// Package workbook writes a timetable as an Excel workbook that is ready to
// print: a list of contents, a sheet for each line, and the stations' departures.
package workbook

import (
	"errors"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"heur/internal/labels"
	"heur/internal/output/trips"
)

// trainsAbreast is how many trains fit across a page. More go on in another block.
const trainsAbreast = 12

// Timetable is what a workbook shows.
type Timetable struct {
	Name   string
	Trips  []trips.Trip
	Clock  trips.Clock
	Labels *labels.Labels
	// Notes stand under the title of the contents.
	Notes []string
}

// Write writes the workbook. Names are stored as text, and never as formulas or numbers.
func Write(w io.Writer, t Timetable) (err error) {
	t.Clock = t.Clock.Hourly()
	sheets := append(t.lineSheets(), t.stationSheet())
	sheets = slices.Insert(sheets, 0, t.contents(sheets))
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := fill(file, sheets); err != nil {
		return err
	}
	return file.Write(w)
}

func (t Timetable) stopName(stop string) string {
	return trips.Named("Stop", t.Labels.StationName(stop))
}

// contents also gives each sheet its name.
func (t Timetable) contents(others []*sheet) *sheet {
	contents, stations := &sheet{name: "Contents", title: t.Name}, others[len(others)-1]
	names := newNames(contents.name, stations.name)
	contents.notes = append([]string{t.Clock.Key()}, t.Notes...)
	rows := []row{{{text: "Sheet", look: heading}, {text: "Timetables", look: heading}}}
	for _, s := range others {
		if s != stations {
			s.name = names.take(s.title)
		}
		for _, part := range s.parts {
			rows = append(rows, row{{s.name, link}, {part, name}})
		}
	}
	contents.blocks = []block{{rows: rows}}
	return contents
}

func (t Timetable) lineSheets() []*sheet {
	var sheets []*sheet
	tables := trips.Tables(t.Trips, t.Clock)
	for i := range tables {
		table := &tables[i]
		title := table.Title(t.stopName)
		if i == 0 || table.Route != tables[i-1].Route {
			colour := t.Labels.Lines[table.Columns[0].Line].Colour
			sheets = append(sheets, &sheet{title: trips.Named("Line", table.Route), notes: []string{t.Clock.Key()}, colour: colour})
		}
		s := sheets[len(sheets)-1]
		s.parts = append(s.parts, title)
		for from := 0; from < len(table.Columns); from += trainsAbreast {
			b, marked := t.trains(table, from, min(from+trainsAbreast, len(table.Columns)))
			b.title = title
			if from > 0 {
				b.title += ", continued"
			}
			if marked && !slices.Contains(s.notes, trips.Marks) {
				s.notes = append(s.notes, trips.Marks)
			}
			s.blocks = append(s.blocks, b)
		}
	}
	return sheets
}

// trains returns some of a table's columns, and whether they have marks.
func (t Timetable) trains(table *trips.Table, from, to int) (b block, marked bool) {
	for i, r := range table.Rows {
		cells := row{{look: name}, {text: r.Label(), look: aside}}
		if !r.Second {
			cells[0].text = t.stopName(r.Stop)
		}
		for j := from; j < to; j++ {
			text := table.Cell(i, j)
			cells, marked = append(cells, cell{text, minute}), marked || trips.Marked(text)
		}
		b.rows = append(b.rows, cells)
	}
	return b, marked
}

func (t Timetable) stationSheet() *sheet {
	s := &sheet{name: "Departures", title: "Departures", parts: []string{"The departures from each station"}, notes: []string{t.Clock.Key()}}
	for _, board := range trips.Boards(t.Trips, t.Clock) {
		b := block{title: t.stopName(board.Stop), rows: []row{{{"Line", heading}, {"To", heading}, {"Next stop", heading}, {"Departs", heading}}}}
		for _, service := range board.Services {
			names := row{{service.Name(), name}, {t.stopName(service.To), name}, {t.stopName(service.Next), name}}
			for times := range slices.Chunk(service.Minutes(t.Clock), trainsAbreast) {
				cells := slices.Clone(names)
				for _, time := range times {
					cells = append(cells, cell{time, minute})
				}
				b.rows = append(b.rows, cells)
			}
		}
		b.fillOut()
		s.blocks = append(s.blocks, b)
	}
	slices.SortStableFunc(s.blocks, func(a, b block) int { return trips.CompareNames(a.title, b.title) })
	return s
}
