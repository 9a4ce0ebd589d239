package report

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"heur/internal/cyclic"
	"heur/internal/labels"
	"heur/tension"
)

// builder makes a network together with its timetable.
type builder struct{ Run }

func newBuilder(period int) *builder {
	return &builder{Run{Name: "invented", Network: &tension.Network{Period: period}, Search: Search{Status: Feasible}}}
}

func (b *builder) event(kind tension.Kind, line, stop string, time int) int {
	n := b.Network
	n.Events = append(n.Events, tension.Event{ID: strconv.Itoa(len(n.Events) + 1), Kind: kind, Line: line, Stop: stop})
	b.Timetable = append(b.Timetable, cyclic.Mod(time, n.Period))
	return len(n.Events) - 1
}

// join adds an activity that every timetable satisfies.
func (b *builder) join(kind tension.Kind, tail, head, lower int, weight float64) {
	n := b.Network
	n.Activities = append(n.Activities, tension.Activity{
		ID: strconv.Itoa(len(n.Activities) + 1), Kind: kind,
		Tail: tail, Head: head, Lower: lower, Upper: lower + n.Period - 1, Weight: weight,
	})
}

// train drives for the given time between stops, and stands for 2 at each. It returns its first and last event.
func (b *builder) train(line string, start, drive int, stops ...string) (first, last int) {
	first = len(b.Network.Events)
	for i, stop := range stops[1:] {
		departure := b.event(tension.Departure, line, stops[i], start+i*(drive+2))
		if i > 0 {
			b.join(tension.Wait, last, departure, 2, 1)
		}
		last = b.event(tension.Arrival, line, stop, start+i*(drive+2)+drive)
		b.join(tension.Drive, departure, last, drive, 1)
	}
	return first, last
}

// railway invents lines of eight stations that overlap, with changes wherever
// they meet. All that users can name is passed through name.
func railway(lines int, name func(string) string) Run {
	b, random := newBuilder(60), rand.New(rand.NewPCG(1, 2))
	for l := range lines {
		var stops []string
		for i := range 8 {
			stops = append(stops, name(fmt.Sprint("Halt ", l+i*(1+l%2))))
		}
		line, drive := name(fmt.Sprint("R", l+1)), 5+3*(l%2)+random.IntN(2)
		out, end := b.train(line, random.IntN(60), drive, stops...)
		slices.Reverse(stops)
		back, home := b.train(line, random.IntN(60), drive, stops...)
		b.join(tension.Turnaround, end, back, 5, 0)
		b.join(tension.Turnaround, home, out, 5, 0)
	}
	departures := map[string][]int{}
	for e, event := range b.Network.Events {
		if event.Kind == tension.Departure {
			departures[event.Stop] = append(departures[event.Stop], e)
		}
	}
	for e, event := range b.Network.Events {
		for _, d := range departures[event.Stop] {
			if event.Kind == tension.Arrival && b.Network.Events[d].Line != event.Line {
				b.join(tension.Change, e, d, 3, float64(random.IntN(100)))
			}
		}
	}
	b.Name, b.Warnings = name("invented"), []string{name("a warning")}
	b.Figures = []Figure{{"Weighted slack", 1234567, ""}, {name("Mean wait"), 4.256, name("min")}}
	b.Notes = []Note{{name("Given up"), []string{name("a wish")}}}
	b.Search.Elapsed = time.Minute
	for i := range 50 * lines {
		b.Search.History = append(b.Search.History, Step{
			Elapsed: time.Duration(i+1) * time.Second / time.Duration(lines), Value: 1e6 + 1e6/float64(i+1), Method: methods[i%3],
		})
	}
	b.Search.Bounds, b.Search.Gap = []Step{{Elapsed: time.Second, Value: 5e5}, {Elapsed: 20 * time.Second, Value: 816000.9}}, 0.2
	b.Caveats, b.Stations = []string{name("Demand is assumed.")}, map[string]labels.Station{}
	for _, event := range b.Network.Events {
		b.Stations[event.Stop] = labels.Station{Lat: 50 + random.Float64()/10, Lon: 8 + random.Float64()/5, Located: true}
	}
	b.Today = &Today{
		Figures: []Figure{{name("Mean wait"), 5, name("min")}}, Moves: []Move{{name("R1"), name("Halt 7"), -2, 3}}, Problems: []string{name("a headway")},
		Journeys: slices.Values([]Journey{{name("Halt 1"), name("Halt 2"), 10, 20, 15}, {name("Halt 2"), name("Halt 1"), 10, 20, 21}}),
	}
	b.Search.Methods = []Method{{Name: "genetic", Tasks: 9, Busy: time.Minute}, {Name: "matching", Skipped: name("no lines")}}
	return b.Run
}

// grid invents a sweep over two keys with so many values each. Its last row is infeasible.
func grid(values int, name func(string) string) Sweep {
	s := Sweep{
		Name: name("invented"), Keys: []string{name("turnaround"), name("buffer")}, Seeds: 3, Vehicles: "vehicles", Waiting: "wait",
		Measures: []Measure{{"slack", "Weighted slack", ""}, {"vehicles", "Vehicles", ""}, {"wait", name("Mean wait"), "min"}, {"absent", "Absent", ""}},
	}
	for i := range values * values {
		a, b := float64(i/values), float64(i%values)
		wait := 6 - a/2 + b/3
		s.Rows = append(s.Rows, Row{
			Name: name(fmt.Sprint("metro ", i)), Scenario: name("metro"), Settings: []string{fmt.Sprint(4 + a), name(fmt.Sprint(30*b, "s"))},
			Status: "feasible", Report: name("metro") + "/report.html",
			Values: map[string]Value{
				"slack": {Best: 20000 + 900*a + 100*b}, "vehicles": {Best: 40 + a + b},
				"wait": {Best: wait, Low: wait, High: wait + 0.4, WithinSpread: i == 1},
			},
		})
	}
	last := &s.Rows[len(s.Rows)-1]
	last.Status, last.Values, last.Reason = "infeasible", nil, name("two requirements conflict")
	s.Baseline = s.Rows[0].Name
	return s
}

func plain(name string) string { return name }

// markup makes a name that would show as an element if it were not escaped.
func markup(name string) string { return `"'><b id=leak>&amp;</title>{{.}}` + name }

func long(name string) string { return name + strings.Repeat(" Württemberg 東京", 20) }

func runPage(tb testing.TB, run Run) string {
	tb.Helper()
	var page bytes.Buffer
	if err := WriteRun(&page, run); err != nil {
		tb.Fatal(err)
	}
	return page.String()
}

func sweepPage(tb testing.TB, sweep Sweep) string {
	tb.Helper()
	var page bytes.Buffer
	if err := WriteSweep(&page, sweep); err != nil {
		tb.Fatal(err)
	}
	return page.String()
}

// wantInOrder fails unless the page has each text, after the one before.
func wantInOrder(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		var found bool
		if _, page, found = strings.Cut(page, text); !found {
			t.Fatalf("the page lacks %q, or has it too early", text)
		}
	}
}

func texts(cells []cell) []string {
	var all []string
	for _, c := range cells {
		all = append(all, c.Text)
	}
	return all
}
