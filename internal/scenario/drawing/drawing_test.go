package drawing

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"heur/internal/files/netzgrafik"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/exchange"
	"heur/internal/testnet"
	"heur/portfolio"
	"heur/tension"
)

var sketches = flag.Int("sketches", 40, "how many random drawings to try")

func importText(content []byte, options exchange.Options) (*exchange.Folder, error) {
	d, err := netzgrafik.Parse("drawn.json", content)
	if err != nil {
		return nil, err
	}
	return importDrawing("drawn.json", d, options)
}

func compileFolder(folder *exchange.Folder) (*compile.Plan, error) {
	document, err := yamldoc.LoadFS(folder.At("imported"), exchange.FileName("imported"))
	if err != nil {
		return nil, err
	}
	return compile.Compile(document)
}

func load(t *testing.T, content []byte, options exchange.Options) *compile.Plan {
	t.Helper()
	folder, err := importText(content, options)
	if err != nil {
		t.Fatal(err)
	}
	p, err := compileFolder(folder)
	if err != nil {
		t.Fatal(err)
	}
	checkToday(t, p, content)
	today := p.Evaluate(p.Labels.Today.Times)
	if !strings.HasSuffix(folder.Summary[0], " "+exchange.Count(today.Vehicles, "vehicle")+".") {
		t.Errorf("today has %d vehicles, but the summary is %q", today.Vehicles, folder.Summary[0])
	}
	return p
}

// checkToday wants today's timetable to be valid, and to go back into the file without changing a byte.
func checkToday(t *testing.T, p *compile.Plan, content []byte) {
	t.Helper()
	today := p.Labels.Today
	if verdict := p.Network.Check(today.Times); !today.Complete || !verdict.Valid() {
		for _, a := range verdict.Activities {
			t.Log(p.Labels.Requirements[a])
		}
		t.Fatalf("today's timetable is not whole and valid: %+v", verdict)
	}
	written, warnings := write(t, content, p, today.Times)
	if !bytes.Equal(written, content) || warnings != nil {
		t.Fatalf("today's times change the file, with the warnings %q", warnings)
	}
}

func write(t *testing.T, source []byte, p *compile.Plan, times tension.Timetable) ([]byte, []string) {
	t.Helper()
	written, warnings, err := export(exchange.File{Name: "drawn.json", Content: source}, p, times)
	if err != nil {
		t.Fatal(err)
	}
	return written, warnings
}

var mayChange = regexp.MustCompile(`("time"|"consecutiveTime"|"frequencyId"): [\d.]+`)

// thereAndBack improves a drawing, checks the file that is written, and reports whether that differs.
func thereAndBack(t *testing.T, content []byte, unlock bool) bool {
	t.Helper()
	p := load(t, content, exchange.Options{Unlock: unlock})
	result, err := portfolio.Solve(t.Context(), p.Network, portfolio.Options{Iterations: 6, Workers: 1, Starts: []tension.Timetable{p.Labels.Today.Times}})
	if err != nil {
		t.Fatal(err)
	}
	written, warnings := write(t, content, p, result.Timetable)
	for _, warning := range warnings {
		if !unlock || !strings.Contains(warning, "locked time") {
			t.Error(warning)
		}
	}
	if !bytes.Equal(mayChange.ReplaceAll(written, []byte("$1")), mayChange.ReplaceAll(content, []byte("$1"))) {
		t.Error("more than the times has changed")
	}
	checkRules(t, content, written, !unlock)
	again := load(t, written, exchange.Options{})
	today, reported, drawn := p.Evaluate(p.Labels.Today.Times), p.Evaluate(result.Timetable), again.Evaluate(again.Labels.Today.Times)
	sameSteps := again.Labels.UnitsPerMinute == p.Labels.UnitsPerMinute // passengers set out at each step
	if sameSteps && math.Abs(drawn.Cost-reported.Cost) > 1e-6 || drawn.Vehicles != reported.Vehicles {
		t.Errorf("reported %v and %d vehicles, but drew %v and %d", reported.Cost, reported.Vehicles, drawn.Cost, drawn.Vehicles)
	}
	if reported.Cost > today.Cost || reported.Vehicles > today.Vehicles {
		t.Errorf("%v and %d vehicles are worse than today's %v and %d", reported.Cost, reported.Vehicles, today.Cost, today.Vehicles)
	}
	return !bytes.Equal(written, content)
}

