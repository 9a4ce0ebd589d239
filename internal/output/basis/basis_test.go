package basis

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

func TestCyclesDecidePeriodicityAsTheCheckerDoes(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.Features{OwnPeriods: true, Origin: true}).Draw(t, "network")
		random := rand.New(rand.NewPCG(1, 2))
		for _, name := range Names {
			b, err := New(n, name)
			if err != nil {
				if !newGraph(n).hasOwnPeriods() {
					t.Fatalf("%s: %v", name, err)
				}
				continue
			}
			for range 50 {
				times := make(tension.Timetable, len(n.Events))
				for e := range times {
					times[e] = random.IntN(n.Period)
				}
				x := n.Tensions(times)
				for i := range x {
					x[i] += random.IntN(n.Period) * (random.IntN(5) / 4)
				}
				if _, verdict := n.CheckTensions(x); periodic(n, b, x) != (verdict.Cycle == nil) {
					t.Fatalf("%s disagrees with the checker on %v", name, x)
				}
			}
		}
	})
}

func periodic(n *tension.Network, b *Basis, x tension.Tensions) bool {
	for i := range b.Len() {
		sum := 0
		for _, step := range b.Cycle(i) {
			sum += Sign(step) * x[step.Activity]
		}
		if sum%b.Cycle(i).Modulus(n) != 0 {
			return false
		}
	}
	return true
}

func randomNetwork(random *rand.Rand, events, activities int) *tension.Network {
	n := &tension.Network{Period: 10, Events: make([]tension.Event, events)}
	for range activities {
		n.Activities = append(n.Activities, tension.Activity{Tail: random.IntN(events), Head: random.IntN(events), Upper: random.IntN(6)})
	}
	return n
}

func TestHortonHasTheLeastSpan(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		n := randomNetwork(random, 2+random.IntN(7), 12)
		b, err := New(n, Horton)
		if err != nil {
			t.Fatal(err)
		}
		total := 0
		for _, step := range slices.Concat(b.cycles...) {
			total += MaxSlack(n, step.Activity)
		}
		if want := leastSpanByEnumeration(n); total != want {
			t.Fatalf("total span %d, want %d: %+v", total, want, n)
		}
	}
}

// leastSpanByEnumeration is the greedy algorithm over all sets of activities that meet each event evenly.
func leastSpanByEnumeration(n *tension.Network) int {
	spans := make(map[int]int)
	var sets []int
	for set := range 1 << len(n.Activities) {
		odd := 0
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			a := n.Activities[bits.TrailingZeros(rest)]
			odd, spans[set] = odd^1<<a.Tail^1<<a.Head, spans[set]+a.Upper
		}
		if odd == 0 {
			sets = append(sets, set)
		}
	}
	slices.SortFunc(sets, func(a, b int) int { return spans[a] - spans[b] })
	total, spanned := 0, []int{0}
	for _, set := range sets {
		if !slices.Contains(spanned, set) {
			total += spans[set]
			for _, other := range spanned {
				spanned = append(spanned, other^set)
			}
		}
	}
	return total
}

func TestIntegralAgreesWithTheDeterminant(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	chords, verdicts := []int{0, 1, 2, 3, 4}, map[bool]int{}
	for range 2000 {
		cycles, dense := make([]Cycle, 5), mat.NewDense(5, 5, nil)
		for i := range cycles {
			for _, chord := range chords {
				if step := (tension.Step{Activity: chord, Forward: random.IntN(2) == 0}); random.IntN(2) == 0 {
					cycles[i] = append(cycles[i], step)
					dense.Set(i, chord, float64(Sign(step)))
				}
			}
		}
		determinant := mat.Det(dense)
		want := determinant*determinant > 0.5 && determinant*determinant < 1.5
		if verdicts[want]++; integral(cycles, chords) != want {
			t.Fatalf("determinant %g, but integral says %v", determinant, !want)
		}
	}
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("the cases are one-sided: %v", verdicts)
	}
}

func TestIntegralInvertsWhatIsTooDenseToEliminate(t *testing.T) {
	// The complement of the identity matrix has determinant ±(size-1). With one zero filled in, it has ±1.
	const size = 12
	var chords []int
	cycles := make([]Cycle, size)
	for i := range size {
		chords = append(chords, i)
		for j := 1; j < size; j++ {
			cycles[i] = append(cycles[i], tension.Step{Activity: (i + j) % size, Forward: true})
		}
	}
	if integral(cycles, chords) {
		t.Error("determinant 11 passes as integral")
	}
	if cycles[0] = append(cycles[0], tension.Step{Forward: true}); !integral(cycles, chords) {
		t.Error("determinant 1 does not pass as integral")
	}
}

func TestOwnPeriodsWithoutASharpTree(t *testing.T) {
	n := &tension.Network{
		Period:     30,
		Events:     []tension.Event{{Period: 6}, {Period: 10}, {Period: 15}},
		Activities: []tension.Activity{{Tail: 0, Head: 1}, {Tail: 1, Head: 2}, {Tail: 2, Head: 0}},
	}
	for _, name := range Names {
		if _, err := New(n, name); err == nil || !strings.Contains(err.Error(), "period") {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestOdijkRoundsInwards(t *testing.T) {
	n := &tension.Network{
		Period:     10,
		Events:     make([]tension.Event, 2),
		Activities: []tension.Activity{{Head: 1, Lower: 1, Upper: 9}, {Head: 1, Lower: 22, Upper: 28}},
	}
	// The sum lies between 1-28 and 9-22.
	if least, most := (Cycle{{Activity: 0, Forward: true}, {Activity: 1}}).Periods(n); least != -2 || most != -2 {
		t.Errorf("bounds %d and %d, want -2 and -2", least, most)
	}
}
