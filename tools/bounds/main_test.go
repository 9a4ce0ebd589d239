package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"records.csv": "instance,best_known,lower_bound,note\nshuttle,16,,x\nskipped,5,4,y\n",
		"shuttle.txt": "2 2 10\n1; 1; 2; 2; 9; 3\n2; 2; 1; 4; 9; 5\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	b := benchmark{folder: folder, out: filepath.Join(folder, "kept"), only: regexp.MustCompile("shu")}
	if err := b.run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(out.String(), "| shuttle | 16 |  | 12 | 25.0% |") || !strings.Contains(out.String(), "| mean | | | | 25.0% |") {
		t.Errorf("got\n%s", out.String())
	}
	if _, err := os.Stat(filepath.Join(b.out, "shuttle.csv")); err != nil {
		t.Error(err)
	}
}
