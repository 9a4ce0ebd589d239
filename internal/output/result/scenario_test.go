package result

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"heur/internal/input"
	"heur/internal/output/report"
	"heur/internal/scenario/exchange"
	"heur/portfolio"
	"heur/tension"
)

func TestCostNamesPricesOnlyIfThereAreAny(t *testing.T) {
	const shuttle = "version: 1\nperiod: 60\ndemand: trips.csv\nlines:\n  L: {stops: stops.csv, turnaround: 5}\n"
	for want, more := range map[string]string{"Cost": "", "Cost with prices": "vehicles: {price: 100}\n"} {
		dir := t.TempDir()
		for name, content := range map[string]string{
			"scenario.yaml": shuttle + more, "stops.csv": "station,run\nA,\nB,10\n", "trips.csv": "origin,destination,passengers\nA,B,10\n",
		} {
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
		}
		in, err := input.Load(dir, input.Options{})
		must(t, err)
		found, err := portfolio.Solve(t.Context(), in.Network, portfolio.Options{Iterations: 1, Workers: 1})
		must(t, err)
		figures, err := Measure(in, found.Timetable)
		must(t, err)
		if list := figures.list(); !slices.ContainsFunc(list, func(f report.Figure) bool { return f.Label == want && f.Value == figures.Cost }) {
			t.Errorf("the figures %v lack %q", list, want)
		}
	}
}

func TestReportSaysWhereTheImportsFilesAre(t *testing.T) {
	job := twoTrains(t)
	job.Input.Imported = &exchange.Folder{Summary: []string{"fit.csv has every route."}, Files: []exchange.File{{Name: "fit.csv", Content: []byte("route\n")}}}
	write(t, job, &portfolio.Result{Status: portfolio.Feasible, Timetable: tension.Timetable{20, 30, 50, 0}})
	wantInFile(t, job, ReportFile, "fit.csv has every route.", "in the folder scenario/")
	wantInFile(t, job, "scenario/fit.csv", "route")
}
