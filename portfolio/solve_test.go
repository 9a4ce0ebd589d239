package portfolio_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/simd"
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
				case feasible && (len(result.Bounds) == 0 || result.Bounds[len(result.Bounds)-1].Value > want) && len(result.Warnings) == 0:
					t.Fatalf("the bounds are %v, and the optimum %v", result.Bounds, want)
				case !feasible && result.Status != portfolio.Infeasible:
					t.Fatalf("status %s, want infeasible", result.Status)
				case feasible && (result.Timetable == nil || result.Objective != want):
					t.Fatalf("status %s at %v, want %v", result.Status, result.Objective, want)
				case feasible && methods == nil && (result.Status == portfolio.Optimal) != (len(result.Warnings) == 0):
					t.Fatalf("status %s, with the warnings %q", result.Status, result.Warnings)
				}
			})
		})
	}
}

func TestLimitsChargesAndChoicesAreSolvedAndProved(t *testing.T) {
	features := testnet.All
	features.Sides = true
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(features).Draw(t, "network")
		for i := range n.Activities {
			n.Activities[i].Upper = min(n.Activities[i].Upper, n.Activities[i].Lower+n.Modulus(i)-1)
		}
		want, feasible := testnet.Optimum(n)
		result := solve(t, n, portfolio.Options{Iterations: 10, Workers: 1})
		if feasible && (result.Status != portfolio.Optimal || result.Objective != want) || !feasible && result.Status != portfolio.Infeasible {
			t.Fatalf("status %s at %v, want %v (feasible: %v)", result.Status, result.Objective, want, feasible)
		}
		result = solve(t, n, portfolio.Options{Iterations: 10, Workers: 1, Methods: only(portfolio.Genetic)})
		if result.Status == portfolio.Optimal && result.Objective != want || result.Status == portfolio.Infeasible && feasible {
			t.Fatalf("the genetic algorithm gives %s at %v, want %v (feasible: %v)", result.Status, result.Objective, want, feasible)
		}
	})
}

func TestARewardForLengthRulesOutAProof(t *testing.T) {
	n := &tension.Network{Period: 12, Events: make([]tension.Event, 2), Activities: []tension.Activity{{ID: "long", Head: 1, Upper: 30, Weight: -2}}}
	result := solve(t, n, portfolio.Options{Iterations: 10})
	if result.Status != portfolio.Feasible || result.Objective != -22 || !strings.Contains(strings.Join(result.Warnings, ""), "activity long") {
		t.Errorf("got %+v", result)
	}
}

func TestANarrowedSymmetryRulesOutBothProofs(t *testing.T) {
	for sum, want := range map[int]portfolio.Status{4: portfolio.Feasible, 5: portfolio.Unknown} {
		n := &tension.Network{Period: 12, Events: make([]tension.Event, 2), Activities: []tension.Activity{{Head: 1, Lower: 2, Upper: 2}}}
		n.Symmetry = &tension.Symmetry{Sum: sum, Pairs: [][2]int{{0, 1}}, Narrowed: true}
		if result := solve(t, n, portfolio.Options{Iterations: 10}); result.Status != want {
			t.Errorf("a sum of %d gives %s, want %s", sum, result.Status, want)
		}
	}
}

func TestHugeWeightsHideNoSmallOnes(t *testing.T) {
	for _, c := range []struct {
		huge, other float64
		want        portfolio.Status
	}{{1e18, 0, portfolio.Optimal}, {1e18, 3e17, portfolio.Optimal}, {1e18, 1e18 - 128, portfolio.Feasible}} {
		n := &tension.Network{Period: 40, Events: make([]tension.Event, 4), Activities: []tension.Activity{
			{Tail: 0, Head: 1, Upper: 17, Weight: 2}, {Tail: 1, Head: 0, Lower: 23, Upper: 40, Weight: 9},
			{Tail: 1, Head: 2, Upper: 5, Weight: c.huge}, {Tail: 2, Head: 3, Upper: 5, Weight: c.other},
		}}
		result := solve(t, n, portfolio.Options{Iterations: 10, Workers: 1})
		if result.Status == portfolio.Optimal && result.Objective != 34 || c.want == portfolio.Optimal && result.Status != c.want {
			t.Errorf("weights %g and %g give %s at %v, want 34", c.huge, c.other, result.Status, result.Objective)
		}
	}
}

func TestOneHeavyWeightIsAsGoodAsAFixedActivity(t *testing.T) {
	heavy, fixed := transit(30, 60), transit(30, 60)
	i := slices.IndexFunc(heavy.Activities, func(a tension.Activity) bool { return a.Upper-a.Lower == 59 })
	heavy.Activities[i].Weight, fixed.Activities[i].Upper = 1e9, fixed.Activities[i].Lower
	options := portfolio.Options{Iterations: 1000, Workers: 1}
	if got, want := solve(t, heavy, options).Objective, solve(t, fixed, options).Objective; got > 1.03*want {
		t.Errorf("got %v, and %v with the activity fixed", got, want)
	}
}

// The limit is on the slack of the lines' own activities, which the changes would like to use.
func TestTheSearchKeepsALimitThatBinds(t *testing.T) {
	n, options := transit(20, 60), portfolio.Options{Iterations: 300, Workers: 1}
	limit, least := tension.Limit{Max: 1 << 30}, 0
	for i, a := range n.Activities {
		if a.Weight == 90 {
			limit.Terms, least = append(limit.Terms, tension.Term{Activity: i, Factor: 1}), least+a.Lower
			n.Activities[i].Weight = 1
		}
	}
	n.Limits = []tension.Limit{limit}
	used := n.Usage(n.Tensions(solve(t, n, options).Timetable))[0] - least
	n.Limits[0].Max = least
	none := solve(t, n, options)
	n.Limits[0].Max = least + used/3
	if some := solve(t, n, options); none.Timetable == nil || some.Timetable == nil || some.Objective > 0.95*none.Objective {
		t.Errorf("a third of %d gives %s at %v, and no slack %s at %v", used, some.Status, some.Objective, none.Status, none.Objective)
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
	for _, kernel := range simd.Available() {
		t.Setenv("HEUR_KERNEL", string(kernel))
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
	if tasks < 120 || tasks > 121 || gain != seen[0].Objective-result.Objective {
		t.Errorf("%d tasks gained %v: %+v", tasks, gain, result.Contributions)
	}
}

func TestOnlyTheChosenMethodRuns(t *testing.T) {
	for _, method := range only(portfolio.Matching, portfolio.ModSimplex, portfolio.Genetic) {
		result := solve(t, transit(8, 60), portfolio.Options{Iterations: 10, Workers: 2, Methods: only(method)})
		for _, c := range result.Contributions {
			if c.Method != method && c.Method != portfolio.SAT && c.Method != portfolio.LowerBounding || c.Tasks == 0 {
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
