package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"heur/internal/output/trips"
)

// The most that a page lists. The workbook has all.
const (
	maxTimetableCells  = 40_000
	maxTimetableTrains = 30 // in one table
	maxDepartures      = 20_000
	maxBoards          = 1000
)

// Beyond these numbers, each line or station is folded away behind its name.
const (
	maxOpenLines  = 8
	maxOpenBoards = 18
)

const seeWorkbook = "timetables.xlsx has them all."

// sheet is a table of times, with a name at the head of each row.
type sheet struct {
	Rows []sheetRow
}

type sheetRow struct {
	Name, Label string
	// Joined rows have no rule above them.
	Joined bool
	Cells  []string
}

func (s *service) timetables() section {
	clock := s.clock.Hourly()
	out := section{ID: "timetables", Title: "Line timetables"}
	tables, cells, marked := trips.Tables(s.trips, clock), 0, false
	colours := s.colours(trips.Routes(s.trips))
	for i := range tables {
		t := &tables[i]
		if i == 0 || t.Route != tables[i-1].Route {
			if cells > maxTimetableCells {
				break
			}
			out.Folds = append(out.Folds, fold{Title: lineName(t.Route), Colour: colours[t.Route]})
		}
		c := s.timetable(t)
		c.Colour = colours[t.Route]
		for _, row := range c.Sheet.Rows {
			cells += len(row.Cells) + 3
			marked = marked || slices.ContainsFunc(row.Cells, trips.Marked)
		}
		last := &out.Folds[len(out.Folds)-1]
		last.Cards = append(last.Cards, c)
	}
	out.Lead = clock.Key()
	if marked {
		out.Lead += " " + trips.Marks
	}
	if routes := len(slices.CompactFunc(tables, func(a, b trips.Table) bool { return a.Route == b.Route })); len(out.Folds) < routes {
		out.Lead += fmt.Sprintf(" These are the first %s of %s; %s", format(len(out.Folds)), count(routes, "line"), seeWorkbook)
	}
	return out.openUpTo(maxOpenLines)
}

func (s *service) timetable(t *trips.Table) card {
	c := card{Title: shorten(t.Title(s.stopName), maxSentence), Size: half, Sheet: &sheet{}}
	trains, width := min(len(t.Columns), maxTimetableTrains), 0
	for i, r := range t.Rows {
		row := sheetRow{Label: r.Label(), Joined: r.Second, Cells: make([]string, trains)}
		if !r.Second {
			row.Name = s.stopName(r.Stop)
		}
		for j := range row.Cells {
			row.Cells[j] = t.Cell(i, j)
			width = max(width, len([]rune(row.Cells[j])))
		}
		c.Sheet.Rows = append(c.Sheet.Rows, row)
	}
	if trains*(width+2) > 32 {
		c.Size = full
	}
	if trains < len(t.Columns) {
		c.Caption = fmt.Sprintf("The first %d of %s; %s", trains, count(len(t.Columns), "train"), seeWorkbook)
	}
	return c
}

func (s *service) departures() section {
	clock := s.clock.Hourly()
	out := section{ID: "departures", Title: "Station departures", Lead: clock.Key()}
	boards := trips.Boards(s.trips, clock)
	slices.SortStableFunc(boards, func(a, b trips.Board) int { return cmp.Compare(len(b.Services), len(a.Services)) })
	listed := 0
	for _, board := range first(boards, maxBoards) {
		if listed > maxDepartures {
			break
		}
		for _, service := range board.Services {
			listed += min(len(service.Times), maxTimetableTrains) + 3
		}
		out.Folds = append(out.Folds, fold{Title: s.stopName(board.Stop), Cards: []card{s.board(board, clock)}})
	}
	slices.SortStableFunc(out.Folds, func(a, b fold) int { return trips.CompareNames(a.Title, b.Title) })
	if len(out.Folds) < len(boards) {
		out.Lead += fmt.Sprintf(" These are the busiest %s of %s; %s", format(len(out.Folds)), count(len(boards), "station"), seeWorkbook)
	}
	return out.openUpTo(maxOpenBoards)
}

func (s *service) board(b trips.Board, clock trips.Clock) card {
	c := card{Title: s.stopName(b.Stop), Size: half, Board: &board{}}
	for _, service := range b.Services {
		times := service.Minutes(clock)
		if len(times) > maxTimetableTrains {
			times = append(times[:maxTimetableTrains], "…")
			c.Caption = "Not all times are listed; " + seeWorkbook
		}
		c.Board.Rows = append(c.Board.Rows, boardRow{shorten(service.Name(), maxName), s.stopName(service.To), s.stopName(service.Next), strings.Join(times, " ")})
	}
	return c
}

// board is a table of a station's departures.
type board struct{ Rows []boardRow }

type boardRow struct{ Line, To, Next, Times string }