func TestRandomDrawingsGoThereAndBack(t *testing.T) {
	moved := 0
	try := func(seed uint64) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { moved += exchange.Bit(thereAndBack(t, sketch(seed).encode(), seed%2 == 0)) })
	}
	for seed := range uint64(*sketches) {
		try(seed)
	}
	try(145) // a frequent one-way train with a lock on a time that it does not use
	if moved < *sketches/2 {
		t.Errorf("only %d drawings were changed", moved)
	}
}

func TestRealDrawingsGoThereAndBack(t *testing.T) {
	for name, facts := range map[string][]string{
		"swiss":             {"23 lines and 51 stations", "310 locked times", "35 stops shorter", "2 runs at odds"},
		"olten-luzern":      {"15 lines and 9 stations", "3 stops shorter"},
		"luzern-old-format": {"16 lines and 29 stations"},
		"one-way":           {"12 lines and 20 stations"},
	} {
		t.Run(name, func(t *testing.T) {
			content, err := os.ReadFile(testnet.Shared(t, "data/netzgrafik/"+name+".json"))
			if err != nil {
				t.Fatal(err)
			}
			folder, err := importText(content, exchange.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, fact := range facts {
				if !strings.Contains(strings.Join(folder.Summary, "\n"), fact) {
					t.Errorf("%q lacks %q", folder.Summary, fact)
				}
			}
			thereAndBack(t, content, false)
			checkHours(t, content)
		})
	}
}

// checkHours compares the times along each train with those that the editor has saved.
func checkHours(t *testing.T, content []byte) {
	t.Helper()
	f := decode(t, content)
	d, err := netzgrafik.Parse("drawn.json", content)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range d.Routes {
		out, back := r.Times()
		times := slices.Concat(out, back)
		for i, e := range slices.Concat(r.Out, r.Back) {
			s := find(f.Sections, func(s *segment) bool { return s.ID == e.ID })
			if s.Source != e.Node.ID {
				s = new(*s)
				s.turnRound()
			}
			if got := float64(times[2*i]) / minute; got != s.SourceDeparture.Consecutive {
				t.Errorf("section %d is entered at %v, not %v", s.ID, got, s.SourceDeparture.Consecutive)
			}
		}
	}
}

func FuzzImport(f *testing.F) {
	for seed := range uint64(4) {
		content, _ := json.Marshal(sketch(seed))
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		folder, err := importText(content, exchange.Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "drawn.json:") {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		p, err := compileFolder(folder)
		if err != nil && strings.Contains(err.Error(), "limit") {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		checkToday(t, p, find(folder.Files, func(f exchange.File) bool { return f.Name == sourceFile }).Content)
	})
}

func TestNamesThatATableRefusesGetBrackets(t *testing.T) {
	f := sketch(1)
	f.Nodes[0].Name, f.Nodes[1].Name, f.Nodes[2].Name = "Total", "#N/A", "#Arts"
	stations := load(t, f.encode(), exchange.Options{}).Labels.Stations
	for _, name := range []string{"(Total)", "(#N/A)", "#Arts"} {
		if _, found := stations[name]; !found {
			t.Errorf("%s is not among %v", name, stations)
		}
	}
}

func TestDemandTakesTheHeadingsThatAScenarioDoes(t *testing.T) {
	f, path := sketch(1), filepath.Join(t.TempDir(), "od.csv")
	f.Nodes[0].Name, f.Nodes[1].Name = "North", "South"
	if err := os.WriteFile(path, []byte("demand,to_stop_id,from_stop_id\n7,South,North\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	folder, err := importText(f.encode(), exchange.Options{Demand: path})
	if err != nil {
		t.Fatal(err)
	}
	got, _ := fs.ReadFile(folder.At("imported"), "imported/"+exchange.DemandFile)
	if want := "origin,destination,passengers\nNorth,South,7\n"; string(got) != want {
		t.Errorf("the table is %q, want %q", got, want)
	}
}
