package netfile

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/files/dataset"
	"heur/internal/files/lintim"
	"heur/internal/testnet"
	"heur/tension"
)

func checkRoundTrip(t *testing.T, dir string, n *tension.Network, times tension.Timetable) {
	t.Helper()
	path, x := filepath.Join(dir, "solution.csv"), n.Tensions(times)
	if err := WriteTimetable(path, n, times); err != nil {
		t.Fatal(err)
	}
	if s, err := ReadSolution(path, n); err != nil || !slices.Equal(s.Timetable, times) {
		t.Errorf("times: got %v, %v; want %v", s, err, times)
	}
	if err := WriteTensions(path, n, x); err != nil {
		t.Fatal(err)
	}
	if s, err := ReadSolution(path, n); err != nil || !slices.Equal(s.Tensions, x) {
		t.Errorf("durations: got %v, %v; want %v", s, err, x)
	}
}

func TestNamesReadBack(t *testing.T) {
	n := &tension.Network{Period: 60}
	var times tension.Timetable
	for i, id := range []string{"event", "#1", "a;b", "=A1", "'=A1", `say "when"`, "07", "7", "7.0", "-3", "Zu\u0308rich\u00a0HB", "two\nlines", "1 # 2", ""} {
		n.Events, times = append(n.Events, tension.Event{ID: id}), append(times, i)
		n.Activities = append(n.Activities, tension.Activity{ID: id, Head: i, Upper: 59})
	}
	checkRoundTrip(t, t.TempDir(), n, times)
}

func TestReadSolution(t *testing.T) {
	d, err := Read(lone("3 2 10\n1;1;2;3;4;1\n2;2;1;3;19;1\n3;1;2;0;9;1").write(t), 0)
	if err != nil {
		t.Fatal(err)
	}
	for content, want := range map[string]string{
		"2; 13\n1; 10":                "{[0 3] []}",
		"1 -1\n2 2":                   "{[9 2] []}",
		"Ereignis;Zeit\n1.0;0\n02;3":  "{[0 3] []}",
		"# time; event\n2;1\n1;2":     "{[2 1] []}",
		"note,time,id\nx,0,1\ny,3,2":  "{[0 3] []}",
		"1; 3\n2; 17\n3; 3":           "{[] [3 17 3]}",
		"# activity; duration\n1;3":   "n.txt: the durations of activities 2, 3 are missing",
		"id;tension\n1;3\n2;7":        "n.txt: the duration of activity 3 is missing",
		"# event; time\n1;0\n2;3\n3;": "n.txt:4: value is missing",
		"1;0\n2;3\n9;1":               "n.txt:3: the network has no event 9",
		"1;0\n2;3\n1;0":               "n.txt:3: event 1 is repeated: line 1 has it too",
		"1;0;5\n2;3;5":                "n.txt:1: the row has 3 cells",
		"# nothing":                   "but found none",
	} {
		s, err := ReadSolution(lone(content).write(t), d.Network)
		if got := fmt.Sprint(s, err); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestFixedTimesLeaveNoTraceInTheTimetable(t *testing.T) {
	d, err := Read(fixedTimes.write(t), 0)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "timetable.csv")
	if err := WriteTimetable(path, d.Network, tension.Timetable{4, 7, 0}); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(path); string(got) != "# event; time\n1; 4\n2; 7\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestLinTimExportHasTheSameOptimum(t *testing.T) {
	dir := t.TempDir() // shared, so that files of an earlier export would show
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.Features{NegativeWeights: true, Origin: true}).Draw(t, "network")
		if rapid.Bool().Draw(t, "named") {
			n.Events[len(n.Events)-1].ID = "last"
		}
		if rapid.Bool().Draw(t, "origin only fixes times") {
			n.Activities = slices.DeleteFunc(n.Activities, func(a tension.Activity) bool { return a.Head == n.Origin() })
			for i, a := range n.Activities {
				if a.Tail == n.Origin() {
					n.Activities[i].Weight = 0
				}
			}
		}
		times := make(tension.Timetable, len(n.Events))
		times[len(times)-1] = min(len(times)-1, 1)
		priced := *n
		priced.Activities = slices.Clone(n.Activities)
		for i, a := range n.Activities {
			priced.Activities[i].Weight, priced.Activities[i].Price = a.Weight/4, 3*a.Weight/4
		}
		notes, err := lintim.Write(dir, &dataset.Dataset{Network: &priced}, times)
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(fmt.Sprint(notes), "replaces an activity's bounds") {
			return
		}
		d, err := Read(dir, 0)
		if err != nil {
			t.Fatal(err)
		}
		want, wantFeasible := testnet.Optimum(n)
		if got, feasible := testnet.Optimum(d.Network); got != want || feasible != wantFeasible {
			t.Fatalf("got %g, %t; want %g, %t", got, feasible, want, wantFeasible)
		}
		s, err := ReadSolution(filepath.Join(dir, lintim.TimetableFile), d.Network)
		if err != nil || testnet.Valid(d.Network, s.Timetable) != testnet.Valid(n, times) {
			t.Fatalf("the timetable came back as %v, %v", s, err)
		}
	})
}

