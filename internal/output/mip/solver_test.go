package mip

import (
	"context"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"heur/internal/input"
	"heur/internal/testnet"
	"heur/portfolio"
	"heur/tension"
)

// solverRun is a command that writes the file "solution", and where that has the objective.
type solverRun struct{ command, objective string }

var solverRuns = map[string][]solverRun{
	"cbc": {
		{"model.lp solve solution solution", `objective value (\S+)`},
		{"model.mps solve solution solution", `objective value (\S+)`},
	},
	"glpsol": {
		{"--lp model.lp --output solution", `objective = (\S+)`},
		{"--freemps model.mps --output solution", `objective = (\S+)`},
		{"--lp model.lp --write solution", `s mip \d+ \d+ o (\S+)`},
	},
}

func needSolver(t *testing.T, solver string) {
	t.Helper()
	if _, err := exec.LookPath(solver); err != nil {
		t.Skipf("%s is not installed", solver)
	}
}

// run writes the model to dir, and returns what the solver prints.
func run(t *testing.T, m *Model, dir, solver, command string) string {
	t.Helper()
	if _, err := m.Write(dir); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	process := exec.CommandContext(ctx, solver, strings.Fields(command)...)
	process.Dir = dir
	output, err := process.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", solver, command, err, output)
	}
	return string(output)
}

func figure(t *testing.T, pattern, text string) float64 {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("no %q in:\n%s", pattern, text)
	}
	value, err := strconv.ParseFloat(match[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// sample draws networks that have cycles, most of them feasible.
func sample(count int) []*tension.Network {
	var networks []*tension.Network
	for seed := 0; len(networks) < count; seed++ {
		n := small.Example(seed)
		if len(n.Events) < 3 || len(n.Activities) < len(n.Events) {
			continue
		}
		if _, feasible := optimum(n); feasible != (len(networks)%8 == 7) {
			networks = append(networks, n)
		}
	}
	return networks
}

func TestSolversFindTheOptimumOfEnumeration(t *testing.T) {
	for solver, runs := range solverRuns {
		t.Run(solver, func(t *testing.T) {
			needSolver(t, solver)
			t.Parallel()
			for i, n := range append(sample(40), pair()) {
				for j, options := range settings() {
					if (i+j)%3 != 0 { // each setting meets a third of the networks
						continue
					}
					if m, err := Build(n, options); err == nil {
						wantOptimum(t, n, m, solver, runs[(i+j)/3%len(runs)])
					} else if !mayRefuse(n, options, err) {
						t.Error(err)
					}
					if t.Failed() {
						t.Fatalf("network %d, %+v: %+v", i, options, n)
					}
				}
			}
		})
	}
}

func wantOptimum(t *testing.T, n *tension.Network, m *Model, solver string, r solverRun) {
	t.Helper()
	dir := t.TempDir()
	output := run(t, m, dir, solver, r.command)
	content, err := os.ReadFile(filepath.Join(dir, "solution"))
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	times, err := ReadSolution(n, "solution", content)
	best, feasible := optimum(n)
	switch {
	case strings.Contains(strings.Join(m.Notes, ""), "equally short"):
		if feasible && (err != nil || figure(t, r.objective, string(content)) > objectiveOf(n, m, best)+1e-6) {
			t.Errorf("%s: error %v, or no lower bound on %g in:\n%s", r.command, err, objectiveOf(n, m, best), content)
		}
	case !feasible && errors.Is(err, ErrNoSolution):
	case !feasible || err != nil:
		t.Errorf("%s: feasible %v, but error %v\n%s", r.command, feasible, err, output)
	case !n.Check(times).Valid() || value(n, times) != best:
		t.Errorf("%s: timetable %v is invalid or misses the optimum %g", r.command, times, best)
	case math.Abs(figure(t, r.objective, string(content))-objectiveOf(n, m, best)) > 1e-6:
		t.Errorf("%s: want the objective %g in:\n%s", r.command, objectiveOf(n, m, best), content)
	}
}

func TestCBCTakesTheStart(t *testing.T) {
	needSolver(t, "cbc")
	for _, instance := range []string{"R1L1", "BL1"} {
		t.Run(instance, func(t *testing.T) {
			t.Parallel()
			in, err := input.Load(testnet.Shared(t, "data/pesplib/"+instance+".txt"), input.Options{})
			if err != nil {
				t.Fatal(err)
			}
			// The simplex ends at the optimum for its offsets, so CBC cannot improve the start while it reads it.
			found, err := portfolio.Solve(t.Context(), in.Network, portfolio.Options{
				Iterations: 3, Workers: 1, Methods: []portfolio.Method{portfolio.ModSimplex},
			})
			if err != nil || found.Timetable == nil {
				t.Fatalf("no start: %v", err)
			}
			for _, formulation := range []Formulation{Arc, Cycle} {
				m, err := Build(in.Network, Options{Formulation: formulation, Start: found.Timetable})
				if err != nil {
					t.Fatal(err)
				}
				printed := strings.TrimPrefix(m.Commands()[0].Line, "cbc ")
				brief := strings.Replace(printed, " solve ", " seconds 5 cuts off heuristics off maxNodes 0 solve ", 1)
				output := run(t, m, t.TempDir(), "cbc", brief)
				if got := figure(t, `Objective value: +(\S+)`, output); math.Abs(got-found.Objective) > 0.01 {
					t.Errorf("%s: CBC has %f, want %f", formulation, got, found.Objective)
				}
			}
		})
	}
}
