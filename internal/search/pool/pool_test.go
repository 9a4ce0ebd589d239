package pool

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// at returns a member at a place on a circle of 256.
func at(place uint8, value float64) *Member {
	return &Member{Signature: Signature{place}, Fitness: Fitness{Value: value}}
}

func values(p *pool) (all []float64) {
	for _, m := range p.members {
		all = append(all, m.Value)
	}
	return all
}

// closedPool returns a closed pool whose good half is 64 apart, so that its radius is 16 places.
func closedPool() *pool {
	p := &pool{}
	for i, place := range []uint8{0, 64, 128, 192} {
		p.offer(at(place, float64(10*(i+1))))
	}
	p.close(len(p.members))
	p.widest = 0.25 // 16 places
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
		"late on, neighbours live nearer": {at(80, 25), 0.5, []float64{10, 20, 25}},
		"a twin never enters":             {at(64, 20), 1, []float64{10, 20, 30, 40}},
		"violations count before value":   {&Member{Signature: Signature{96}, Fitness: Fitness{Violations: 1}}, 0, []float64{10, 20, 30, 40}},
	} {
		p := closedPool()
		p.narrow(c.done)
		admitted, accepted := p.admits(c.newcomer), p.offer(c.newcomer)
		if got := values(p); !slices.Equal(got, c.want) || admitted != accepted || accepted != slices.Contains(p.members, c.newcomer) {
			t.Errorf("%s: the pool is %v, want %v; admitted %v, accepted %v", name, got, c.want, admitted, accepted)
		}
	}
}

func TestANarrowingPoolShrinksAndKeepsTheBest(t *testing.T) {
	p := &pool{}
	for place := range uint8(50) {
		p.offer(at(5*place, 1000))
	}
	p.close(len(p.members))
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 404 {
		p.narrow(float64(i) / 403)
		p.offer(at(uint8(rng.IntN(256)), float64(900-i)))
	}
	p.narrow(1)
	p.offer(at(1, 498.5))
	p.offer(at(2, 497.5))
	if got := values(p); len(got) != tuning.LeastCapacity || got[0] != 497 || !slices.IsSorted(got) {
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
