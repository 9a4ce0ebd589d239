package result

import (
	"fmt"
	"strings"

	"heur/internal/cyclic"
	"heur/tension"
)

// CycleBounds is a cycle that violates Odijk's inequality ("A constraint
// generation algorithm for the construction of periodic railway timetables",
// 1996): whatever its durations, their signed sum is no multiple of the period.
type CycleBounds struct {
	Steps []Step `json:"steps"`
	// Least and Most bound the sum.
	Least  int `json:"least"`
	Most   int `json:"most"`
	Period int `json:"period"`
}

// Step is an activity of a cycle. Its duration is added if Forward, and subtracted otherwise.
type Step struct {
	Activity
	Forward bool `json:"forward"`
}

// impossibleCycle returns nil unless the activities form one cycle that its bounds rule out.
func impossibleCycle(n *tension.Network, activities []int) *CycleBounds {
	steps := orderCycle(n, activities)
	if steps == nil {
		return nil
	}
	cycle := new(CycleBounds)
	for _, step := range steps {
		a := n.Activities[step.Activity]
		if step.Forward {
			cycle.Least, cycle.Most = cycle.Least+a.Lower, cycle.Most+a.Upper
		} else {
			cycle.Least, cycle.Most = cycle.Least-a.Upper, cycle.Most-a.Lower
		}
		cycle.Period = cyclic.GCD(cycle.Period, n.Modulus(step.Activity))
		cycle.Steps = append(cycle.Steps, Step{activity(n, step.Activity), step.Forward})
	}
	if cycle.multipleBelow() >= cycle.Least {
		return nil
	}
	return cycle
}

// orderCycle walks once round the activities, or returns nil if they are not one simple cycle.
func orderCycle(n *tension.Network, activities []int) []tension.Step {
	leaving := map[int][]tension.Step{}
	for _, i := range activities {
		a := n.Activities[i]
		leaving[a.Tail] = append(leaving[a.Tail], tension.Step{Activity: i, Forward: true})
		leaving[a.Head] = append(leaving[a.Head], tension.Step{Activity: i})
	}
	for _, steps := range leaving {
		if len(steps) != 2 {
			return nil
		}
	}
	if len(activities) == 0 {
		return nil
	}
	walk := []tension.Step{{Activity: activities[0], Forward: true}}
	for {
		last := walk[len(walk)-1]
		at := n.Activities[last.Activity].Tail
		if last.Forward {
			at = n.Activities[last.Activity].Head
		}
		next := leaving[at][0]
		if next == (tension.Step{Activity: last.Activity, Forward: !last.Forward}) {
			next = leaving[at][1]
		}
		if next == walk[0] {
			break
		}
		walk = append(walk, next)
	}
	if len(walk) < len(activities) {
		return nil
	}
	return walk
}

// multipleBelow returns the greatest multiple of the period that is at most c.Most.
func (c *CycleBounds) multipleBelow() int {
	return c.Most - cyclic.Mod(c.Most, c.Period)
}

// arithmetic shows the sums, a sentence each, with times divided by scale.
func (c *CycleBounds) arithmetic(scale float64) []string {
	show := func(time int) string { return scaled(time, scale) }
	least := signedSum(c.Steps, func(s Step) string { return show(s.bound(!s.Forward)) })
	most := signedSum(c.Steps, func(s Step) string { return show(s.bound(s.Forward)) })
	return []string{
		fmt.Sprintf("Round this cycle the durations must add up to a multiple of the period %s (Odijk's inequality).", show(c.Period)),
		fmt.Sprintf("The sum is at least %s = %s.", least, show(c.Least)),
		fmt.Sprintf("The sum is at most %s = %s.", most, show(c.Most)),
		fmt.Sprintf("The nearest multiples are %s and %s.", show(c.multipleBelow()), show(c.multipleBelow()+c.Period)),
	}
}

func (a Activity) bound(upper bool) int {
	if upper {
		return a.Upper
	}
	return a.Lower
}

// signedSum writes the steps' terms as in "10 + 5 - 3".
func signedSum(steps []Step, term func(Step) string) string {
	var sum strings.Builder
	for _, step := range steps {
		format := " %s %s"
		if strings.HasPrefix(term(step), "-") {
			format = " %s (%s)"
		}
		fmt.Fprintf(&sum, format, step.sign(), term(step))
	}
	return strings.TrimPrefix(sum.String(), " + ")
}

func (s Step) sign() string {
	if s.Forward {
		return "+"
	}
	return "-"
}
