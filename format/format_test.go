package format_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"heur/format"
	"heur/tension"
)

func TestTimetableFiles(t *testing.T) {
	n, _, err := format.ReadNetwork("testdata/shuttle.csv", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	path, want := filepath.Join(t.TempDir(), "solution.csv"), tension.Timetable{0, 11, 15, 26}
	read := func(content string) (tension.Timetable, error) {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return format.ReadTimetable(path, n)
	}
	if got, err := read("1; 11\n2; 4\n3; 11\n4; 4\n"); err != nil || !slices.Equal(got, want) {
		t.Errorf("from durations: got %v, %v; want %v", got, err, want)
	}
	if _, err := read("1; 11\n2; 4\n3; 11\n4; 5\n"); err == nil || !strings.Contains(err.Error(), "add up to 31") {
		t.Errorf("from a broken cycle: got %v", err)
	}
	if err := format.WriteTimetable(path, n, want); err != nil {
		t.Fatal(err)
	}
	if err := format.WriteTimetable(path, n, want[:2]); err == nil {
		t.Error("half a timetable was written")
	}
	if got, err := format.ReadTimetable(path, n); err != nil || !slices.Equal(got, want) {
		t.Errorf("written and read: got %v, %v; want %v", got, err, want)
	}
}
