package meaning

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"heur/internal/input"
	"heur/internal/output/result"
	"heur/portfolio"
)

var (
	scenarios = flag.Int("scenarios", 150, "how many random scenarios to try")
	first     = flag.Uint64("first", 1, "the seed of the first one")
)

const (
	mostTimetables = 6000 // of a scenario; a larger one is drawn again
	boundEvery     = 2    // scenarios, as it takes its time
	sampleSize     = 12   // timetables that heur checks: valid ones, and as many that break each rule
)

// drawTown returns a scenario, and the ways in which each of its legs can be run.
func drawTown(seed uint64) (*town, [][][]trip) {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		w := &town{Rand: random, keys: map[string][]string{}, values: map[string]string{}}
		w.period = pick(w, 6, 6, 7, 8, 8, 12)
		w.routed, w.symmetric, w.axis, w.platforms = w.chance(10), w.chance(25), w.IntN(w.period), w.chance(20)
		if w.symmetric {
			w.values["symmetry"] = fmt.Sprintf("%ds", 30*w.axis)
		}
		for _, name := range []string{"Red", "Blue", "Green"}[:pick(w, 1, 2, 2, 2, 2, 3)] {
			w.drawLine(name)
		}
		if w.chance(15) {
			w.drawNewTrack()
		}
		services, size := each(w.legs, w.services), 1
		for _, ways := range services {
			size = min(size*len(ways), mostTimetables+1)
		}
		if size <= mostTimetables && (len(w.lines) > 1 || w.chance(15)) {
			w.drawRequirements(services)
			return w, services
		}
	}
}

func (w *town) drawRequirements(services [][][]trip) {
	if w.chance(15) {
		w.drawToday(services)
	}
	for range len(w.turns) {
		w.drawPool()
	}
	w.drawFleet()
	if w.platforms {
		w.drawPlatforms()
	}
	w.drawChanges()
	kinds := []func(){w.drawWindow, w.drawWindow, w.drawInterval, w.drawHub}
	if w.platforms || w.chance(60) || !w.drawCoupling() {
		kinds = append(kinds, w.drawHeadway, w.drawHeadway, w.drawHeadway, w.drawSingleTrack, w.drawSingleTrack, w.drawBalance, w.drawBundle)
	}
	for range w.between(0, 3) {
		pick(w, kinds...)()
	}
}

func TestVerdictsAreTrueOfWhatThePlannerWrote(t *testing.T) {
	dir, tally := t.TempDir(), map[string]int{}
	for i := range uint64(*scenarios) {
		w, services := drawTown(*first + i)
		t.Run(fmt.Sprint(*first+i), func(t *testing.T) {
			t.Log("\n" + w.yaml())
			in, err := input.Load(write(t, dir, "scenario.yaml", w.yaml()), input.Options{})
			if err != nil {
				tally["refused"]++
				t.Skip(err)
			}
			c := comparison{t, w, in, dir}
			optimum, samples := w.enumerate(services)
			for _, sample := range samples {
				c.check(sample)
			}
			if i%boundEvery == 0 {
				c.bound(optimum)
			}
			tally[string(c.solve(optimum))]++
		})
	}
	t.Log(tally)
	if n := *scenarios; n >= 100 && (tally["refused"] > n/4 || tally["optimal"] < n/3 || tally["infeasible"] < n/20) {
		t.Errorf("the scenarios test too little: %v", tally)
	}
}

// enumerate judges every timetable. It returns the least cost, which is infinite if none is valid, and a sample of each kind.
func (w *town) enumerate(services [][][]trip) (optimum float64, samples []timetable) {
	optimum = math.Inf(1)
	var best timetable
	seen, places := map[string]int{}, map[string][]int{}
	for t := range combinations(services) {
		broken, cost := w.judge(t)
		if broken == "" && cost < optimum {
			optimum, best = cost, slices.Clone(t)
		}
		seen[broken]++
		if seen[broken] <= sampleSize {
			places[broken], samples = append(places[broken], len(samples)), append(samples, slices.Clone(t))
		} else if i := w.IntN(seen[broken]); i < sampleSize {
			samples[places[broken][i]] = slices.Clone(t)
		}
	}
	if best != nil {
		samples = append(samples, best)
	}
	return optimum, samples
}

