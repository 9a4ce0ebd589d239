package trips

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/labels"
	"heur/internal/testnet"
	"heur/tension"
)

// plan makes a network together with its timetable.
type plan struct {
	tension.Network
	labels.Labels
	times tension.Timetable
}

func newPlan(period int) *plan {
	return &plan{Network: tension.Network{Period: period}, Labels: labels.Labels{Lines: map[string]labels.Line{}, Optional: map[int]bool{}}}
}

// train takes 10 between stops. After a stop's name, + stands for 2, ! passes, ? may pass and ^ lets nobody alight.
func (p *plan) train(line, direction string, time int, stops string) {
	event := func(kind, leg tension.Kind, stop string, after int, closed bool) {
		time += after
		if leg != "" {
			p.Activities = append(p.Activities, tension.Activity{Kind: leg, Tail: len(p.Events) - 1, Head: len(p.Events), Lower: after, Upper: after})
		}
		p.Events = append(p.Events, tension.Event{Kind: kind, Line: line, Direction: direction, Stop: stop[:1], Closed: closed})
		p.times = append(p.times, time%p.Period)
	}
	all := strings.Fields(stops)
	event(tension.Departure, "", all[0], 0, false)
	for i, stop := range all[1:] {
		event(tension.Arrival, tension.Drive, stop, 10, strings.ContainsAny(stop, "!^"))
		if i < len(all)-2 {
			p.Optional[len(p.Activities)] = strings.Contains(stop, "?")
			event(tension.Departure, tension.Wait, stop, 2*strings.Count(stop, "+"), strings.Contains(stop, "!"))
		}
	}
}

func (p *plan) trace() ([]Trip, Clock) {
	return Trace(&p.Network, p.times, &p.Labels), ClockOf(&p.Network, &p.Labels).Hourly()
}

func (p *plan) wantTables(t *testing.T, want ...string) {
	t.Helper()
	var got []string
	for _, table := range Tables(p.trace()) {
		got = append(got, table.Title(p.StationName))
		for i, row := range table.Rows {
			text := row.Stop + " " + row.Label()
			for j := range table.Columns {
				text += fmt.Sprintf(" %2s", table.Cell(i, j))
			}
			got = append(got, strings.TrimSpace(text))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestTableOfBranchesAndShortTurns(t *testing.T) {
	p := newPlan(60)
	p.train("main", ">", 45, "A B+ C D")
	p.train("short", ">", 5, "B C")
	p.train("branch", ">", 20, "A B E")
	p.train("home", ">", 0, "E B A")
	for _, line := range []string{"main", "short", "branch", "home"} {
		p.Lines[line] = labels.Line{Route: "7"}
	}
	p.wantTables(t,
		"Line 7 to D / E / C",
		"A dep    20 45",
		"B arr    30 55",
		"B dep 05 30 57",
		"C dep 15  | 07",
		"D arr     | 17",
		"E arr    40",
		"Line 7 to A", "E dep 00", "B dep 10", "A arr 20")
}

func TestTableOfARingThatCallsTwice(t *testing.T) {
	p := newPlan(30)
	p.train("O", ">", 1, "A B C B A")
	p.wantTables(t, "O to A via B", "A dep 01 31", "B dep 11 41", "C dep 21 51", "B dep 31 01", "A arr 41 11")
}

func TestHoursThatAreAlikeAreListedOnce(t *testing.T) {
	p := newPlan(120)
	p.train("same", ">", 55, "A B")
	p.train("same", ">", 115, "A B")
	p.train("slower", ">", 5, "A B C")
	p.train("slower", ">", 65, "A B+ C")
	p.wantTables(t, "same to B", "A dep 55", "B arr 05", "slower to C", "A dep 0h05 1h05", "B arr 0h15 1h15", "B dep 0h15 1h17", "C arr 0h25 1h27")
	all, clock := p.trace()
	boards := Boards(all, clock)
	if got := fmt.Sprint(boards[0].Services[1].Minutes(clock), boards[1].Services[0].Minutes(clock)); got != "[05] [0h15 1h17]" {
		t.Errorf("departures %s", got)
	}
}

func TestRingWithoutAnEnd(t *testing.T) {
	p := newPlan(60)
	p.train("O", ">", 0, "A B C A")
	p.Activities = append(p.Activities, tension.Activity{Kind: tension.Wait, Tail: len(p.Events) - 1, Lower: 1, Upper: 59})
	p.wantTables(t, "O to A via B", "A dep 00", "B dep 10", "C dep 20", "A arr 30")
}

func TestPassedAndClosedStops(t *testing.T) {
	p := newPlan(60)
	p.train("X", ">", 0, "A B! C? D^ E")
	p.train("X", ">", 5, "A B! C?+ D E")
	p.wantTables(t, "X to E", "A dep 00 05", "C arr  | 25", "C dep  | 27", "D dep 30▲ 37", "E arr 40 47")
	var got []string
	for _, board := range Boards(p.trace()) {
		for _, s := range board.Services {
			got = append(got, fmt.Sprint(board.Stop, " ", s.Next, " ", s.Times))
		}
	}
	if want := []string{"A E [0]", "A C [5]", "D E [30 37]", "C D [27]"}; !slices.Equal(got, want) {
		t.Errorf("departures %q, want %q", got, want)
	}
}

func TestEachColumnReadsAsItsTrain(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		p := newPlan(60)
		ways := rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom(strings.Fields("A B C D E")), 2, 6), 1, 5).Draw(t, "ways")
		for i, way := range ways {
			p.train("L", rapid.SampledFrom([]string{">", "<", ""}).Draw(t, "direction"), 7*i, strings.Join(way, " "))
		}
		columns := 0
		for _, table := range Tables(p.trace()) {
			for j, column := range table.Columns {
				var got, want []string
				for i, row := range table.Rows {
					if cell := table.Cell(i, j); cell != "" && cell != Passes {
						got = append(got, row.Stop+cell)
					}
				}
				start := column.First().Departs
				for k, stop := range ways[start/7] {
					want = append(want, fmt.Sprintf("%s%02d", stop, (start+10*k)%60))
				}
				if !slices.Equal(got, want) {
					t.Fatalf("a column reads %v, want %v", got, want)
				}
				columns++
			}
		}
		if columns != len(ways) {
			t.Fatalf("%d columns for %d trains", columns, len(ways))
		}
	})
}

func TestMinute(t *testing.T) {
	for _, c := range []struct {
		clock Clock
		time  int
		want  string
	}{{Clock{60, 1}, 67, "07"}, {Clock{120, 2}, 15, "07′30″"}, {Clock{120, 1}, -53, "1h07"}, {Clock{90, 1}, 67, "67"}, {Clock{3600, 1}, 67, "67"}, {Clock{30, 0.5}, 4, "08"}} {
		if got := c.clock.Minute(c.time); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestCompareNames(t *testing.T) {
	want := []string{"2", "10", "airport", "S", "S2", "S2a", "s10", "Zoo"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, CompareNames)
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
