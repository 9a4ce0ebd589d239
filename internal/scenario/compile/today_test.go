package compile

import (
	"fmt"
	"strings"
	"testing"

	"heur/tension"
)

const todaysTable = `line,towards,train,station,arrival,departure
A,Z,1,X,,7
A,Z,1,Y,17,18
A,Z,1,Z,23,
A,X,1,Z,,50
A,X,1,Y,55,56
A,X,1,X,6,
B,W,1,Y,,20
B,W,1,W,29,
`

func departuresIn(p *Plan, t tension.Timetable) string {
	var words []string
	for _, d := range p.Evaluate(t).Departures {
		words = append(words, fmt.Sprint(d.Line, d.From, d.Times))
	}
	return strings.Join(words, " ")
}

func TestTodayCountsForWhatHasNotBeenEdited(t *testing.T) {
	for _, c := range []struct {
		period      int
		a, held     string
		wholeAndFit bool
	}{
		{60, "stops: {X: , Y: 10, Z: 5}", "AX[7] AZ[50] BY[20]", true},
		{120, "trains: 2, stops: {X: , Y: 10, Z: 5}", "AX[7 67] AZ[50 110] BY[20 80]", true},
		{60, "stops: {X: , Y: 10}", "AX[7] AY[56] BY[20]", true},
		{60, "stops: {V: , X: 3, Y: 10, Z: 5}", "AV[3] AZ[50] BY[20]", false},
		{60, "stops: {X: , Y: 12, Z: 5}", "AX[7] AZ[50] BY[20]", false},
		{60, "trains: 2, stops: {X: , Y: 10, Z: 5}", "AX[7 37] AZ[20 50] BY[20]", false},
	} {
		p := mustLoad(t, fmt.Sprintf(`
period: %d
lines:
  A: {dwell: 1, %s}
  B: {every: 60, one_way: true, stops: {Y: , W: 9}}
today: {timetable: today.csv, period: 60, hold: [A, B]}`, c.period, c.a), "today.csv", todaysTable)
		today := p.Labels.Today
		if got := today.Complete && p.Network.Check(today.Times).Valid(); got != c.wholeAndFit {
			t.Errorf("%s: today's timetable is whole and valid: %t", c.a, got)
		}
		if got := departuresIn(p, solve(t, p).Timetable); got != c.held {
			t.Errorf("%s: got %s, want %s", c.a, got, c.held)
		}
	}
}

func TestANewLineStartsWhereItFits(t *testing.T) {
	p := mustLoad(t, `
period: 60
lines:
  A: {dwell: 1, stops: {X: , Y: 10, Z: 5}}
  New: {one_way: true, stops: {X: , Y: 10}}
headways: {h: {track: [X, Y], time: 30}}
today: today.csv`, "today.csv", todaysTable)
	wantAll(t, fmt.Sprint(p.Warnings), "today.csv:8: the scenario has no B to W")
	if got, want := departuresIn(p, p.Labels.Today.Times), "AX[7] AZ[50] NewX[37]"; got != want {
		t.Errorf("the start is %s, want %s", got, want)
	}
}
