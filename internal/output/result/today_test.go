package result

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"heur/internal/input"
	"heur/internal/labels"
	"heur/portfolio"
	"heur/tension"
)

// twoTrains run from A to B in 10 minutes, today at 0 and 20. One of the 10 passengers wants to go back.
func twoTrains(t *testing.T) Job {
	n := &tension.Network{Period: 60, Demand: &tension.Demand{
		Trips: []tension.Trip{{From: "A", To: "B", Passengers: 9}, {From: "B", To: "A", Passengers: 1}}, Journeys: &tension.Journeys{},
	}}
	for k, id := range []string{"1", "2"} {
		n.Events = append(n.Events,
			tension.Event{ID: "d" + id, Kind: tension.Departure, Stop: "A", Line: "L", Direction: ">", Repetition: k + 1},
			tension.Event{ID: "a" + id, Kind: tension.Arrival, Stop: "B", Line: "L", Direction: ">", Repetition: k + 1})
		n.Activities = append(n.Activities, tension.Activity{ID: id, Kind: tension.Drive, Tail: 2 * k, Head: 2*k + 1, Lower: 10, Upper: 10})
	}
	today := &labels.Today{Times: tension.Timetable{0, 10, 20, 30}, Known: []bool{true, true, true, true}, Complete: true}
	return Job{Dir: t.TempDir(), Input: &input.Input{Name: "two", Network: n, Labels: labels.Labels{Today: today, DemandAssumed: true}}}
}

func wantInFile(t *testing.T, job Job, name string, texts ...string) {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(job.Dir, name))
	must(t, err)
	for _, text := range texts {
		if !strings.Contains(string(content), text) {
			t.Errorf("%s lacks %q: it has %.2000s", name, text, content)
		}
	}
}

func TestResultAgainstToday(t *testing.T) {
	job := twoTrains(t)
	summary := write(t, job, &portfolio.Result{Status: portfolio.Feasible, Timetable: tension.Timetable{20, 30, 50, 0}})
	// Gaps of 30 give a mean wait of 14.5, and gaps of 20 and 40 one of (190 + 780) / 60.
	if *summary.MeanJourney != 24.5 || Rounded(*summary.Today.MeanJourney) != "26.167" || !summary.Today.Valid || *summary.UnroutedPassengers != 1 {
		t.Errorf("the figures are %+v, and today's %+v", summary.Figures, summary.Today.Figures)
	}
	wantInFile(t, job, MovesFile, "shift\nL,B,2,A,departure,0,50,-10\nL,B,2,B,arrival,10,0,-10\n")
	wantInFile(t, job, ReportFile, "Demand is assumed", "1 of 10, between 1 pair of stations, such as from B to A", "Journeys that gain most")
	wantInFile(t, job, SummaryFile, `"demand_assumed": true`, WorkbookFile)
	var text strings.Builder
	summary.WriteText(&text)
	if !strings.Contains(text.String(), "(today 26.167)") || !strings.Contains(text.String(), "Demand is assumed") {
		t.Errorf("the text is %s", text.String())
	}
}

func TestSearchStartsFromToday(t *testing.T) {
	job := twoTrains(t)
	job.Search.Iterations = 1
	_, _, err := Solve(t.Context(), job)
	must(t, err)
	wantInFile(t, job, progressFile, "method,mean_journey\n", ",235.5,start,26.1666")
}

func TestTodayThatNoLongerFits(t *testing.T) {
	job := twoTrains(t)
	job.Search.Iterations = 1
	job.Input.Network.Activities[0].Lower, job.Input.Network.Activities[0].Upper = 12, 12
	summary, _, err := Solve(t.Context(), job)
	must(t, err)
	if today := summary.Today; today.Valid || today.Figures != nil || today.Violations == nil || summary.Figures == nil || summary.Warnings != nil {
		t.Errorf("today is %+v, with the warnings %q", today, summary.Warnings)
	}
}

func TestOnlyTheUsersStartIsWarnedOf(t *testing.T) {
	in := twoTrains(t).Input
	in.Network.Activities[0].Lower, in.Network.Activities[0].Upper = 12, 12
	found, err := Search(t.Context(), in, portfolio.Options{Iterations: 2, Workers: 1, Starts: []tension.Timetable{{0, 5, 20, 25}}})
	must(t, err)
	if len(found.Warnings) != 1 || !strings.HasPrefix(found.Warnings[0], "the start timetable is not valid (activities outside their bounds: 2)") {
		t.Errorf("the warnings are %q", found.Warnings)
	}
}
