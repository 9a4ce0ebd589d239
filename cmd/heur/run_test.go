//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"heur/internal/output/result"
	"heur/portfolio"
)

// These tests run the default example, which is too large to be solved outright.

func TestSignalKeepsTheBestTimetable(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		out := t.TempDir()
		command := exec.CommandContext(t.Context(), "heur", "run", "--time", "60s", "--workers", "1", "--out", out)
		stderr, err := command.StderrPipe()
		if err == nil {
			err = command.Start()
		}
		if err != nil {
			t.Fatal(err)
		}
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			if strings.Contains(lines.Text(), "first valid timetable") {
				if err := command.Process.Signal(signal); err != nil {
					t.Error(err)
				}
			}
		}
		if err := command.Wait(); err != nil {
			t.Fatalf("after %v: %v", signal, err)
		}
		summary, err := result.ReadSummary(out)
		if err != nil || summary.Status != portfolio.Feasible || summary.StopReason != portfolio.Interrupted {
			t.Errorf("after %v the summary is %+v (%v)", signal, summary, err)
		}
	}
}

func TestIterationsRepeatToTheByte(t *testing.T) {
	solve := func(seed string) (written []byte) {
		out := t.TempDir()
		if printed, err := exec.Command("heur", "run", "--seed", seed, "--workers", "1", "--iterations", "8", "--out", out).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, printed)
		}
		for _, name := range []string{"timetable.csv", "tensions.csv"} {
			content, err := os.ReadFile(filepath.Join(out, name))
			if err != nil {
				t.Fatal(err)
			}
			written = append(written, content...)
		}
		return written
	}
	first := solve("5")
	if !bytes.Equal(first, solve("5")) {
		t.Error("the same seed gave another timetable")
	}
	if bytes.Equal(first, solve("6")) {
		t.Error("another seed gave the same timetable")
	}
}