// comparison holds heur's view of a scenario against the plain one.
type comparison struct {
	t   *testing.T
	w   *town
	in  *input.Input
	dir string
}

// check gives heur a timetable as a table of departures.
func (c comparison) check(t timetable) {
	table := c.w.table(t)
	solution, err := result.ReadSolution(c.in, write(c.t, c.dir, "departures.csv", table))
	if err != nil {
		c.t.Fatalf("%v\n%s", err, table)
	}
	verdict, err := result.Check(c.in, solution)
	if err != nil {
		c.t.Fatal(err)
	}
	if broken, _ := c.w.judge(t); broken == "" && !verdict.Valid {
		c.t.Fatalf("heur rejects a valid timetable: %+v\n%s", verdict.Violations, table)
	}
	if verdict.Valid {
		c.compareFigures(solution, verdict.Figures)
	}
}

// compareFigures judges a timetable that heur calls valid, with the numbers that heur has given to the trains.
func (c comparison) compareFigures(s *result.Solution, figures *result.Figures) {
	t, ok := c.w.fromEvents(c.in.Network, s.Timetable)
	broken, cost := c.w.judge(t)
	switch {
	case !ok || broken != "":
		c.t.Fatalf("heur accepts a timetable that breaks %q\n%s", broken, c.w.table(t))
	case !near(figures.Cost, cost):
		c.t.Fatalf("the cost is %g, but heur says %g\n%s", cost, figures.Cost, c.w.table(t))
	case figures.Outcome.Vehicles != c.w.vehicles(t):
		c.t.Fatalf("it takes %d vehicles, but heur says %d\n%s", c.w.vehicles(t), figures.Outcome.Vehicles, c.w.table(t))
	}
}

func (c comparison) solve(optimum float64) portfolio.Status {
	found, err := result.Search(c.t.Context(), c.in, portfolio.Options{Iterations: 20, Workers: 1})
	if err != nil {
		c.t.Fatal(err)
	}
	if found.Status == portfolio.Infeasible && !math.IsInf(optimum, 1) {
		c.t.Fatalf("heur says infeasible, but a timetable costs %g", optimum)
	}
	for _, bound := range found.Bounds {
		c.compareBound(bound, optimum)
	}
	if found.Timetable == nil {
		return found.Status
	}
	figures, err := result.Measure(c.in, found.Timetable)
	if err != nil {
		c.t.Fatal(err)
	}
	c.compareFigures(&result.Solution{Timetable: found.Timetable}, figures)
	if !near(found.Objective, figures.Cost) {
		c.t.Fatalf("the search minimises %g, but the cost is %g", found.Objective, figures.Cost)
	}
	if found.Status == portfolio.Optimal && !near(figures.Cost, optimum) {
		c.t.Fatalf("heur calls %g optimal, but the optimum is %g", figures.Cost, optimum)
	}
	return found.Status
}

// bound holds however far the ascent gets in its time.
func (c comparison) bound(optimum float64) {
	bound, err := portfolio.Bound(c.t.Context(), c.in.Network, portfolio.BoundOptions{Time: 20 * time.Millisecond, Workers: 1})
	if err != nil {
		c.t.Fatal(err)
	}
	c.compareBound(bound, optimum)
}

func (c comparison) compareBound(bound portfolio.LowerBound, optimum float64) {
	if bound.Value > optimum && !near(bound.Value, optimum) {
		c.t.Fatalf("heur proves a bound of %g, but the optimum is %g", bound.Value, optimum)
	}
}

func near(x, y float64) bool { return math.Abs(x-y) < 1e-4 }

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}
