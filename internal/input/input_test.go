package input

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func enter(t *testing.T, scenario string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := errors.Join(
		os.Mkdir("busy", 0o777),
		os.WriteFile("ring.txt", []byte("2 2 20\n1; 1; 2; 3; 4; 5\n2; 2; 1; 3; 19; 6\n"), 0o666),
		os.WriteFile("notes.txt", []byte("no network"), 0o666),
		os.WriteFile("busy/scenario.yaml", []byte(scenario), 0o666),
	); err != nil {
		t.Fatal(err)
	}
}

func TestLoadNamesTheInputAndItsFiles(t *testing.T) {
	enter(t, "version: 1\nnetwork: ../ring.txt\n")
	scenario := filepath.Join("busy", "scenario.yaml")
	for path, want := range map[string][]string{
		"ring.txt": {"ring", "ring.txt"},
		"busy/.":   {"busy", scenario, "ring.txt"},
		scenario:   {"busy", scenario, "ring.txt"},
	} {
		in, err := Load(path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := append([]string{in.Name}, in.Files...); !slices.Equal(got, want) || in.Network.Period != 20 {
			t.Errorf("%s: got %q with period %d, want %q", path, got, in.Network.Period, want)
		}
	}
}

func TestScenarioThatPointsAtNoNetworkIsBroken(t *testing.T) {
	for network, want := range map[string]string{".": `use "extends"`, "../notes.txt": "not a network", "../gone.txt": "gone.txt"} {
		enter(t, "version: 1\nnetwork: "+network+"\n")
		_, err := Load("busy", Options{})
		if err == nil || !strings.Contains(err.Error(), "scenario.yaml:2") || !strings.Contains(err.Error(), want) || errors.Is(err, ErrUnrecognised) {
			t.Errorf("%s: got %v, want %q", network, err, want)
		}
	}
}

func TestScenarioWithLines(t *testing.T) {
	const folder = "../../scenarios/triangle/free"
	in, err := Load(folder, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if in.Name != "free" || in.Format != Scenario || in.Plan.Network != in.Network {
		t.Errorf("got %+v", in)
	}
}

func TestScenariosPeriodIsInMinutes(t *testing.T) {
	const metro = "../../scenarios/metro" // 10 minutes, in steps of 30 s
	for period, warns := range map[int]bool{10: false, 20: true} {
		in, err := Load(metro, Options{Period: period})
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(strings.Join(in.Warnings, "\n"), "count steps") != warns {
			t.Errorf("with period %d the warnings are %q", period, in.Warnings)
		}
	}
	if _, err := Load(metro, Options{Period: 7}); err == nil || !strings.Contains(err.Error(), "the period is 10 min here, but 7 was asked for") {
		t.Errorf("with another period: got %v", err)
	}
}
