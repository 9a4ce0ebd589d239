package compile

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"heur/internal/files/table"
	"heur/tension"
)

func readTable(p *Plan, path string) (tension.Timetable, error) {
	file, err := table.Open(path)
	if err != nil {
		return nil, err
	}
	return p.ReadTable(file)
}

func TestTableReadsBackWithItsHelpers(t *testing.T) {
	p := mustLoad(t, `
period: 30
symmetry: true
lines:
  Fast: {trains: 2, flexible: false, stops: {X: , Y: 5}}
  Slow: {stops: {X: , Y: 7-13}}
headways: {h: {track: [X, Y], time: 2}}
bundles: {b: {track: [X, Y], within: 1, price: 9}}
windows: {w: {departure: Slow, at: X, time: 11}}
vehicles: {price: 5}`)
	timetable := solve(t, p).Timetable
	if err := p.WriteTable("table.csv", timetable); err != nil {
		t.Fatal(err)
	}
	read, err := readTable(p, "table.csv")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := p.Evaluate(read).Cost, p.Evaluate(timetable).Cost; !p.Network.Check(read).Valid() || got != want {
		t.Errorf("wrote %v at cost %g, read %v at cost %g", timetable, want, read, got)
	}
}

func TestPlannersOwnTable(t *testing.T) {
	const own = `line,towards,train,station,arrival,departure
A,Y,1,X,,2
A,Y,1,Y,5,
A,Y,2,X,,12
A,Y,2,Y,15,
A,X,1,Y,,5
A,X,1,X,8,
A,X,2,Y,,15
A,X,2,X,18,
`
	p := mustLoad(t, "period: 20\nsymmetry: true\nlines: {A: {trains: 2, stops: {X: , Y: 3}}}")
	judge := func(table string) string {
		if err := os.WriteFile("own.csv", []byte(table), 0o666); err != nil {
			t.Fatal(err)
		}
		read, err := readTable(p, "own.csv")
		if read == nil {
			return fmt.Sprint("error ", err)
		}
		verdict := p.Network.Check(read)
		return fmt.Sprint(verdict.Valid(), p.Labels.Explain(verdict.Activities))
	}
	for table, want := range map[string]string{
		own:                                     "true []",
		strings.Replace(own, "X,18", "X,19", 1): "false [scenario.yaml:4: A runs from Y to X in 3 min]",
		strings.Replace(own, "A,X,2,X,18,\n", "", 1):  "own.csv: the arrival of A from Y at X is missing for train 2",
		strings.Replace(own, "A,X,2,X", "A,X,1,X", 1): "own.csv:9: the arrival of A from Y at X is given twice",
		strings.Replace(own, "A,X,2,X", "A,X,3,X", 1): "own.csv:9: line A has no train 3",
		strings.Replace(own, "A,X,2,X", "B,X,2,X", 1): `own.csv:9: unknown line "B"`,
	} {
		wantAll(t, judge(table), want)
	}
}
