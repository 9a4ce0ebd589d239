package gtfs

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// files are a feed's, by name. The town is invented.
type files map[string]string

func cleanFeed() files {
	return files{
		AgencyFile:   "agency_name,agency_url,agency_timezone\nVale Buses,https://example.org,Europe/London\n",
		StopsFile:    "stop_id,stop_name,stop_desc,stop_lat,stop_lon\n007,Quay,,50.0,1.0\n7,Café,,50.01,1.0\n#9,\"Mill, North\",,50.04,1.0\n",
		RoutesFile:   "route_id,route_short_name,route_type\nr,4,3\n",
		CalendarFile: "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nwk,1,1,1,1,1,0,0,20260504,20260508\n",
		TripsFile:    "route_id,service_id,trip_id,direction_id\nr,wk,a,0\n",
		StopTimesFile: "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n" +
			"a,09:00:00,09:00:00,007,1,0\na,09:02:00,09:02:00,7,2,1\na,09:08:00,09:08:00,#9,10,4\n",
	}
}

func (f files) with(name, old, replacement string) files {
	if !strings.Contains(f[name], old) {
		panic(name + " has no " + old)
	}
	f[name] = strings.Replace(f[name], old, replacement, 1)
	return f
}

func (f files) without(name string) files {
	delete(f, name)
	return f
}

func (f files) each(change func(name, content string) (string, string)) files {
	changed := files{}
	for name, content := range f {
		name, content = change(name, content)
		changed[name] = content
	}
	return changed
}

func (f files) replacing(old, replacement string) files {
	return f.each(func(name, content string) (string, string) {
		return name, strings.ReplaceAll(content, old, replacement)
	})
}

func (f files) under(folder string) files {
	return f.each(func(name, content string) (string, string) { return folder + name, content })
}

func (f files) zip() []byte {
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		file, _ := w.Create(name)
		fmt.Fprint(file, f[name])
	}
	_ = w.Close() // a buffer does not fail
	return content.Bytes()
}

// digest reads all of a feed, and says what it has.
func digest(a *Archive) (text string, warnings []string, err error) {
	feed, err := Read(a)
	if err != nil {
		return "", nil, err
	}
	trips, err := feed.ReadCalls(feed.Trips)
	if err != nil {
		return "", nil, err
	}
	for _, trip := range trips {
		text += fmt.Sprint(trip.Route.Name(), trip.Route.Mode(), Days(trips))
		for _, c := range trip.Calls {
			text += fmt.Sprintf(" %s=%s@%g %s-%s", c.Stop.ID, c.Stop.Name, c.Stop.Lat, Clock(int(c.Arrival)), Clock(int(c.Departure)))
		}
	}
	return text, feed.Warnings(), nil
}

func digestZip(content []byte) (string, []string, error) {
	a, err := OpenBytes("town.zip", content)
	if err != nil {
		return "", nil, err
	}
	return digest(a)
}

const cleanDigest = "4bus[{2026-05-04 1} {2026-05-05 1} {2026-05-06 1} {2026-05-07 1} {2026-05-08 1}]" +
	" 007=Quay@50 09:00:00-09:00:00 7=Café@50.01 09:02:00-09:02:00 #9=Mill, North@50.04 09:08:00-09:08:00"

