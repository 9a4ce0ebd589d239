package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestBenchmark(t *testing.T) {
	t.Chdir(t.TempDir())
	const ring = "3 3 10\n1; 1; 2; 2; 4; 3\n2; 2; 3; 2; 4; 2\n3; 3; 1; 2; 7; 1\n" // its optimum is 4
	const optimal, worse = "1; 5\n2; 7\n3; 9\n", "1; 0\n2; 3\n3; 6\n"
	const header = "# event; time\n"
	for name, content := range map[string]string{
		"nets/records.csv": "instance,best_known,note\na,4,\nb,5,beatable\nc,1,filtered\nd,1,absent\n",
		"nets/a.txt":       ring, "nets/b.txt": ring, "nets/c.txt": ring,
		"best/a.csv": header + optimal, "best/b.csv": header + worse,
	} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	b, err := parse(strings.Fields("-workers 1 -seeds 1,2 nets -only a|b -keep best -time 1s,2s -plot gap.svg -profile cpu.pprof"), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := b.run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`\nb +2s +2 +4 +5 +-20.000% .*\n2s: mean gap -10.000% over 4 runs; by seed from -10.000% to -10.000%\n$`).MatchString(out.String()) {
		t.Errorf("the table is\n%s", &out)
	}
	if plot, _ := os.ReadFile("gap.svg"); strings.Count(string(plot), ">-10.00%<") != 2 {
		t.Errorf("the plot is\n%s", plot)
	}
	if profile, err := os.ReadFile("cpu.pprof"); len(profile) == 0 {
		t.Errorf("there is no profile: %v", err)
	}
	if kept, _ := os.ReadFile("best/a.csv"); string(kept) != header+optimal {
		t.Errorf("an optimal timetable was replaced by %q", kept)
	}
	if kept, _ := os.ReadFile("best/b.csv"); string(kept) == header+worse {
		t.Error("a worse timetable was kept")
	}
}
