package scenarios

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/describe"
	"heur/portfolio"
)

func compiled(t *testing.T, path string) *compile.Plan {
	t.Helper()
	doc, err := yamldoc.LoadFS(table.Disk, path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := compile.Compile(doc)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(t *testing.T, p *compile.Plan, iterations int) *describe.Outcome {
	t.Helper()
	found, err := portfolio.Solve(t.Context(), p.Network, portfolio.Options{Iterations: iterations, Workers: 1, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if found.Timetable == nil || !p.Network.Check(found.Timetable).Valid() {
		t.Fatalf("no valid timetable: the status is %s", found.Status)
	}
	return p.Evaluate(found.Timetable)
}

func chose(o *describe.Outcome, text string) bool {
	return slices.ContainsFunc(o.Choices, func(c describe.Choice) bool { return strings.Contains(c.Text, text) })
}

func TestExamples(t *testing.T) {
	shows := map[string]func(*describe.Outcome) bool{
		"turnarounds/fixed":    func(o *describe.Outcome) bool { return o.Vehicles == 4 && len(o.Circulations) == 2 },
		"turnarounds/flexible": func(o *describe.Outcome) bool { return o.Vehicles == 3 && len(o.Circulations) == 1 },
		"triangle/free":        func(o *describe.Outcome) bool { return o.WeightedSlack == 120 && o.Changes == 6 },
		"triangle/symmetric":   func(o *describe.Outcome) bool { return o.WeightedSlack == 180 },
		"metro":                func(o *describe.Outcome) bool { return len(o.Circulations) == 9 && o.TopMeanWait < o.MeanWait },
		"coupling":             func(o *describe.Outcome) bool { return len(o.Circulations) == 1 },
		"hubs":                 func(o *describe.Outcome) bool { return len(o.GivenUp) > 0 },
		"investment":           func(o *describe.Outcome) bool { return chose(o, "is built") },
		"matching":             func(o *describe.Outcome) bool { return len(o.Choices) == 4 && len(o.Circulations) == 2 },
		"town":                 func(o *describe.Outcome) bool { return o.Vehicles <= 11 && o.Flows != nil && o.Changes > 0 },
		"today":                func(o *describe.Outcome) bool { return o.Vehicles <= 6 },
	}
	for name := range shows {
		if !slices.Contains(Names(), name) {
			t.Errorf("there is no example %s", name)
		}
	}
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			if err := Copy(name, dir); err != nil {
				t.Fatal(err)
			}
			p := compiled(t, dir)
			if p.Warnings != nil {
				t.Errorf("warnings: %q", p.Warnings)
			}
			if o := solve(t, p, 20); shows[name] != nil && !shows[name](o) {
				o.Loads = nil
				t.Errorf("the outcome is not what the example is meant to show: %+v", o)
			}
		})
	}
}

func TestTheTownsTimetableOfTodayIsValid(t *testing.T) {
	p := compiled(t, "town")
	if today := p.Labels.Today; !today.Complete || !p.Network.Check(today.Times).Valid() {
		t.Errorf("complete: %v, verdict: %+v", today.Complete, p.Network.Check(today.Times))
	}
}

func TestCopyReplacesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "today.csv"), []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := Copy("today", dir); err == nil || !strings.Contains(err.Error(), "already there") {
		t.Errorf("got %v", err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder now has %d files", len(entries))
	}
}
