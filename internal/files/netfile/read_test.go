package netfile

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"heur/internal/files/dataset"
	"heur/internal/files/lintim"
	"heur/internal/files/timpasslib"
	"heur/internal/testnet"
	"heur/tension"
)

type files map[string]string

// with returns a copy in which a file has other content or, for "", is gone.
func (f files) with(name, content string) files {
	changed := maps.Clone(f)
	if changed[name] = content; content == "" {
		delete(changed, name)
	}
	return changed
}

// write returns the path of a lone file, or else of the folder.
func (f files) write(tb testing.TB) string {
	tb.Helper()
	dir := tb.TempDir()
	for name, content := range f {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			tb.Fatal(err)
		}
		if len(f) == 1 {
			return path
		}
	}
	return dir
}

func lone(content string) files { return files{"n.txt": content} }

var (
	linTim = files{
		lintim.ConfigFile:     "setting-name; setting-value\nperiod_length; 10\ninclude; \"more.cnf\"\ninclude_if_exists; \"none.cnf\"\n",
		"basis/more.cnf":      "period_length; 20 # wins\ntime_units_per_minute; 2\n",
		lintim.StopsFile:      "# stop-id; short-name; long-name; x; y\n5; A; Alder; 0; 0\n",
		lintim.EventsFile:     "1; \"departure\"; 5; 9; 0; >; 1\n2; ARRIVAL; 6; 9; 0.5; >; 1\n",
		lintim.ActivitiesFile: "# any; header\n1; \"Drive\"; 1; 2; 3.0; 4.0; 1.125\n",
	}
	fixedTimes = linTim.with("basis/none.cnf", "tim_respect_fixed_times; TRUE").with("timetabling/Fixed-timetable-periodic.tim", "2; 7; 8")
	timPassLib = files{
		timpasslib.ConfigFile:     "period_length; 20\nean_change_penalty; 5\n",
		timpasslib.EventsFile:     "1; departure; 5; 9; >; 1\n2; arrival; 6; 9; >; 1\n",
		timpasslib.ActivitiesFile: "1; drive; 1; 2; 3; 4\n",
		timpasslib.DemandFile:     "5; 6; 2.5\n5; 5; 9\n6; 7; 0\n",
	}
	multiPeriod = files{
		"config.csv":     "period_length; 20\n",
		"events.csv":     "event_id; type; stop_id; line_id; line_direction; period\n1; departure; 5; 9; >; 10\n2; arrival; 6; 9; >; 4\n",
		"activities.csv": "activity_index; type; from_event; to_event; lower_bound; upper_bound; weight\n1; drive; 1; 2; 3; 4; 7.0\n",
	}
)

func describe(d *dataset.Dataset) string {
	n := d.Network
	text := fmt.Sprintf("%s T=%d %s", d.Format, n.Period, dataset.EventIDs(n))
	for i, a := range n.Activities {
		text += fmt.Sprintf(" %s:%s %s→%s [%d,%d]%%%d w%g", a.ID, a.Kind, n.Events[a.Tail].ID, n.Events[a.Head].ID, a.Lower, a.Upper, n.Modulus(i), a.Weight)
	}
	if n.Demand != nil {
		text += fmt.Sprintf(" {%v %g}", n.Demand.Trips, n.Demand.ChangePenalty)
	}
	return text
}

