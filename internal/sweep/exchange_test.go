package sweep

import (
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/input"
	"heur/internal/labels"
	"heur/internal/output/report"
	"heur/internal/output/result"
	"heur/internal/testnet"
	"heur/portfolio"
	"heur/tension"
)

func plain(n *tension.Network) keyedInput {
	return withKeys(&input.Input{Network: n, Labels: labels.Labels{UnitsPerMinute: 1}})
}

// A relaxation, with its events in another order, takes each valid timetable of the stricter network.
func TestCarryIntoARelaxation(t *testing.T) {
	testnet.Check(t, func(r *rapid.T) {
		strict := testnet.Small(testnet.Features{Origin: true, OwnPeriods: true}).Draw(r, "network")
		for i := range strict.Events {
			strict.Events[i].ID = strconv.Itoa(i)
		}
		relaxed := &tension.Network{Period: strict.Period, Events: slices.Clone(strict.Events)}
		slices.Reverse(relaxed.Events)
		last := len(strict.Events) - 1
		for _, a := range strict.Activities {
			a.Tail, a.Head, a.Upper = last-a.Tail, last-a.Head, a.Upper+1
			relaxed.Activities = append(relaxed.Activities, a)
		}
		for times := range testnet.Timetables(strict) {
			want := slices.Clone(times)
			slices.Reverse(want)
			got := plain(relaxed).carry(t.Context(), plain(strict), times)
			if testnet.Valid(strict, times) && !slices.Equal(got, want) || got != nil && !testnet.Valid(relaxed, got) {
				r.Fatalf("%v became %v", times, got)
			}
		}
	})
}

func TestCarryByLabelsToAFinerResolutionWithAHelperEvent(t *testing.T) {
	departure := tension.Event{ID: "1", Kind: tension.Departure, Stop: "A", Line: "L"}
	arrival := tension.Event{ID: "2", Kind: tension.Arrival, Stop: "B", Line: "L"}
	coarse := &tension.Network{Period: 10, Events: []tension.Event{departure, arrival}}
	departure.ID, arrival.ID = "3", "1"
	fine := &tension.Network{
		Period: 20,
		Events: []tension.Event{arrival, {ID: "2", Kind: "helper"}, departure},
		Activities: []tension.Activity{
			{Tail: 2, Head: 1, Lower: 1, Upper: 6, Weight: 1},
			{Tail: 1, Head: 0, Lower: 2, Upper: 9, Weight: 5},
		},
	}
	got := withKeys(&input.Input{Network: fine, Format: input.Scenario}).carry(t.Context(), plain(coarse), tension.Timetable{1, 4})
	if want := (tension.Timetable{8, 6, 2}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// finishedEntry has two events, between which an activity may last up to upper, and does last duration.
func finishedEntry(t *testing.T, name string, upper, duration int, weight float64) *entry {
	e := &entry{variant: variant{name: name}, dir: filepath.Join(t.TempDir(), name), input: plain(&tension.Network{
		Period:     60,
		Events:     []tension.Event{{ID: "a"}, {ID: "b"}},
		Activities: []tension.Activity{{ID: "1", Head: 1, Upper: upper, Weight: weight}},
	})}
	r := record{Search: portfolio.Result{Status: portfolio.Unknown, StopReason: portfolio.TimeLimit}}
	if duration <= upper {
		r.Search.Status, r.Search.Timetable, r.Search.Objective = portfolio.Feasible, tension.Timetable{0, duration}, weight*float64(duration)
	}
	summary, err := e.rewrite(r)
	if err != nil || e.finish(r, summary) != nil {
		t.Fatal(err)
	}
	return e
}

func TestExchangeMendsUnluckyRuns(t *testing.T) {
	entries := []*entry{
		finishedEntry(t, "strict", 10, 0, 1),
		finishedEntry(t, "relaxed", 30, 25, 1),
		finishedEntry(t, "unsolved", 20, 50, 1),
		finishedEntry(t, "contrary", 30, 28, -1),
	}
	(&Sweep{options: Options{Iterations: 1, Workers: 2}}).exchange(t.Context(), entries)
	for i, want := range []struct {
		slack float64
		from  string
	}{{0, ""}, {0, "strict"}, {0, "strict"}, {-28, ""}} {
		e := entries[i]
		onDisk, err := result.ReadSummary(e.dir)
		if e.err != nil || err != nil || onDisk.Figures == nil || onDisk.WeightedSlack != want.slack || e.record.From != want.from {
			t.Errorf("%s: got %+v from %q; %v, %v", e.name, onDisk, e.record.From, e.err, err)
		}
	}
}

func TestChangesWithinTheSpreadAreMarked(t *testing.T) {
	row := func(name string, seeds ...float64) report.Row {
		var all []figures
		for _, seed := range seeds {
			all = append(all, figures{weightedSlack: seed})
		}
		return report.Row{Name: name, Values: values(all[0], all)}
	}
	c := &Comparison{Sweep: report.Sweep{Baseline: "base", Rows: []report.Row{
		row("base", 100, 104), row("close", 97, 97), row("clear", 90, 93), row("noisy", 110, 125),
	}}}
	c.markNoise()
	for i, want := range []string{"100 [100..104]", "97 (-3~)", "90 (-10) [90..93]", "110 (+10~) [110..125]"} {
		if got := c.textCell(c.Rows[i], report.Measure{Key: weightedSlack}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
