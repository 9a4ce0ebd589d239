package compile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"heur/internal/cyclic"
	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/describe"
	"heur/portfolio"
	"heur/tension"
)

// load compiles a scenario without its version line, beside files given as name and content.
func load(t *testing.T, text string, files ...string) (*Plan, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for file := range slices.Chunk(append(files, yamldoc.FileName, "version: 1\n"+strings.TrimPrefix(text, "\n")), 2) {
		if err := os.WriteFile(filepath.Clean(file[0]), []byte(file[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	doc, err := yamldoc.LoadFS(table.Disk, ".")
	if err != nil {
		return nil, err
	}
	return Compile(doc)
}

func mustLoad(t *testing.T, text string, files ...string) *Plan {
	t.Helper()
	p, err := load(t, text, files...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(t *testing.T, p *Plan) *portfolio.Result {
	t.Helper()
	found, err := portfolio.Solve(t.Context(), p.Network, portfolio.Options{Iterations: 20, Workers: 1, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func best(t *testing.T, text string) *describe.Outcome {
	t.Helper()
	p := mustLoad(t, text)
	found := solve(t, p)
	if found.Timetable == nil || !p.Network.Check(found.Timetable).Valid() {
		t.Fatalf("no valid timetable: the status is %s", found.Status)
	}
	return p.Evaluate(found.Timetable)
}

// view reads a timetable by the events' labels alone. A leg is a line and a direction, as in "A>".
type view struct {
	period int
	times  tension.Timetable
	events map[label][]int
}

type label struct {
	leg, station string
	kind         tension.Kind
}

func newView(n *tension.Network) view {
	v := view{n.Period, make(tension.Timetable, len(n.Events)), map[label][]int{}}
	for e, event := range n.Events {
		l := label{event.Line + event.Direction, event.Stop, event.Kind}
		v.events[l] = append(v.events[l], e)
	}
	return v
}

func (v view) at(l label) []int {
	if v.events[l] == nil {
		panic(fmt.Sprint("no event ", l))
	}
	var times []int
	for _, e := range v.events[l] {
		times = append(times, v.times[e])
	}
	return times
}

func (v view) arrivals(leg, station string) []int { return v.at(label{leg, station, tension.Arrival}) }

func (v view) departures(leg, station string) []int {
	return v.at(label{leg, station, tension.Departure})
}

func (v view) arr(leg, station string) int { return v.arrivals(leg, station)[0] }

func (v view) dep(leg, station string) int { return v.departures(leg, station)[0] }

// until returns the first duration of at least least that leads from one time to the other.
func (v view) until(from, to, least int) int {
	return least + cyclic.Mod(to-from-least, v.period)
}

func (v view) gap(x, y int) int { return min(v.until(x, y, 0), v.until(y, x, 0)) }

// count returns how many pairs of times are between lo and hi apart.
func (v view) count(from, to []int, lo, hi int) int {
	n := 0
	for _, x := range from {
		for _, y := range to {
			if v.until(x, y, lo) <= hi {
				n++
			}
		}
	}
	return n
}

func breaks(n *tension.Network, t tension.Timetable, a tension.Activity) bool {
	return cyclic.Mod(t[a.Head]-t[a.Tail]-a.Lower, n.Period) > a.Upper-a.Lower
}

// enumerate calls visit with each timetable that keeps the given activities. Only
// the events for which free is true change; the others stay as they are in t.
func enumerate(n *tension.Network, t tension.Timetable, free func(tension.Event) bool, keep func(tension.Activity) bool, visit func()) {
	var order []int
	rank := make([]int, len(t))
	for e, event := range n.Events {
		if free(event) {
			order = append(order, e)
			rank[e] = len(order)
		}
	}
	due := make([][]tension.Activity, len(order)+1)
	for _, a := range n.Activities {
		if last := max(rank[a.Tail], rank[a.Head]); keep(a) {
			due[last] = append(due[last], a)
		}
	}
	var step func(int)
	step = func(depth int) {
		switch {
		case slices.ContainsFunc(due[depth], func(a tension.Activity) bool { return breaks(n, t, a) }):
		case depth == len(order):
			visit()
		default:
			for t[order[depth]] = 0; t[order[depth]] < n.Period; t[order[depth]]++ {
				step(depth + 1)
			}
		}
	}
	step(0)
}

// meaning is a requirement's meaning, written without a look at its activities.
type meaning struct {
	// given are the kinds of activities that the enumeration takes for granted, beyond running and stopping.
	given []tension.Kind
	// valid is nil for a requirement that rules out no timetable.
	valid func(view) bool
	// cost, if set, must be the outcome's cost. The network's objective must always be.
	cost func(view) float64
	// also, if set, judges the outcome.
	also func(view, *describe.Outcome) bool
}

// agree checks on every timetable of the trains that the network admits it
// exactly if it has the meaning. Without fixed times, the first train starts at 0.
func agree(t *testing.T, p *Plan, m meaning) {
	t.Helper()
	n := p.Network
	v := newView(n)
	shiftable := n.Origin() < 0 && n.Symmetry == nil
	free := func(e tension.Event) bool { return e.Line != "" && (e.ID != "1" || !shiftable) }
	granted := func(a tension.Activity) bool {
		return a.Kind == tension.Drive || a.Kind == tension.Wait || slices.Contains(m.given, a.Kind)
	}
	var admitted, refused int
	enumerate(n, v.times, free, granted, func() {
		completed := complete(n, v.times)
		valid := completed != nil
		if want := m.valid == nil || m.valid(v); valid != want {
			t.Fatalf("timetable %v: admitted is %v, but the meaning says %v", v.times, valid, want)
		}
		if !valid {
			refused++
			return
		}
		if admitted++; m.also != nil && !m.also(v, p.Evaluate(completed)) {
			t.Fatalf("timetable %v: wrong outcome %+v", v.times, p.Evaluate(completed))
		}
		got := p.Evaluate(completed).Cost
		if m.cost != nil && math.Abs(got-m.cost(v)) > 1e-5 {
			t.Fatalf("timetable %v: the cost is %g, want %g", v.times, got, m.cost(v))
		}
		if math.Abs(got-objective(n, completed)) > 1e-5 {
			t.Fatalf("timetable %v: the cost is %g, but the objective %g", v.times, got, objective(n, completed))
		}
	})
	if admitted == 0 || m.valid != nil && refused == 0 {
		t.Fatalf("the case shows nothing: %d timetables admitted, %d refused", admitted, refused)
	}
}

// complete returns the cheapest valid timetable that differs from t in the helper events only, or nil.
func complete(n *tension.Network, t tension.Timetable) (cheapest tension.Timetable) {
	helper := func(e tension.Event) bool { return e.Kind == kindHelper }
	if slices.ContainsFunc(n.Activities, func(a tension.Activity) bool {
		return breaks(n, t, a) && !helper(n.Events[a.Tail]) && !helper(n.Events[a.Head])
	}) {
		return nil
	}
	t = slices.Clone(t)
	least, images := math.Inf(1), map[string]bool{}
	if n.Symmetry != nil {
		for _, pair := range n.Symmetry.Pairs {
			if e := n.Events[pair[1]]; helper(e) {
				t[pair[1]], images[e.ID] = cyclic.Mod(n.Symmetry.Sum-t[pair[0]], n.Period), true
			}
		}
	}
	enumerate(n, t, func(e tension.Event) bool { return helper(e) && !images[e.ID] }, func(tension.Activity) bool { return true }, func() {
		if cost := objective(n, t); cost < least && (n.Symmetry == nil && n.Limits == nil || n.Check(t).Valid()) {
			least, cheapest = cost, slices.Clone(t)
		}
	})
	return cheapest
}

func objective(n *tension.Network, t tension.Timetable) float64 {
	cost, err := n.Objective(t)
	if err != nil {
		panic(err)
	}
	return cost
}

// price returns amount unless the condition holds.
func price(amount float64, unless bool) float64 {
	if unless {
		return 0
	}
	return amount
}

// permutations calls visit with each order of the times.
func permutations(times []int, visit func([]int)) {
	var step func(int)
	step = func(k int) {
		if k == len(times) {
			visit(times)
		}
		for i := k; i < len(times); i++ {
			times[k], times[i] = times[i], times[k]
			step(k + 1)
			times[k], times[i] = times[i], times[k]
		}
	}
	step(0)
}

// standing returns the least total time from the arrivals to departures of their own, each between lo and hi, or -1.
func (v view) standing(arrivals, departures []int, lo, hi int) int {
	least := -1
	permutations(departures, func(order []int) {
		total := 0
		for k, arrival := range arrivals {
			stay := v.until(arrival, order[k], lo)
			if total += stay; stay > hi {
				return
			}
		}
		if least < 0 || total < least {
			least = total
		}
	})
	return least
}

func (c clause) holds(t tension.Timetable, period int) bool {
	return slices.ContainsFunc(c.windows, func(w window) bool {
		return cyclic.Mod(t[c.head]-t[c.tail]-w.lo, period) <= w.span()
	})
}