func TestRead(t *testing.T) {
	const linTimWant = "lintim T=20 [1 2] 1:drive 1→2 [3,4]%20 w1.125"
	const windows = " fixed 1:fixed origin→1 [18,18]%20 w0 fixed 2:fixed origin→2 [7,7]%20 w0"
	buffered := linTim.with("basis/none.cnf", "use_buffered_activities; true").with(lintim.BufferedFile, "1; drive; 1; 2; 4; 4; 2")
	bothFixed := fixedTimes.with("timetabling/Fixed-timetable-periodic.tim", "1; 18; 18\n2; 7; 7")
	for _, c := range []struct {
		files         files
		period        int
		want, warning string
	}{
		{lone("1 3 20\n7; 3; 1; 2; 30; -4\n"), 0, "pesplib T=20 [1 2 3] 7: 3→1 [2,30]%20 w-4", ""},
		{lone("1;2;20;;;\n7;2;1;2;3;4\n"), 20, "pesplib T=20 [1 2] 7: 2→1 [2,3]%20 w4", ""},
		{lone("1 1 20\n7;2;1;2;3;4\n"), 0, "pesplib T=20 [1 2] 7: 2→1 [2,3]%20 w4", "promises 1 events"},
		{lone("7; 10; 9; 2; 3; 4\n"), 0, "pesplib T=60 [9 10] 7: 10→9 [2,3]%60 w4", "60 was assumed"},
		{lone("1;100000;07;2;3;4\n2;7.0;1e+05;2;3;4\n"), 9, "pesplib T=9 [07 100000] 1: 100000→07 [2,3]%9 w4 2: 07→100000 [2,3]%9 w4", ""},
		{lone("Period: 30\nMax,To,From,Min,Passengers\n3,a,b,2,4\n"), 0, "table T=30 [b a] 1: b→a [2,3]%30 w4", ""},
		{lone("#,from,to,min,max,weight\n5,a,b,2,3,4\n"), 9, "pesplib T=9 [a b] 5: a→b [2,3]%9 w4", ""},
		{lone("from,to,min,max\na,b,2,3\n"), 9, "table T=9 [a b] 1: a→b [2,3]%9 w0", "no weights"},
		{lone("1;Bern;bern;2;3;4\n"), 9, "pesplib T=9 [Bern bern] 1: Bern→bern [2,3]%9 w4", "read as two events"},
		{lone("1; \"wait\"; 1; 2; 3; 4; 5\n"), 9, "table T=9 [1 2] 1:wait 1→2 [3,4]%9 w5", ""},
		{linTim, 0, linTimWant, ""},
		{linTim.with(lintim.ConfigFile, "include; \"../../Global-Config.cnf\"\nperiod_length; 20"), 0, linTimWant, "was not found"},
		{linTim.with(lintim.ConfigFile, ""), 20, linTimWant, ""},
		{linTim.with(lintim.FixedTimesFile, "2; 7; 8"), 0, linTimWant, "not used"},
		{fixedTimes, 0, "lintim T=20 [1 2 origin] 1:drive 1→2 [3,4]%20 w1.125 fixed 2:fixed origin→2 [7,8]%20 w0", ""},
		{buffered, 0, "lintim T=20 [1 2] 1:drive 1→2 [4,4]%20 w2", ""},
		{bothFixed, 0, "lintim T=20 [1 2 origin] 1:drive 1→2 [9,9]%20 w1.125" + windows, "allows 3 to 4, but the fixed times of its events make it 9"},
		{bothFixed.with(lintim.ActivitiesFile, "1; wait; 1; 2; 1; 12; 1\n2; change; 1; 2; 1; 2; 1"), 0,
			"lintim T=20 [1 2 origin] 1:wait 1→2 [9,9]%20 w1 2:change 1→2 [1,2]%20 w1" + windows, ""},
		{timPassLib, 0, "timpasslib T=20 [1 2] 1:drive 1→2 [3,4]%20 w0 {[{5 6 2.5}] 5}", ""},
		{multiPeriod, 0, "multiperiod T=20 [1 2] 1:drive 1→2 [3,4]%2 w7", ""},
		{multiPeriod.with("events.csv", "# "+multiPeriod["events.csv"]), 0, "multiperiod T=20 [1 2] 1:drive 1→2 [3,4]%2 w7", ""},
	} {
		d, err := Read(c.files.write(t), c.period)
		if err != nil {
			t.Errorf("%s: %v", c.want, err)
			continue
		}
		warnings := strings.Join(d.Warnings, "\n")
		if got := describe(d); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("got  %s, warnings %q\nwant %s, warning %q", got, warnings, c.want, c.warning)
		}
	}
}

