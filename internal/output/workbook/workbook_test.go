package workbook

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"heur/internal/labels"
	"heur/internal/output/trips"
)

func shuttle(route, from, to string, start, period int) trips.Trip {
	return trips.Trip{Line: route, Route: route, Direction: ">", Period: period, Calls: []trips.Call{
		{Stop: from, Arrives: start, Departs: start, Board: true},
		{Stop: to, Arrives: start + 9, Departs: start + 9, Alight: true},
	}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func reopened(t *testing.T, clock trips.Clock, all ...trips.Trip) *excelize.File {
	t.Helper()
	var content bytes.Buffer
	if err := Write(&content, Timetable{Name: "town", Trips: all, Clock: clock, Labels: &labels.Labels{}, Notes: []string{"Demand is assumed."}}); err != nil {
		t.Fatal(err)
	}
	return must(excelize.OpenReader(&content))
}

func wantRows(t *testing.T, file *excelize.File, sheet string, want ...string) {
	t.Helper()
	var rows []string
	for _, cells := range must(file.GetRows(sheet)) {
		rows = append(rows, strings.Join(cells, ";"))
	}
	for _, row := range want {
		if !slices.Contains(rows, row) {
			t.Errorf("sheet %s lacks %q: it has %q", sheet, row, rows)
		}
	}
}

func TestSheets(t *testing.T) {
	file := reopened(t, trips.Clock{Period: 60, UnitsPerMinute: 2}, shuttle("S1", "=1+1", "0.50", 14, 60))
	wantRows(t, file, "Contents", "Demand is assumed.", "S1;S1 to 0.50")
	wantRows(t, file, "S1", "=1+1;dep;07;37", "0.50;arr;11′30″;41′30″")
	wantRows(t, file, "Departures", "=1+1", "S1;0.50;0.50;07;37")
	row := slices.IndexFunc(must(file.GetRows("S1")), func(cells []string) bool { return slices.Contains(cells, "dep") })
	if kind := must(file.GetCellType("S1", firstCell(row))); kind != excelize.CellTypeInlineString || must(file.GetCellFormula("S1", firstCell(row))) != "" {
		t.Errorf("a name is stored as type %v", kind)
	}
	if layout := must(file.GetPageLayout("S1")); *layout.FitToWidth != 1 || !*must(file.GetSheetProps("S1")).FitToPage {
		t.Error("the sheet does not print one page wide")
	}
}

func TestManyTrainsGoOnInAnotherBlock(t *testing.T) {
	file := reopened(t, trips.Clock{Period: 60, UnitsPerMinute: 1}, shuttle("M", "A", "B", 0, 4))
	wantRows(t, file, "M", "M to B, continued", "A;dep;48;52;56")
}

func TestSheetNamesAreLegalAndDistinct(t *testing.T) {
	var all []trips.Trip
	long := strings.Repeat("🚋", 20)
	for _, route := range []string{"a/b", "A:B", "'", "contents", "Departures", "history", "it's", "tab\t\x00", long + "1", long + "2"} {
		all = append(all, shuttle(route, "A", "B", 0, 60))
	}
	got := reopened(t, trips.Clock{Period: 60, UnitsPerMinute: 1}, all...).GetSheetList()
	want := []string{"Contents", "Line", "a-b", "A-B (2)", "contents (2)", "Departures (2)", "history (2)", "it's", "tab--", long[:60], long[:52] + " (2)", "Departures"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
