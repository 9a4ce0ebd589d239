package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"heur/internal/input"
	"heur/internal/output/result"
	"heur/internal/testnet"
)

func TestKeptTimetablesAreValidAndAsGoodAsTheManualSays(t *testing.T) {
	page, err := os.ReadFile("../../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := regexp.MustCompile(`(?m)^\| \[(\w+)\]\(\.\./(results/pesplib/\w+\.csv)\) \| ([\d,]+) \|`).FindAllStringSubmatch(string(page), -1)
	if files, _ := filepath.Glob("../../results/pesplib/*.csv"); len(rows) == 0 || len(rows) != len(files) {
		t.Fatalf("the manual lists %d timetables, and there are %d", len(rows), len(files))
	}
	for _, row := range rows {
		name, path, want := row[1], filepath.Join("../..", row[2]), strings.ReplaceAll(row[3], ",", "")
		t.Run(name, func(t *testing.T) {
			in, err := input.Load(testnet.Shared(t, "data/pesplib/"+name+".txt"), input.Options{})
			if err != nil {
				t.Fatal(err)
			}
			kept, err := result.ReadSolution(in, path)
			if err != nil {
				t.Fatal(err)
			}
			verdict, err := result.Check(in, kept)
			if err != nil || !verdict.Valid || result.Number(verdict.Objective) != want {
				t.Errorf("got %+v, %v; want a valid timetable at %s", verdict, err, want)
			}
		})
	}
}
