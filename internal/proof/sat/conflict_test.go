package sat

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/search/reduce"
	"heur/internal/testnet"
	"heur/internal/testnet/synth"
	"heur/tension"
)

func feasible(n *tension.Network, activities []int, symmetry bool) bool {
	part := *n
	if part.Activities = pick(n.Activities, activities); !symmetry {
		part.Symmetry = nil
	}
	for timetable := range testnet.Timetables(&part) {
		if testnet.Valid(&part, timetable) {
			return true
		}
	}
	return false
}

func checkConflict(t rapid.TB, n *tension.Network) {
	t.Helper()
	if _, ok := testnet.Optimum(n); ok {
		return
	}
	core := Conflict(context.Background(), n)
	if !core.Minimal || !slices.IsSorted(core.Activities) || feasible(n, core.Activities, core.Symmetry) {
		t.Fatalf("%+v is no conflict of %+v", core, n)
	}
	if core.Symmetry && !feasible(n, core.Activities, false) {
		t.Fatalf("%+v does not need the symmetry", core)
	}
	for i := range core.Activities {
		if !feasible(n, slices.Delete(slices.Clone(core.Activities), i, i+1), core.Symmetry) {
			t.Fatalf("%+v does not need activity %d", core, core.Activities[i])
		}
	}
}

func TestConflictsAreMinimal(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) { checkConflict(t, testnet.Small(testnet.All).Draw(t, "network")) })
}

func TestConflictsOfDenseNetworksAreMinimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g := testnet.DenseGraph(random)
		for i, a := range g.Arcs { // so that few conflicts are single cycles
			g.Arcs[i].Span = max(a.Span, a.Modulus/2)
		}
		n := networkOf(g)
		if g.Mirrored {
			n.Events[0].Origin = true
			n.Symmetry = &tension.Symmetry{Sum: random.IntN(g.Period), Pairs: [][2]int{{1, 2}, {3, g.Nodes() - 1}}}
		}
		checkConflict(t, n)
	}
}

// ring is a cycle of activities that is one unit too short for the period.
func ring(n *tension.Network, length int) (activities []int) {
	first := len(n.Events)
	for i := range length {
		upper := (n.Period - 1 + i) / length
		activities = append(activities, len(n.Activities))
		n.Events = append(n.Events, tension.Event{})
		n.Activities = append(n.Activities, tension.Activity{Tail: first + i, Head: first + (i+1)%length, Lower: upper - 1, Upper: upper})
	}
	return activities
}

func TestConflictPrefersAShortCycle(t *testing.T) {
	n := &tension.Network{Period: 86_400}
	long := ring(n, 200)
	if core := Conflict(t.Context(), n); !slices.Equal(core.Activities, long) || !core.Minimal {
		t.Errorf("got %+v, want the only cycle", core)
	}
	short := ring(n, 5)
	ring(n, 7)
	if core := Conflict(t.Context(), n); !slices.Equal(core.Activities, short) || !core.Minimal {
		t.Errorf("got %+v, want %v", core, short)
	}
}

func TestConflictWithoutTimeIsNotCalledMinimal(t *testing.T) {
	n := &tension.Network{Period: 60}
	cycle := ring(n, 5)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if core := Conflict(ctx, n); core.Minimal || !slices.Equal(core.Activities, cycle) {
		t.Errorf("got %+v", core)
	}
}

func networkOf(g *reduce.Graph) *tension.Network {
	n := &tension.Network{Period: g.Period}
	for _, period := range g.Periods {
		n.Events = append(n.Events, tension.Event{Period: period})
	}
	for _, a := range g.Arcs {
		n.Activities = append(n.Activities, tension.Activity{Tail: a.Tail, Head: a.Head, Lower: a.Lower, Upper: a.Lower + a.Span})
	}
	return n
}

func TestAnOverfullTrackIsTheConflict(t *testing.T) {
	if Overfull(networkOf(track(20, 3, 60))) {
		t.Error("20 trains an hour do not fit at a headway of 3 minutes")
	}
	n := networkOf(track(25, 3, 60))
	if !Overfull(n) {
		t.Fatal("25 trains an hour fit at a headway of 3 minutes")
	}
	if core := Conflict(t.Context(), n); len(core.Activities) != 21*20/2 || !core.Minimal {
		t.Errorf("got %d activities, minimal: %v; want the headways of 21 trains", len(core.Activities), core.Minimal)
	}
}

func TestOverfullNetworksAreInfeasible(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		n := networkOf(track(4, 1, 7))
		for i := range n.Activities {
			n.Activities[i].Lower, n.Activities[i].Upper = 1+random.IntN(3), 6-random.IntN(3)
		}
		if Overfull(n) {
			found++
			if _, ok := testnet.Optimum(n); ok {
				t.Fatalf("%+v is feasible", n)
			}
		}
	}
	if found == 0 {
		t.Error("no network was overfull")
	}
}

func TestAContradictionIsFoundInALargeNetwork(t *testing.T) {
	n, _, err := synth.Hidden(synth.Tight, 1)
	if err != nil {
		t.Fatal(err)
	}
	shortcut := tension.Activity{Tail: 0, Head: 3, Lower: 1}
	for _, a := range n.Activities[:3] {
		shortcut.Lower += a.Upper
	}
	shortcut.Upper = shortcut.Lower + 5
	n.Activities = append(n.Activities, shortcut)
	if _, outcome := decide(t, reduce.New(n).Graph, nil); outcome != Infeasible {
		t.Fatalf("outcome %v", outcome)
	}
	if core := Conflict(t.Context(), n); !slices.Equal(core.Activities, []int{0, 1, 2, len(n.Activities) - 1}) || !core.Minimal {
		t.Errorf("got %+v", core)
	}
}
