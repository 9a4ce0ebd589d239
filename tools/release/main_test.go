package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestManualComesWithTheExamplesThatItRuns(t *testing.T) {
	folder := t.TempDir()
	t.Chdir("../..")
	if err := copyManual(folder); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	pages, _ := filepath.Glob("docs/*.md") // the pattern is well formed
	var examples []string
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		examples = append(examples, regexp.MustCompile(`\bexamples/[\w/-]+`).FindAllString(string(text), -1)...)
	}
	if len(examples) == 0 {
		t.Error("the manual names no examples")
	}
	for _, example := range examples {
		if _, err := os.Stat(example); err != nil {
			t.Error(err)
		}
	}
}