func TestSameFeedHoweverWritten(t *testing.T) {
	header := func(change func(string) string) files {
		return cleanFeed().each(func(name, content string) (string, string) {
			first, rest, _ := strings.Cut(content, "\n")
			return name, change(first) + "\n" + rest
		})
	}
	quoted := func(line string) string { return `"` + strings.ReplaceAll(line, ",", `","`) + `"` }
	dates := cleanFeed().without(CalendarFile)
	dates[CalendarDatesFile] = "service_id,date,exception_type\n"
	for day := range 5 {
		dates[CalendarDatesFile] += fmt.Sprintf("wk,2026050%d,1\n", 4+day)
	}
	apple := cleanFeed().under("feed/")
	apple["__MACOSX/feed/._stop_times.txt"] = "\x00"
	for name, feed := range map[string]files{
		"clean":                   cleanFeed(),
		"byte-order mark":         header(func(line string) string { return "\ufeff" + line }),
		"quoted header":           header(quoted),
		"mark and quoted header":  header(func(line string) string { return "\ufeff" + quoted(line) }),
		"spaces in the header":    header(func(line string) string { return strings.ReplaceAll(line, ",", ", ") }),
		"capitals in the header":  header(strings.ToUpper),
		"CRLF":                    cleanFeed().replacing("\n", "\r\n"),
		"CR":                      cleanFeed().replacing("\n", "\r"),
		"empty rows":              cleanFeed().replacing("\n", "\n\n,,\n"),
		"trailing commas":         cleanFeed().replacing("\n", ",\n"),
		"Windows-1252":            cleanFeed().replacing("é", "\xe9"),
		"undoubled quotes":        cleanFeed().with(StopsFile, "Quay,,", `Quay,"the "old" one",`),
		"undoubled, with a comma": cleanFeed().with(StopsFile, "Quay,,", `Quay,"by the "Anchor", east",`),
		"undoubled, at the end":   cleanFeed().with(StopsFile, "Quay,,", `Quay,"by the "Anchor"",`),
		"doubled, with a comma":   cleanFeed().with(StopsFile, "Quay,,", `Quay,"""Anchor"", east",`),
		"a lone quote":            cleanFeed().with(StopsFile, "Quay,,", `Quay,a 12" kerb,`),
		"a line break in a cell":  cleanFeed().with(StopsFile, "Quay,,", "Quay,\"two,\nlines\","),
		"space after a quote":     cleanFeed().with(StopsFile, `North",`, `North" ,`),
		"subfolder":               apple,
		"names that climb":        cleanFeed().under("../../"),
		"only dates":              dates,
		"blank times":             cleanFeed().with(StopTimesFile, "09:02:00,09:02:00", ","),
		"a lone time":             cleanFeed().with(StopTimesFile, "09:02:00,09:02:00", ",09:02:00"),
		"padded hours":            cleanFeed().replacing(",09:", ", 9:"),
		"three digits of hours":   cleanFeed().replacing(",09:", ",009:"),
		"extended type":           cleanFeed().with(RoutesFile, "4,3", "4,1700"),
		"no direction":            cleanFeed().with(TripsFile, ",direction_id", "").with(TripsFile, "a,0", "a"),
		"rows out of order":       cleanFeed().with(StopTimesFile, "a,09:02:00,09:02:00,7,2,1\n", "").with(StopTimesFile, "10,4\n", "10,4\na,09:02:00,09:02:00,7,2,1\n"),
		"UTF-16": cleanFeed().each(func(name, content string) (string, string) {
			content, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(content)
			return name, content
		}),
	} {
		if got, _, err := digestZip(feed.zip()); got != cleanDigest {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestFolderIsLikeZip(t *testing.T) {
	dir := t.TempDir()
	if Recognise(dir) {
		t.Error("an empty folder is taken for a feed")
	}
	for name, content := range cleanFeed() {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	a, err := Open(dir)
	if err != nil || !Recognise(dir) {
		t.Fatal("the folder is not taken for a feed: ", err)
	}
	if got, _, err := digest(a); got != cleanDigest {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTimes(t *testing.T) {
	for want, feed := range map[string]files{
		"09:04:00-09:04:00":   cleanFeed().with(StopTimesFile, "09:02:00,09:02:00,7,2,1", ",,7,2,"),
		"109:08:00-109:08:00": cleanFeed().replacing("09:08", "109:08"),
		"24:08:00-24:08:00":   cleanFeed().replacing("09:08", "00:08").replacing("09:0", "23:5"),
	} {
		if got, _, err := digestZip(feed.zip()); !strings.Contains(got, want) {
			t.Errorf("got %q, %v, want %s", got, err, want)
		}
	}
}

func TestErrorsNameFileLineAndCause(t *testing.T) {
	several := cleanFeed().under("bus/")
	maps.Copy(several, cleanFeed().under("rail/"))
	for want, feed := range map[string]files{
		`stop_times.txt:3: stop_id "8" is not in stops.txt`:    cleanFeed().with(StopTimesFile, ",7,", ",8,"),
		`stop_times.txt:2: trip_id "b" is not in trips.txt`:    cleanFeed().with(StopTimesFile, "a,09", "b,09"),
		`trips.txt:2: route_id "s" is not in routes.txt`:       cleanFeed().with(TripsFile, "r,wk", "s,wk"),
		`stops.txt:3: the id "7" is there twice`:               cleanFeed().with(StopsFile, "007", "7"),
		`stop_times.txt:3: arrival_time is "09:62:00"`:         cleanFeed().with(StopTimesFile, "09:02", "09:62"),
		`stops.txt:2: stop_lat is "NaN"`:                       cleanFeed().with(StopsFile, "50.0,", "NaN,"),
		`calendar.txt:2: end_date is "20260231"`:               cleanFeed().with(CalendarFile, "0508", "0231"),
		`stops.txt:4: the row has 6 cells, but the header 5`:   cleanFeed().replacing(`"`, ""),
		`stops.txt:4: a quote is not closed`:                   cleanFeed().with(StopsFile, `North"`, "North"),
		`routes.txt:1: the header has no column "route_type"`:  cleanFeed().with(RoutesFile, "route_type", "type"),
		`a feed's cells are separated by commas`:               cleanFeed().replacing(",", ";"),
		`stops.txt:2: the line is longer than the limit`:       cleanFeed().with(StopsFile, "Quay", strings.Repeat("y", maxLineSize)),
		`more than the limit of 200 times its packed size`:     cleanFeed().with(StopTimesFile, "\n", strings.Repeat("\n", largeFile)),
		`town.zip: the feed has no routes.txt`:                 cleanFeed().without(RoutesFile),
		`has neither calendar.txt nor calendar_dates.txt`:      cleanFeed().without(CalendarFile),
		`holds several feeds, in "bus/" and "rail/"`:           several,
		`holds no feed but further archives, such as "in.zip"`: {"in.zip": string(cleanFeed().zip())},
		`deeper than the limit of 4 folders`:                   cleanFeed().under("a/b/c/d/e/"),
	} {
		if _, _, err := digestZip(feed.zip()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	whole := cleanFeed().zip()
	if _, _, err := digestZip(whole[:len(whole)/2]); err == nil || !strings.Contains(err.Error(), "only a part") {
		t.Errorf("half a zip file: got %v", err)
	}
}

func TestStatedSizeIsRefusedUnread(t *testing.T) {
	a, _ := OpenBytes("town.zip", cleanFeed().zip())
	a.members[StopTimesFile] = member{name: StopTimesFile, size: maxFileSize + 1, packed: maxFileSize, open: a.members[StopsFile].open}
	if _, err := Read(a); err == nil || !strings.Contains(err.Error(), "limit of 8 GiB") {
		t.Errorf("got %v", err)
	}
}

func TestRowLimit(t *testing.T) {
	s := newScanner("stops.txt", strings.NewReader("id\n1\n2\n3\n"))
	rows := 0
	for s.nextUpTo(2) {
		rows++
	}
	if rows != 2 || s.err == nil || s.err.Error() != "stops.txt:4: the file has more rows than the limit of 2" {
		t.Errorf("got %d rows and %v", rows, s.err)
	}
}

func TestWhatIsLeftOutIsTold(t *testing.T) {
	transfer := cleanFeed()
	transfer[TransfersFile] = "from_stop_id,to_stop_id,transfer_type\n7,8,1\n7,9,1\n"
	for want, feed := range map[string]files{
		`stop_times.txt:4: trip "a" is left out: its times go backwards`:                                cleanFeed().replacing("09:08", "09:01"),
		`stop_times.txt:2: trip "a" is left out: its first or last stop has no time`:                    cleanFeed().replacing("09:00:00", ""),
		`stop_times.txt:4: trip "a" is left out: it has one stop_sequence twice`:                        cleanFeed().with(StopTimesFile, ",10,", ",2,"),
		`stop_times.txt:2: trip "a" is left out: it runs on demand`:                                     cleanFeed().with(StopTimesFile, "shape_dist_traveled", "start_pickup_drop_off_window"),
		`trips.txt:2: service_id "we" is in no calendar`:                                                cleanFeed().with(TripsFile, "wk", "we"),
		`stops.txt:2: parent_station "x" is no other stop`:                                              cleanFeed().with(StopsFile, "stop_desc", "parent_station").with(StopsFile, "Quay,,", "Quay,x,"),
		`transfers.txt:2: to_stop_id "8" is not in stops.txt, so the rule is left out (and 1 more like`: transfer,
		`stops.txt:3: not UTF-8`: cleanFeed().replacing("é", "\xe9"),
	} {
		if _, warnings, err := digestZip(feed.zip()); len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("got %q, %v, want %s", warnings, err, want)
		}
	}
}

func TestDaysAgreeWithEachService(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dates := rapid.Map(rapid.IntRange(-20, 20), func(d int) Date { return Date(d) })
		var trips []*Trip
		for range rapid.IntRange(0, 4).Draw(t, "services") {
			s := &Service{first: dates.Draw(t, "first"), last: dates.Draw(t, "last"), exceptions: rapid.MapOfN(dates, rapid.Bool(), 0, 4).Draw(t, "exceptions")}
			copy(s.weekdays[:], rapid.SliceOfN(rapid.Bool(), 7, 7).Draw(t, "weekdays"))
			trips = append(trips, &Trip{Service: s})
		}
		var want []Day
		for day := Date(-30); day < 30; day++ {
			running := slices.DeleteFunc(slices.Clone(trips), func(trip *Trip) bool { return !trip.Service.Runs(day) })
			if len(running) > 0 {
				want = append(want, Day{day, len(running)})
			}
			if day.Weekday() != day.time().Weekday() {
				t.Fatalf("%s is no %s", day, day.Weekday())
			}
		}
		if got := Days(trips); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestWrittenCellsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.Map(rapid.StringOf(rapid.SampledFrom([]rune(`a",' #=é`))), strings.TrimSpace)
		row := append(rapid.SliceOfN(cell, 2, 2).Draw(t, "cells"), "end")
		w := NewWriter()
		w.Table(TripsFile, &Table{Header: []string{"a", "b", "c"}, Rows: [][]string{row}})
		content, _ := w.Bytes()
		a, err := OpenBytes("town.zip", content)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := (&Feed{archive: a}).Table(TripsFile); err != nil || len(got.Rows) != 1 || !slices.Equal(got.Rows[0], row) {
			t.Fatalf("got %q, %v", got, err)
		}
	})
}
