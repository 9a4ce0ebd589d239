package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
)

func TestSweepPage(t *testing.T) {
	wantInOrder(t, sweepPage(t, grid(3, plain)),
		"8 of 9 variants solved.", "Weighted slack is lowest for “turnaround = 4, buffer = 0s”.", "20,000 – 21,900", "3 seeds",
		"<h2>Comparison", `href="./metro/report.html"`, "baseline", "infeasible", "two requirements conflict",
		"<h2>Vehicles against waiting",
		"<h2>Effect of turnaround", "buffer = 30s", "Weighted slack against turnaround", "Vehicles against turnaround", "Mean wait against turnaround",
		"<h2>Effect of buffer", "Weighted slack against buffer")
}

func TestChangeAgainstBaseline(t *testing.T) {
	c := newComparison(grid(3, plain))
	slack, wait := c.Measures[0], c.Measures[2]
	for _, test := range []struct {
		row  int
		m    Measure
		want cell
	}{
		{0, slack, cell{Text: "20,000"}},
		{3, slack, cell{Text: "20,900", Change: "+900 (+4.5%)", ChangeTone: bad}},
		{3, wait, cell{Text: "5.5", Change: "−0.5 (−8.3%)", ChangeTone: good, Detail: "5.5 – 5.9"}},
		{1, wait, cell{Text: "6.33", Change: "≈ +0.33 (+5.6%)", ChangeTone: neutral, Detail: "6.33 – 6.73"}},
	} {
		test.want.Numeric = true
		if got := c.valueCell(c.Rows[test.row], test.m); got != test.want {
			t.Errorf("row %d, %s: got %+v, want %+v", test.row, test.m.Key, got, test.want)
		}
	}
}

func TestPositionsOfSettings(t *testing.T) {
	for settings, want := range map[string][]float64{"6 3 4": {6, 3, 4}, "1000 0 10 100": {3, 0, 1, 2}, "5 2:30 1": {0, 1, 2}} {
		if got, _ := positions(strings.Fields(settings)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", settings, got, want)
		}
	}
}

func TestKeysAreShortenedOnlyIfThatIsUnambiguous(t *testing.T) {
	c := comparison{Sweep: Sweep{Keys: []string{"vehicles.price", "lines.A.dwell", "lines.B.dwell"}}}
	if got, want := c.name(Row{Settings: []string{"9", "1", "2"}}), "price = 9, lines.A.dwell = 1, lines.B.dwell = 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLinkStaysARelativePath(t *testing.T) {
	got := comparison{}.nameCell(Row{Report: "run:2:30 #1?/report.html"}).Link
	if want := "./run:2:30%20%231%3F/report.html"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEfficientOutcomes(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		figure := rapid.Map(rapid.IntRange(0, 4), func(n int) Value { return Value{Best: float64(n)} })
		rows := rapid.SliceOf(rapid.Custom(func(t *rapid.T) Row {
			return Row{Values: map[string]Value{"v": figure.Draw(t, "v"), "w": figure.Draw(t, "w")}}
		})).Draw(t, "rows")
		placed := 0
		for _, o := range outcomes(rows, "v", "w") {
			beaten := slices.ContainsFunc(rows, func(row Row) bool {
				v, w := row.Values["v"].Best, row.Values["w"].Best
				return v <= o.vehicles && w <= o.waiting.Best && v+w < o.vehicles+o.waiting.Best
			})
			if placed += len(o.rows); o.efficient == beaten {
				t.Fatalf("%+v: beaten is %v", o, beaten)
			}
		}
		if placed != len(rows) {
			t.Fatalf("%d of %d rows placed", placed, len(rows))
		}
	})
}

func TestAnySweepGivesASoundPage(t *testing.T) {
	testnet.Check(t, func(r *rapid.T) {
		s := grid(2, plain)
		s.Keys, s.Rows = s.Keys[:rapid.IntRange(0, 2).Draw(r, "keys")], nil
		setting := rapid.SampledFrom([]string{"1", "1.0", "-2", "true", "nan", "1e999", ""})
		for i := range rapid.IntRange(0, 5).Draw(r, "rows") {
			row := Row{Name: fmt.Sprint("metro ", i), Status: Optimal, Settings: rapid.SliceOfN(setting, 0, 2).Draw(r, "settings"), Values: map[string]Value{}}
			for _, m := range s.Measures {
				if rapid.Bool().Draw(r, "known") {
					row.Values[m.Key] = Value{Best: rapid.SampledFrom([]float64{0, -3, 0.5, 1e20}).Draw(r, "value")}
				}
			}
			s.Rows = append(s.Rows, row)
		}
		if found := notANumber.FindString(sweepPage(t, s)); found != "" {
			r.Fatalf("the page shows %s", found)
		}
	})
}
