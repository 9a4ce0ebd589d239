package mip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/output/basis"
	"heur/internal/testnet"
	"heur/tension"
)

// settings returns each formulation and basis, with and without cuts.
func settings() []Options {
	all := []Options{{Formulation: Arc}, {Formulation: Aperiodic}, {Formulation: Aperiodic, AssignAll: true, Periods: 5}}
	for _, name := range basis.Names {
		all = append(all, Options{Formulation: Cycle, Basis: name})
	}
	for _, options := range all {
		options.Cuts = 100
		all = append(all, options)
	}
	return all
}

// small draws networks with every feature, and weights in quarters. Half of them go beyond the PESP.
var small = rapid.Custom(func(t *rapid.T) *tension.Network {
	n := testnet.Small(testnet.All).Draw(t, "network")
	for i := range n.Activities {
		n.Activities[i].Weight /= 4
	}
	if len(n.Activities) > 0 && rapid.Bool().Draw(t, "beyond") {
		extend(t, n)
	}
	return n
})

// extend adds prices, a limit, a charge and a choice among new activities that allow every duration.
func extend(t *rapid.T, n *tension.Network) {
	between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }
	n.Scale, n.Offset = float64(between(0, 4))/2, float64(between(-3, 3))
	arrivals, departures := between(1, 3), between(1, 3)
	choice := tension.Choice{Take: between(0, arrivals)}
	if between(0, 2) == 1 {
		choice, departures = tension.Choice{Exclusive: true}, arrivals
	}
	alike := choice.Exclusive && between(0, 3) < 3
	limit := tension.Limit{Max: between(0, 6*n.Period)}
	for range between(0, 2) {
		a := between(0, len(n.Activities)-1)
		n.Activities[a].Price = float64(between(-2, 4))
		limit.Terms = append(limit.Terms, tension.Term{Activity: a, Factor: between(-1, 2)})
	}
	for range arrivals {
		var ways []int
		for range departures {
			a := tension.Activity{Tail: between(0, len(n.Events)-1), Head: between(0, len(n.Events)-1), Lower: 2, Price: 3}
			if !alike {
				a.Lower, a.Weight = between(0, 3), float64(between(-5, 5))
			}
			a.Upper = a.Lower + n.Period - 1
			ways = append(ways, len(n.Activities))
			limit.Terms = append(limit.Terms, tension.Term{Activity: len(n.Activities), Factor: 1})
			n.Activities = append(n.Activities, a)
		}
		choice.Ways = append(choice.Ways, ways)
	}
	charge := tension.Charge{Price: float64(between(0, 20))}
	for range between(1, 3) {
		a := between(0, len(n.Activities)-1)
		from := n.Activities[a].Lower + between(-1, n.Period)
		charge.Triggers = append(charge.Triggers, tension.Trigger{Activity: a, Lower: from, Upper: from + between(-1, 3)})
	}
	n.Choices, n.Limits, n.Charges = []tension.Choice{choice}, []tension.Limit{limit}, []tension.Charge{charge}
}

func value(n *tension.Network, t tension.Timetable) float64 {
	objective, _ := n.Objective(t) // only a demand fails
	return objective
}

// optimum enumerates the timetables.
func optimum(n *tension.Network) (best float64, feasible bool) {
	best = math.Inf(1)
	for t := range testnet.Timetables(n) {
		if testnet.Valid(n, t) && n.Check(t).Valid() {
			best = min(best, value(n, t))
		}
	}
	return best, !math.IsInf(best, 1)
}

// objectiveOf turns the network's objective into the model's.
func objectiveOf(n *tension.Network, m *Model, objective float64) float64 {
	if m.Periods == 0 {
		return objective
	}
	for i, role := range rolesIn(n) {
		if a := n.Activities[i]; role != way {
			objective += cmp.Or(n.Scale, 1) * (a.Weight + a.Price) * float64(a.Lower)
		}
	}
	return objective * float64(m.Periods)
}

// mayRefuse says whether an error is one that the network gives cause for.
func mayRefuse(n *tension.Network, options Options, err error) bool {
	if errors.Is(err, ErrInfeasible) {
		_, feasible := optimum(n)
		return !feasible
	}
	return options.Formulation != Arc && slices.ContainsFunc(n.Events, func(e tension.Event) bool { return e.Period != 0 && e.Period != n.Period })
}

// broken names a bound or row that the start does not keep.
func (m *Model) broken() string {
	for _, v := range m.variables {
		if v.start < v.lower || v.start > v.upper {
			return v.name
		}
	}
	for _, r := range m.rows {
		if value := m.startValue(r.terms); value > r.bound && r.relation != atLeast || value < r.bound && r.relation != atMost {
			return r.name
		}
	}
	return ""
}

