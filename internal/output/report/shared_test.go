package report

import (
	"path/filepath"
	"testing"

	"heur/internal/cyclic"
	"heur/internal/files/netfile"
	"heur/internal/input"
	"heur/internal/testnet"
	"heur/tension"
)

var instances = []string{"timpasslib/Schweiz_Fernverkehr", "pesplib/R4L4.txt"}

// publicRun loads a public instance with the timetable that comes with it, or else
// with an arbitrary one: it need not be valid to be drawn.
func publicRun(tb testing.TB, name string) Run {
	tb.Helper()
	path := testnet.Shared(tb, "data/"+name)
	in, err := input.Load(path, input.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	n := in.Network
	run := Run{Name: in.Name, Network: n, Labels: in.Labels, Search: Search{Status: Feasible}}
	if n.Demand == nil {
		run.Timetable = make(tension.Timetable, len(n.Events))
		for _, a := range n.Activities {
			run.Timetable[a.Head] = cyclic.Mod(run.Timetable[a.Tail]+a.Lower, n.EventPeriod(a.Head))
		}
		return run
	}
	solution, err := netfile.ReadSolution(filepath.Join(path, "Timetable.csv"), n)
	if err != nil {
		tb.Fatal(err)
	}
	router, err := n.Router()
	if err != nil {
		tb.Fatal(err)
	}
	run.Timetable = solution.Timetable
	_, run.Weights = router.Route(n.Tensions(solution.Timetable))
	return run
}

func TestPublicInstancesInBrowser(t *testing.T) {
	ctx := browser(t)
	for _, name := range instances {
		t.Run(name, func(t *testing.T) {
			page := runPage(t, publicRun(t, name))
			if len(page) > maxBytes {
				t.Errorf("the page has %d bytes", len(page))
			}
			inspect(ctx, t, page)
		})
	}
}

func BenchmarkPublicInstances(b *testing.B) {
	for _, name := range append(instances, "multiperiod/Stuttgart") {
		b.Run(name, func(b *testing.B) { benchmarkRun(b, publicRun(b, name)) })
	}
}