func TestLinTimDataSetReadsBackTheSame(t *testing.T) {
	want, err := Read(fixedTimes.write(t), 0)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if notes, err := lintim.Write(dir, want, nil); err != nil || notes != nil {
		t.Fatal(notes, err)
	}
	got, err := Read(dir, 0)
	if err != nil {
		t.Fatal(err)
	}
	if describe(got) != describe(want) || !reflect.DeepEqual(got.Network.Events, want.Network.Events) ||
		got.UnitsPerMinute != 2 || got.StopNames["5"] != "Alder" || got.Warnings != nil {
		t.Errorf("got %s %+v\nwant %s %+v", describe(got), got, describe(want), want)
	}
}

func TestLinTimExportSaysWhatItCannotExpress(t *testing.T) {
	n := &tension.Network{Period: 10, Symmetry: &tension.Symmetry{}, Events: []tension.Event{{ID: "1", Kind: tension.Arrival}}}
	if notes, err := lintim.Write(t.TempDir(), &dataset.Dataset{Network: n}, nil); err != nil || len(notes) != 1 || !strings.Contains(notes[0], "symmetry") {
		t.Errorf("symmetry: got %q, %v", notes, err)
	}
	n.Symmetry, n.Events[0].Period = nil, 5
	if _, err := lintim.Write(t.TempDir(), &dataset.Dataset{Network: n}, nil); err == nil {
		t.Error("an event's own period was dropped")
	}
}

func TestLinTimExportKeepsToWhatLinTimReads(t *testing.T) {
	n := &tension.Network{
		Period:     10,
		Events:     []tension.Event{{ID: "1", Kind: tension.Departure, Stop: "Quay #3; West"}, {ID: "2", Kind: tension.Arrival, Stop: "Ulm, Ost"}},
		Activities: []tension.Activity{{Kind: tension.Change, Head: 1, Lower: 4, Upper: 13, Weight: 2}, {Kind: tension.Change, Head: 1, Upper: 9, Weight: 2, Price: 1}},
		Limits:     []tension.Limit{{}},
		Charges:    []tension.Charge{{}},
		Choices:    []tension.Choice{{Ways: [][]int{{0, 1}}}},
	}
	dir := t.TempDir()
	notes, err := lintim.Write(dir, &dataset.Dataset{Network: n, UnitsPerMinute: 0.5}, tension.Timetable{0, 3})
	if err != nil {
		t.Fatal(err)
	}
	got := strings.Join(notes, "\n")
	for _, name := range []string{lintim.ConfigFile, lintim.StopsFile, lintim.ActivitiesFile} {
		content, _ := os.ReadFile(filepath.Join(dir, name))
		got += string(content)
	}
	for _, want := range []string{
		"\ntime_units_per_minute; 1\n", "its unit is 120 s",
		"\ngen_passengers_per_vehicle; ", "\nean_change_penalty; 0\n", "\ngen_conversion_length; ", "\ngen_conversion_coordinates; ",
		"\n1; Quay No.3, West; Quay No.3, West; 0; 0\n2; Ulm, Ost; Ulm, Ost; 0; 0\n", "knows no quoting",
		"; 4; 13; 0\n", "; 0; 9; 3\n", "cannot choose", "cap on the fleet", "paid once",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}
