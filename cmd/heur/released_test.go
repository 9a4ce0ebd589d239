package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// releasedFigures are those that a stored timetable keeps in every later release.
type releasedFigures struct {
	Valid            bool            `json:"valid"`
	Cost             float64         `json:"cost"`
	WeightedSlack    float64         `json:"weighted_slack"`
	WeightedDuration float64         `json:"weighted_duration"`
	Vehicles         int             `json:"vehicles"`
	MeanWait         float64         `json:"mean_wait"`
	Running          float64         `json:"running"`
	Stopping         float64         `json:"stopping"`
	Turning          float64         `json:"turning"`
	Departures       json.RawMessage `json:"departures"`
}

// TestReleasedResultsKeepOpening runs on testdata/released/COMMIT/*. Each folder has a scenario,
// the result folder that the release wrote for it, and what its "check --json" said of the timetable.
func TestReleasedResultsKeepOpening(t *testing.T) {
	folders, err := filepath.Glob("testdata/released/*/*")
	if err != nil || len(folders) == 0 {
		t.Fatalf("no stored results: %v", err)
	}
	for _, folder := range folders {
		stored, err := os.ReadFile(filepath.Join(folder, "check.json"))
		if err != nil {
			t.Fatal(err)
		}
		want, scenario := figuresOf(t, stored), filepath.Join(folder, "scenario")
		for _, name := range []string{"timetable.csv", "tensions.csv", "departures.csv"} {
			t.Run(filepath.Base(folder)+"/"+name, func(t *testing.T) {
				t.Parallel()
				file := filepath.Join(t.TempDir(), name) // on its own, as if sent to a colleague
				content, err := os.ReadFile(filepath.Join(folder, "result", name))
				if err == nil {
					err = os.WriteFile(file, content, 0o666)
				}
				if err != nil {
					t.Fatal(err)
				}
				got := figuresOf(t, heur(t, "check", scenario, file, "--json"))
				if name == "tensions.csv" { // durations leave the clock's zero open
					got.Departures = want.Departures
				}
				if got.String() != want.String() {
					t.Errorf("check gives\n%s\nwant\n%s", got, want)
				}

				out := filepath.Join(t.TempDir(), "result")
				if err := os.CopyFS(out, os.DirFS(filepath.Join(folder, "result"))); err != nil {
					t.Fatal(err)
				}
				summary := heur(t, "run", scenario, "--start", file, "--iterations", "1", "--workers", "1", "--out", out, "--json")
				if got := figuresOf(t, summary); got.Cost > want.Cost || bytes.Contains(summary, []byte("is not valid")) {
					t.Errorf("a run from a cost of %g gives\n%s", want.Cost, summary)
				}
			})
		}
	}
}

// TestOnlyTheReleasedIDsAreAccepted uses a result of which some activities have been retired, and to which some have been added.
func TestOnlyTheReleasedIDsAreAccepted(t *testing.T) {
	const folder = "testdata/released/5e4f83c/busy-track"
	for _, name := range []string{"timetable.csv", "tensions.csv"} {
		stored, err := os.ReadFile(filepath.Join(folder, "result", name))
		if err != nil {
			t.Fatal(err)
		}
		rows := strings.SplitAfter(string(stored), "\n")
		for damage, c := range map[string]struct {
			content string
			status  int
		}{
			"a row less":    {strings.Replace(string(stored), rows[1], "", 1), 2},
			"a row more":    {fmt.Sprintf("%s%d; 0\n", stored, len(rows)-1), 2},
			"another value": {strings.Replace(string(stored), rows[1], "1; 44\n", 1), 1},
		} {
			file := filepath.Join(t.TempDir(), name)
			if err := os.WriteFile(file, []byte(c.content), 0o666); err != nil {
				t.Fatal(err)
			}
			command := exec.CommandContext(t.Context(), "heur", "check", filepath.Join(folder, "scenario"), file)
			if out, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != c.status {
				t.Errorf("%s with %s: %v, want status %d\n%s", name, damage, command.ProcessState, c.status, out)
			}
		}
	}
}

func (f releasedFigures) String() string {
	text, _ := json.Marshal(f) // it was read from JSON
	return string(text)
}

func figuresOf(t *testing.T, text []byte) (f releasedFigures) {
	t.Helper()
	if err := json.Unmarshal(text, &f); err != nil {
		t.Fatal(err)
	}
	return f
}

// heur runs the command, which must succeed, and returns its standard output.
func heur(t *testing.T, args ...string) []byte {
	t.Helper()
	var messages bytes.Buffer
	command := exec.CommandContext(t.Context(), "heur", args...)
	command.Stderr = &messages
	out, err := command.Output()
	if err != nil {
		t.Fatalf("heur %q: %v\n%s%s", args, err, out, &messages)
	}
	return out
}