func TestLinTimDetails(t *testing.T) {
	dir := linTim.write(t)
	d, err := Read(filepath.Join(dir, "timetabling"), 0)
	if err != nil {
		t.Fatal(err)
	}
	want := tension.Event{ID: "2", Kind: tension.Arrival, Stop: "6", Line: "9", Direction: ">", Repetition: 1}
	if got := d.Network.Events[1]; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := d.Network.Activities[0].Source; got != (tension.Source{File: filepath.Join(dir, lintim.ActivitiesFile), Line: 2}) {
		t.Errorf("the activity is from %v", got)
	}
	if d.UnitsPerMinute != 2 || !reflect.DeepEqual(d.StopNames, map[string]string{"5": "Alder"}) || len(d.Files) != len(linTim) {
		t.Errorf("got %+v", d)
	}
}

func TestReadErrors(t *testing.T) {
	for want, f := range map[string]files{
		"n.txt:1: period 86401 is not between":            lone("1 2 86401\n1;1;2;3;4;5"),
		"n.txt:1: 1 activities and 99999999999999999999":  lone("1 99999999999999999999 60\n1;1;2;3;4;5"),
		"n.txt:1: expected three whole numbers":           lone("1 2 60.5\n1;1;2;3;4;5"),
		"n.txt:1: this line promises 1 activities":        lone("1 2 60\n1;1;2;3;4;5\n2;1;2;3;4;5"),
		"n.txt:1: bounds 3 and 2000000000 go past":        lone("1;1;2;3;2e9;5"),
		"n.txt:1: weight 1e+19 goes past":                 lone("1;1;2;3;4;1e19"),
		"n.txt:1: the row has 7 cells, not the 6":         lone("1;1;2;3;4;5;6"),
		"n.txt:3: activity id 9 is repeated: line 1":      lone("9;1;2;3;4;5\n10;1;2;3;4;5\n9;1;2;3;4;5"),
		"n.txt:4: activity id 3 is repeated: line 3":      lone("2;1;2;3;4;5\n1;1;2;3;4;5\n3;1;2;3;4;5\n3;1;2;3;4;5"),
		"n.txt:2: activity id 01 is repeated: line 1":     lone("1;1;2;3;4;5\n01;1;2;3;4;5"),
		"n.txt: the table has no activities":              lone("from;to;min;max"),
		"more.cnf:1: include \"Config.cnf\" makes a loop": linTim.with("basis/more.cnf", "include; Config.cnf"),
		"goes past the limit of 100 included files":       linTim.with(lintim.ConfigFile, strings.Repeat("include; more.cnf\n", 200)),
		"more.cnf:1: period_length \"1h\" is not":         linTim.with("basis/more.cnf", "period_length; 1h"),
		"\"yes\" is neither true nor false":               linTim.with("basis/more.cnf", "tim_respect_fixed_times; yes"),
		"Fixed-Timetable-periodic.tim: ":                  linTim.with("basis/more.cnf", "tim_respect_fixed_times; true"),
		".tim:2: event 2 is repeated":                     fixedTimes.with("timetabling/Fixed-timetable-periodic.tim", "2;1;1\n2;3;3"),
		"lack their seventh column":                       linTim.with(lintim.ActivitiesFile, timPassLib[timpasslib.ActivitiesFile]),
		"Config.csv: period_length is not set":            timPassLib.with(timpasslib.ConfigFile, "ptn_name; x"),
		"Events.csv:2: event id 1 is repeated":            timPassLib.with(timpasslib.EventsFile, "1;arrival;1;1\n1;arrival;1;1"),
		"Events.csv: the table has no events":             timPassLib.with(timpasslib.EventsFile, "# none"),
		"OD.csv:1: Events.csv has no arrival at stop 8":   timPassLib.with(timpasslib.DemandFile, "5; 8; 1"),
		"OD.csv: the table has no customers":              timPassLib.with(timpasslib.DemandFile, "# none"),
		"Activities.csv:1: type 1 is a number":            timPassLib.with(timpasslib.ActivitiesFile, "1; 1; 2; 1; 4; 5"),
		"OD.csv:1: -1 customers":                          timPassLib.with(timpasslib.DemandFile, "5; 6; -1"),
		"OD.csv: the file is missing":                     multiPeriod.with("activities.csv", timPassLib[timpasslib.ActivitiesFile]),
		"could be each event's period or its repetition":  multiPeriod.with("events.csv", timPassLib[timpasslib.EventsFile]),
		"events.csv:2: the event's period 10 does not":    multiPeriod.with("config.csv", "period_length; 24"),
	} {
		if _, err := Read(f.write(t), 0); err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, dataset.ErrUnrecognised) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestUnrecognised(t *testing.T) {
	for _, f := range []files{lone(""), lone("Notes, on the scenarios\n"), lone("\x89PNG\x00\x01"), {"a.txt": "a", "b.txt": "b"}} {
		if _, err := Read(f.write(t), 0); !errors.Is(err, dataset.ErrUnrecognised) {
			t.Errorf("%q: got %v", f, err)
		}
	}
}

func TestPublicInstances(t *testing.T) {
	for name, want := range map[string]string{
		"pesplib/R1L1.txt":      "pesplib 60 3664 6385",
		"lintim/grid":           "lintim 60 384 1756",
		"timpasslib/metroFixed": "timpasslib 300 964 3240",
		"multiperiod/Stuttgart": "multiperiod 3600 4696 8295",
	} {
		d, err := Read(testnet.Shared(t, "data/"+name), 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(d.Format, " ", d.Network.Period, len(d.Network.Events), len(d.Network.Activities)); got != want || d.Warnings != nil {
			t.Errorf("%s: got %s and %q, want %s", name, got, d.Warnings, want)
		}
	}
}

// FuzzRead replaces one file of an input. Whatever is accepted must survive a
// timetable's way to disk and back.
func FuzzRead(f *testing.F) {
	type target struct {
		files files
		name  string
	}
	targets := []target{{lone("2 2 10\n1; 1; 2; 3; 4; 5\n2; 2; 1; 3; 9; 0.5\n"), "n.txt"}, {lone("from,to,min,max,weight\n=a,\"b,\",1,2,3\n"), "n.txt"}}
	for _, folder := range []files{fixedTimes, timPassLib, multiPeriod} {
		for _, name := range slices.Sorted(maps.Keys(folder)) {
			targets = append(targets, target{folder, name})
		}
	}
	for i, target := range targets {
		f.Add(uint8(i), target.files[target.name])
	}
	f.Fuzz(func(t *testing.T, which uint8, content string) {
		target := targets[int(which)%len(targets)]
		if strings.Contains(strings.ToLower(target.name), "cnf") && strings.ContainsAny(content, `/\`) {
			t.Skip("a path could lead out of the test's folder")
		}
		if d, err := Read(target.files.with(target.name, content).write(t), 0); err == nil && len(d.Network.Events) < 1000 {
			checkRoundTrip(t, t.TempDir(), d.Network, make(tension.Timetable, len(d.Network.Events)))
		}
	})
}

func BenchmarkRead(b *testing.B) {
	path := testnet.Shared(b, "data/pesplib/R4L4.txt")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(path, 0); err != nil {
			b.Fatal(err)
		}
	}
}

func TestStopPositions(t *testing.T) {
	for stops, want := range map[string]string{"5; A; A; 0; 0": "map[]", "5; A; A; 0; 0\n06; B; B; 1.5; -2\n7; C; C; NaN; 1": "map[5:[0 0] 6:[1.5 -2]]"} {
		d, err := Read(linTim.with(lintim.StopsFile, stops).write(t), 0)
		if err != nil || fmt.Sprint(d.StopPositions) != want {
			t.Errorf("%q: got %+v, %v", stops, d, err)
		}
	}
}
