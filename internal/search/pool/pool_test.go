package pool

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"heur/internal/search/reduce"
)

// at returns a member at a place on a circle of 256.
func at(place uint8, value float64) *Member {
	return &Member{Signature: Signature{place}, Fitness: Fitness{Value: value}}
}

func values(p *Pool) (all []float64) {
	for _, m := range p.Members() {
		all = append(all, m.Value)
	}
	return all
}

// founded returns a closed pool whose good half is 64 apart, so that its radius is 16 places.
func founded() *Pool {
	p := &Pool{}
	for i, place := range []uint8{0, 64, 128, 192} {
		p.Offer(at(place, float64(10*(i+1))))
	}
	p.Close(p.Len())
	return p
}

func TestWhoEntersAClosedPool(t *testing.T) {
	for name, c := range map[string]struct {
		newcomer *Member
		done     float64
		want     []float64
	}{
		"a better neighbour replaces":     {at(80, 15), 0, []float64{10, 15, 30, 40}},
		"a worse neighbour stays out":     {at(80, 25), 0, []float64{10, 20, 30, 40}},
		"a stranger replaces the worst":   {at(81, 25), 0, []float64{10, 20, 25, 30}},
		"a poor stranger stays out":       {at(96, 40), 0, []float64{10, 20, 30, 40}},
		"late on, neighbours live nearer": {at(80, 25), 0.5, []float64{10, 20, 25, 30}},
		"a twin never enters":             {at(64, 20), 1, []float64{10, 20, 30, 40}},
		"violations count before value":   {&Member{Signature: Signature{96}, Fitness: Fitness{Violations: 1}}, 0, []float64{10, 20, 30, 40}},
	} {
		p := founded()
		p.Narrow(c.done)
		admitted, accepted := p.Admits(c.newcomer), p.Offer(c.newcomer)
		if got := values(p); !slices.Equal(got, c.want) || admitted != accepted || accepted != slices.Contains(p.Members(), c.newcomer) {
			t.Errorf("%s: the pool is %v, want %v; admitted %v, accepted %v", name, got, c.want, admitted, accepted)
		}
	}
}

func TestANarrowingPoolShrinksAndKeepsTheBest(t *testing.T) {
	p := &Pool{}
	for place := range uint8(50) {
		p.Offer(at(5*place, 1000))
	}
	p.Close(p.Len())
	var workers sync.WaitGroup
	for w := range 4 {
		workers.Go(func() {
			rng := rand.New(rand.NewPCG(1, uint64(w)))
			for i := range 101 {
				p.Narrow(float64(i) / 100)
				if first, second := p.Pair(rng); first == second {
					t.Error("a member is paired with itself")
				}
				p.Offer(at(uint8(rng.IntN(256)), float64(900-4*i-w)))
			}
		})
	}
	workers.Wait()
	p.Narrow(1)
	p.Offer(at(1, 498.5))
	p.Offer(at(2, 497.5))
	if got := values(p); len(got) != leastCapacity || got[0] != 497 || !slices.IsSorted(got) {
		t.Errorf("the pool ends as %v", got)
	}
}

func TestSignaturesSeeDifferencesButNotShifts(t *testing.T) {
	sample := NewSample(&reduce.Graph{Period: 60, Periods: []int{60, 60, 60, 60}, Arcs: []reduce.Arc{
		{Tail: 0, Head: 1, Span: 59, Modulus: 60, Weight: 1}, {Tail: 2, Head: 3, Span: 59, Modulus: 60, Weight: 1},
	}})
	first, shifted, other := sample.Sign(reduce.Times{0, 10, 20, 30}), sample.Sign(reduce.Times{55, 5, 15, 25}), sample.Sign(reduce.Times{0, 10, 20, 0})
	if same, different := first.Distance(shifted, 9), first.Distance(other, 9); same != 0 || different != 1 {
		t.Errorf("the distances are %v and %v, want 0 and 1", same, different)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		if node := sample.Disagreement(first, other, rng); node < 2 {
			t.Fatalf("the timetables agree at node %d", node)
		}
	}
}
