package portfolio_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/portfolio"
	"heur/tension"
)

func solve(t rapid.TB, n *tension.Network, options portfolio.Options) *portfolio.Result {
	t.Helper()
	result, err := portfolio.Solve(context.Background(), n, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.Timetable != nil && !testnet.Valid(n, result.Timetable) {
		t.Fatalf("%v is not valid", result.Timetable)
	}
	return result
}

func only(methods ...portfolio.Method) []portfolio.Method { return methods }

func TestSmallNetworksReachTheEnumeratedOptimum(t *testing.T) {
	for name, methods := range map[string][]portfolio.Method{
		"all":     nil,
		"genetic": only(portfolio.Genetic),
		"simplex": only(portfolio.ModSimplex),
	} {
		t.Run(name, func(t *testing.T) {
			features := testnet.All
			features.Symmetry = name != "simplex"
			testnet.Check(t, func(t *rapid.T) {
				n := testnet.Small(features).Draw(t, "network")
				result := solve(t, n, portfolio.Options{Iterations: 100, Workers: 1, Methods: methods})
				want, feasible := testnet.Optimum(n)
				switch {
				case !feasible && result.Status != portfolio.Infeasible:
					t.Fatalf("status %s, want infeasible", result.Status)
				case feasible && (result.Timetable == nil || result.Objective != want):
					t.Fatalf("status %s at %v, want %v", result.Status, result.Objective, want)
				case feasible && methods == nil && result.Status != portfolio.Optimal:
					t.Fatalf("status %s, want a proof", result.Status)
				}
			})
		})
	}
}

// transit returns lines of ten events with random changes and headways between them.
func transit(lines, period int) *tension.Network {
	rng := rand.New(rand.NewPCG(1, 1))
	n := &tension.Network{Period: period, Events: make([]tension.Event, 10*lines)}
	for e := range n.Events {
		if lower := 1 + rng.IntN(period/4); e%10 > 0 {
			n.Activities = append(n.Activities, tension.Activity{Tail: e - 1, Head: e, Lower: lower, Upper: lower + rng.IntN(period/12), Weight: 90})
		}
		if other := rng.IntN(len(n.Events)); other/10 != e/10 {
			n.Activities = append(n.Activities, tension.Activity{Tail: e, Head: other, Lower: 2, Upper: period + 1 - 3*rng.IntN(2), Weight: float64(rng.IntN(30))})
		}
	}
	return n
}

func TestOneWorkerRepeatsItselfOnEveryKernel(t *testing.T) {
	n, options := transit(12, 60), portfolio.Options{Iterations: 40, Workers: 1, Seed: 7}
	want := solve(t, n, options)
	if want.StopReason != portfolio.IterationLimit || want.Status != portfolio.Feasible {
		t.Fatalf("%s, %s", want.Status, want.StopReason)
	}
	for _, kernel := range []string{"avx512", "avx2", "plain"} {
		t.Setenv("HEUR_KERNEL", kernel)
		if got := solve(t, n, options); !slices.Equal(got.Timetable, want.Timetable) {
			t.Errorf("%s gives %v, not %v", kernel, got.Objective, want.Objective)
		}
	}
	if options.Seed++; slices.Equal(solve(t, n, options).Timetable, want.Timetable) {
		t.Error("the seed makes no difference")
	}
}

func TestWorkersReportEachImprovementInOrder(t *testing.T) {
	n := transit(20, 120)
	var seen []portfolio.Improvement
	result := solve(t, n, portfolio.Options{Iterations: 120, Workers: 4, OnImprove: func(i portfolio.Improvement, timetable tension.Timetable) {
		if !testnet.Valid(n, timetable) || n.WeightedSlack(n.Tensions(timetable)) != i.Objective {
			t.Errorf("%+v does not match its timetable", i)
		}
		if len(seen) > 0 && i.Objective >= seen[len(seen)-1].Objective {
			t.Errorf("%+v is no improvement", i)
		}
		seen = append(seen, i)
	}})
	if !slices.Equal(seen, result.History) || seen[len(seen)-1].Objective != result.Objective {
		t.Errorf("history %v, calls %v", result.History, seen)
	}
	tasks, gain := 0, 0.0
	for _, c := range result.Contributions {
		tasks, gain = tasks+c.Tasks, gain+c.Gain
	}
	if tasks != 120 || gain != seen[0].Objective-result.Objective {
		t.Errorf("%d tasks gained %v: %+v", tasks, gain, result.Contributions)
	}
}

func TestOnlyTheChosenMethodRuns(t *testing.T) {
	for _, method := range only(portfolio.Matching, portfolio.ModSimplex, portfolio.Genetic) {
		result := solve(t, transit(8, 60), portfolio.Options{Iterations: 10, Workers: 2, Methods: only(method)})
		for _, c := range result.Contributions {
			if c.Method != method && c.Method != portfolio.SAT || c.Tasks == 0 {
				t.Errorf("with only %s: %+v", method, c)
			}
		}
		if result.Status != portfolio.Feasible {
			t.Errorf("with only %s: %s", method, result.Status)
		}
	}
}

func TestStartsAreKeptOrRepaired(t *testing.T) {
	n := transit(12, 60)
	good := solve(t, n, portfolio.Options{Iterations: 100, Workers: 1})
	kept := solve(t, n, portfolio.Options{Iterations: 1, Workers: 1, Starts: []tension.Timetable{good.Timetable}})
	if kept.Objective > good.Objective || len(kept.Warnings) > 0 || kept.History[0].Method != portfolio.Start {
		t.Errorf("from a start at %v: %+v", good.Objective, kept)
	}
	broken := slices.Clone(good.Timetable)
	broken[5] += 30
	repaired := solve(t, n, portfolio.Options{Iterations: 1, Workers: 1, Starts: []tension.Timetable{broken}})
	if repaired.Timetable == nil || repaired.Objective > 1.05*good.Objective || !strings.Contains(strings.Join(repaired.Warnings, ""), "repaired") {
		t.Errorf("from a broken start near %v: %+v", good.Objective, repaired)
	}
}

func TestCancellationReturnsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := portfolio.Solve(ctx, transit(12, 60), portfolio.Options{OnImprove: func(portfolio.Improvement, tension.Timetable) { cancel() }})
	if err != nil || result.Status != portfolio.Feasible || result.StopReason != portfolio.Interrupted {
		t.Errorf("got %+v, %v", result, err)
	}
	result, err = portfolio.Solve(ctx, transit(12, 60), portfolio.Options{})
	if err != nil || result.Status != portfolio.Unknown || len(result.Closest) != 120 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestMethodsThatCannotKeepSymmetrySaySo(t *testing.T) {
	n := transit(6, 60)
	n.Symmetry = &tension.Symmetry{Pairs: [][2]int{{0, 19}}}
	result := solve(t, n, portfolio.Options{Iterations: 20, Workers: 1, Methods: only(portfolio.ModSimplex)})
	if c := result.Contributions[0]; !strings.Contains(c.Skipped, "symmetr") || c.Tasks > 0 || len(result.Warnings) != 1 {
		t.Errorf("%+v, warnings %q", c, result.Warnings)
	}
	if result.StopReason != portfolio.Exhausted {
		t.Errorf("stopped for %s", result.StopReason)
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	for want, options := range map[string]portfolio.Options{
		"negative":         {Time: -1},
		"-1 workers":       {Workers: -1},
		`method "sat"`:     {Methods: only(portfolio.SAT)},
		"1 times for 20 e": {Starts: []tension.Timetable{{0}}},
	} {
		if _, err := portfolio.Solve(t.Context(), transit(2, 60), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
