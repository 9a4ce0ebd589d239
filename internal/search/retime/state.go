package retime

import (
	"slices"

	"heur/internal/cyclic"
	"heur/internal/demand/journeys"
)

// state is a timetable with all that follows from it but the passengers' time.
// Only the durations on which something depends are kept up to date.
type state struct {
	*graph
	journeys.Schedule
	shifts []int
	// cost gathers the changes of the prices and charges.
	cost  float64
	usage []int  // of each limit
	paid  []bool // of each charge

	// The choices and charges whose activities have changed:
	staleChoices, staleCharges []int
}

func newState(g *graph) *state {
	x := g.Tensions(g.start)
	s := &state{
		graph: g, Schedule: journeys.Schedule{Times: make([]int, len(g.start)), Durations: x, Idle: g.Idle(x)},
		shifts: make([]int, len(g.nodes)), usage: g.Usage(x),
	}
	for e, time := range g.start {
		s.Times[e] = cyclic.Mod(time, g.Period)
	}
	for _, c := range g.Charges {
		s.paid = append(s.paid, c.Paid(x))
	}
	return s
}

// step moves a node.
type step struct{ node, by int }

// apply takes the steps, or takes them back if the sign is negative.
func (s *state) apply(steps []step, sign int) {
	for _, st := range steps {
		s.shifts[st.node] = cyclic.Mod(s.shifts[st.node]+sign*st.by, s.Period)
	}
	for _, st := range steps {
		s.update(st.node)
	}
	s.settle()
}

// adopt goes to another timetable.
func (s *state) adopt(shifts []int) {
	var steps []step
	for v, shift := range shifts {
		if shift != s.shifts[v] {
			steps = append(steps, step{v, shift - s.shifts[v]})
		}
	}
	s.apply(steps, 1)
}

func (s *state) update(v int) {
	shift := s.shifts[v]
	for _, m := range s.nodes[v].members {
		s.Times[m.event] = cyclic.Mod(s.start[m.event]+m.sign*shift, s.Period)
	}
	for i := range s.nodes[v].ties {
		if t := &s.nodes[v].ties[i]; t.activity != none {
			s.setDuration(t.activity, s.uses[t.activity].lower+t.slack(shift, s.shifts[t.other]))
		}
	}
}

func (s *state) setDuration(a, duration int) {
	if duration == s.Durations[a] {
		return
	}
	s.count(a, -1)
	s.Durations[a] = duration
	s.count(a, 1)
	if choice := s.uses[a].choice; choice != none {
		s.staleChoices = append(s.staleChoices, choice)
	}
	s.staleCharges = append(s.staleCharges, s.uses[a].charges...)
}

// count adds an activity to the cost and the limits, or takes it out, unless it is idle.
func (s *state) count(a, sign int) {
	if s.Idle[a] {
		return
	}
	s.cost += float64(s.uses[a].price * float64(sign*(s.Durations[a]-s.uses[a].lower))) // the conversion forbids a fused rounding
	for _, t := range s.uses[a].terms {
		s.usage[t.limit] += sign * t.factor * s.Durations[a]
	}
}

func (s *state) settle() {
	slices.Sort(s.staleChoices)
	for _, k := range slices.Compact(s.staleChoices) {
		for _, ways := range s.Choices[k].Ways {
			for _, a := range ways {
				s.count(a, -1)
				s.Idle[a] = true
			}
		}
		for _, a := range s.Choices[k].Taken(s.Durations) {
			s.Idle[a] = false
			s.count(a, 1)
		}
	}
	slices.Sort(s.staleCharges)
	for _, k := range slices.Compact(s.staleCharges) {
		paid := s.Charges[k].Paid(s.Durations)
		switch {
		case paid && !s.paid[k]:
			s.cost += s.Charges[k].Price
		case !paid && s.paid[k]:
			s.cost -= s.Charges[k].Price
		}
		s.paid[k] = paid
	}
	s.staleChoices, s.staleCharges = s.staleChoices[:0], s.staleCharges[:0]
}

// allows reports whether the limits hold, and the bounds at the nodes that have taken these steps.
func (s *state) allows(steps []step) bool {
	for k, usage := range s.usage {
		if usage > s.Limits[k].Max {
			return false
		}
	}
	for _, st := range steps {
		for i := range s.nodes[st.node].ties {
			if t := &s.nodes[st.node].ties[i]; t.slack(s.shifts[st.node], s.shifts[t.other]) > t.span {
				return false
			}
		}
	}
	return true
}
