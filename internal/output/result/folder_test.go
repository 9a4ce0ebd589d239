package result

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"heur/internal/input"
	"heur/portfolio"
	"heur/tension"
)

var (
	feasible = &portfolio.Result{Status: portfolio.Feasible, Timetable: tension.Timetable{0, 3}}
	unknown  = &portfolio.Result{Status: portfolio.Unknown, Closest: tension.Timetable{0, 7}}
)

func newJob(t *testing.T) Job {
	return Job{Dir: t.TempDir(), Input: &input.Input{Name: "pair", Network: &tension.Network{
		Period:     10,
		Events:     []tension.Event{{ID: "a"}, {ID: "b"}},
		Activities: []tension.Activity{{ID: "1", Head: 1, Lower: 2, Upper: 4, Weight: 5}},
	}}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, job Job, found *portfolio.Result) *Summary {
	t.Helper()
	summary, err := Write(job, found)
	must(t, err)
	return summary
}

func put(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func wantFiles(t *testing.T, dir, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the folder has %s, want %s", got, want)
	}
}

func TestEachRunReplacesTheLast(t *testing.T) {
	job := newJob(t)
	put(t, job.Dir, "notes.txt", "mine")
	write(t, job, feasible)
	summary := write(t, job, unknown)
	wantFiles(t, job.Dir, "least-violating.csv notes.txt progress.csv report.html summary.json")
	if broken := summary.Violations.Activities; len(broken) != 1 || broken[0].Duration != 7 || summary.Figures != nil {
		t.Errorf("the closest timetable is summarised as %+v", summary)
	}

	write(t, job, feasible)
	wantFiles(t, job.Dir, "notes.txt progress.csv report.html summary.json tensions.csv timetable.csv")
	read, err := ReadSummary(job.Dir)
	must(t, err)
	if read.WeightedSlack != 5 || read.WeightedDuration != 15 || read.Warnings != nil {
		t.Errorf("the summary reads back as %+v with %+v", read, read.Figures)
	}
}

func TestUsersFilesAreSetAside(t *testing.T) {
	job := newJob(t)
	for _, name := range []string{"summary.json", "timetable.csv", "timetable.csv.bak"} {
		put(t, job.Dir, name, name)
	}
	if warnings := write(t, job, unknown).Warnings; len(warnings) != 2 {
		t.Errorf("warnings: %q, want one for each file that was renamed", warnings)
	}
	for kept, was := range map[string]string{"summary.json.bak": "summary.json", "timetable.csv.2.bak": "timetable.csv", "timetable.csv.bak": "timetable.csv.bak"} {
		if content, err := os.ReadFile(filepath.Join(job.Dir, kept)); string(content) != was {
			t.Errorf("%s has %q, want %q (%v)", kept, content, was, err)
		}
	}
}

func TestStartThatNoLongerFitsIsKept(t *testing.T) {
	job := newJob(t)
	write(t, job, feasible)
	job.Input.Network.Activities[0].Upper = 2
	var err error
	job.Start, err = ReadStart(job.Input, filepath.Join(job.Dir, TimetableFile))
	must(t, err)
	write(t, job, unknown)
	wantFiles(t, job.Dir, "least-violating.csv progress.csv report.html summary.json timetable.csv.bak")
}

func TestInputsAndFilesOutsideStay(t *testing.T) {
	job, parent := newJob(t), t.TempDir()
	job.Dir = filepath.Join(parent, "out")
	must(t, os.Mkdir(job.Dir, 0o777))
	put(t, parent, "outside", "")
	job.Input.Files = []string{put(t, job.Dir, "compiled", "")}
	put(t, job.Dir, SummaryFile, `{"version": 1, "files": ["../outside", "compiled"]}`)
	write(t, job, unknown)
	wantFiles(t, parent, "out outside")
	wantFiles(t, job.Dir, "compiled least-violating.csv progress.csv report.html summary.json")
}

func TestNewerFolderIsRefused(t *testing.T) {
	job := newJob(t)
	put(t, job.Dir, SummaryFile, `{"version": 2, "seed": "of another type", "files": []}`)
	if _, err := Write(job, feasible); err == nil || !strings.Contains(err.Error(), "newer heur") {
		t.Errorf("got %v", err)
	}
	wantFiles(t, job.Dir, "summary.json")
}

func TestFolderFollowsTheSearch(t *testing.T) {
	job := newJob(t)
	write(t, job, unknown)
	var during *Summary
	job.OnProgress = func(Progress) {
		// Holding the search here shows that the saving does not need it.
		for patience := time.Now().Add(time.Minute); during == nil && time.Now().Before(patience); time.Sleep(time.Millisecond) {
			if s, err := ReadSummary(job.Dir); err == nil && s.StopReason == Running {
				during = s
				wantFiles(t, job.Dir, "progress.csv summary.json tensions.csv timetable.csv")
			}
		}
	}
	after, _, err := Solve(t.Context(), job)
	must(t, err)
	if during == nil || during.Status != portfolio.Feasible {
		t.Errorf("during the search the summary was %+v", during)
	}
	if after.Status != portfolio.Optimal || !slices.Contains(after.Files, ReportFile) {
		t.Errorf("after the search the summary was %+v", after)
	}
}

func TestSearchTime(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct{ limit, others, want time.Duration }{
		{0, 50 * ms, 0}, {1000 * ms, 50 * ms, 950 * ms}, {1000 * ms, 2000 * ms, 100 * ms}, {ms, 50 * ms, ms},
	} {
		if got := searchTime(c.limit, c.others); got != c.want {
			t.Errorf("searchTime(%v, %v) = %v, want %v", c.limit, c.others, got, c.want)
		}
	}
}

// A folder that is not empty can be neither removed nor replaced, like a file that is open on Windows.
func TestLockedFileStopsNoOther(t *testing.T) {
	job := newJob(t)
	write(t, job, unknown)
	lock := func(name string) {
		must(t, os.Remove(filepath.Join(job.Dir, name)))
		must(t, os.MkdirAll(filepath.Join(job.Dir, name, "open"), 0o777))
	}
	lock(ClosestFile)
	summary := write(t, job, feasible)
	if len(summary.Warnings) != 1 || !strings.Contains(summary.Warnings[0], ClosestFile) || slices.Contains(summary.Files, ClosestFile) {
		t.Errorf("warnings %q and files %q", summary.Warnings, summary.Files)
	}
	wantFiles(t, job.Dir, "least-violating.csv progress.csv report.html summary.json tensions.csv timetable.csv")

	lock(tensionsFile)
	_, err := Write(job, &portfolio.Result{Status: portfolio.Optimal, Timetable: tension.Timetable{0, 2}})
	read, readErr := ReadSummary(job.Dir)
	if err == nil || readErr != nil || read.Status != portfolio.Optimal {
		t.Errorf("got the error %v, and the summary %+v (%v)", err, read, readErr)
	}
}

func TestUnknownSaysWhatToTry(t *testing.T) {
	var text strings.Builder
	write(t, newJob(t), unknown).WriteText(&text)
	for _, want := range []string{"still preparing", "--time 3s", "--start "} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q lacks %q", text.String(), want)
		}
	}
}