func TestValidTimetablesAreSolutions(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := small.Draw(t, "network")
		var valid []tension.Timetable
		for times := range testnet.Timetables(n) {
			if n.Check(times).Valid() {
				valid = append(valid, slices.Clone(times))
			}
		}
		for i := 0; i < len(valid); i += 1 + len(valid)/8 {
			for _, options := range settings() {
				options.Start = valid[i]
				m, err := Build(n, options)
				if err != nil {
					if !mayRefuse(n, options, err) {
						t.Fatalf("%+v: %v", options, err)
					}
					continue
				}
				if name := m.broken(); name != "" {
					t.Fatalf("%+v: the start breaks %s", options, name)
				}
				if want := objectiveOf(n, m, value(n, valid[i])); math.Abs(m.Objective()-want) > 1e-9 {
					t.Fatalf("%+v: objective %g, want %g", options, m.Objective(), want)
				}
			}
		}
	})
}

// pair is two events with the given activities from the first to the second.
func pair(activities ...tension.Activity) *tension.Network {
	for i := range activities {
		activities[i].ID, activities[i].Head = fmt.Sprint(i+1), 1
	}
	return &tension.Network{Period: 10, Events: []tension.Event{{ID: "a"}, {ID: "b"}}, Activities: activities}
}

func TestRefusalsGiveTheReason(t *testing.T) {
	ownPeriod := pair(tension.Activity{Upper: 3})
	ownPeriod.Events[1].Period = 5
	for _, c := range []struct {
		n       *tension.Network
		options Options
		want    string
	}{
		{ownPeriod, Options{Formulation: Aperiodic}, "event b repeats every 5"},
		{ownPeriod, Options{Formulation: Cycle, Basis: basis.Horton}, "one period for all events"},
		{pair(tension.Activity{Lower: -1}), Options{Formulation: Aperiodic}, "activity 1 has the lower bound -1"},
		{pair(tension.Activity{Lower: 8, Upper: 12}), Options{Formulation: Aperiodic, Periods: 2}, "at least 3 periods"},
		{pair(), Options{Formulation: Aperiodic, Periods: math.MaxInt}, "more than the limit"},
		{pair(tension.Activity{Upper: 1}, tension.Activity{Lower: 3, Upper: 4}), Options{Formulation: Cycle}, "infeasible"},
		{pair(tension.Activity{Upper: 1}), Options{Formulation: Arc, Start: tension.Timetable{0, 5}}, "not valid"},
	} {
		if _, err := Build(c.n, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}

func TestFocusDropsTheLightestFreeChanges(t *testing.T) {
	n := pair(
		tension.Activity{Kind: tension.Change, Upper: 9, Weight: 6},
		tension.Activity{Kind: tension.Change, Upper: 8, Weight: 1}, // not free
		tension.Activity{Upper: 9, Weight: 4},
		tension.Activity{Kind: tension.Change, Upper: 9, Weight: 89},
		tension.Activity{Kind: tension.Turnaround, Upper: 9, Weight: 1},
		tension.Activity{Kind: tension.Change, Upper: 9, Weight: -1},
		tension.Activity{Kind: tension.Change, Upper: 9},
	)
	for share, want := range map[float64][]int{
		0:    {0, 1, 2, 3, 4, 5, 6},
		1:    {0, 1, 2, 3, 4, 5},
		0.91: {0, 1, 3, 4, 5},
		0.9:  {1, 3, 4, 5},
	} {
		if _, kept := focus(n, share); !slices.Equal(kept, want) {
			t.Errorf("focus %g keeps %v, want %v", share, kept, want)
		}
	}
}

func TestCutsAreOfBothKindsAndWithinTheLimit(t *testing.T) {
	n := pair(tension.Activity{Upper: 5, Weight: 1}, tension.Activity{Lower: 3, Upper: 4, Weight: 1})
	for limit, want := range map[int]int{1: 1, 5: 2} {
		m, err := Build(n, Options{Formulation: Arc, Cuts: limit})
		if err != nil {
			t.Fatal(err)
		}
		if m.CycleCuts+m.ChangeCycleCuts != want || m.CycleCuts > 1 || m.ChangeCycleCuts > 1 {
			t.Errorf("limit %d: %d cycle and %d change-cycle inequalities", limit, m.CycleCuts, m.ChangeCycleCuts)
		}
	}
}

func TestANarrowedRewardIsNoted(t *testing.T) {
	for upper, notes := range map[int]int{9: 0, 10: 1} {
		m, err := Build(pair(tension.Activity{Upper: upper, Weight: 1, Price: -2}), Options{Formulation: Arc})
		if err != nil || len(m.Notes) != notes || notes > 0 && !strings.HasPrefix(m.Notes[0], "activity 1 has a negative weight") {
			t.Errorf("up to %d: notes %q, error %v", upper, m.Notes, err)
		}
	}
}

func TestPowerOfTen(t *testing.T) {
	for logarithm, want := range map[float64]string{0: "1", math.Log10(12): "12", 40 + math.Log10(1.52): "1.52e40", 999.99999: "1.00e1000"} {
		if got := powerOfTen(logarithm); got != want {
			t.Errorf("10 to the %g is spelled %s, want %s", logarithm, got, want)
		}
	}
}
