package tension

import (
	"slices"

	"heur/internal/cyclic"
)

// Cycle is a closed walk whose durations do not add up to a multiple of its period.
type Cycle struct {
	Steps []Step
	// Sum adds the durations of the forward steps and subtracts the others.
	Sum int
	// Modulus is the greatest common divisor of the periods of its events.
	Modulus int
}

// Step crosses an activity, from its tail to its head if Forward.
type Step struct {
	Activity int
	Forward  bool
}

// potentials returns times that have the tensions x, or a cycle that rules them out.
//
// Where events have periods of their own, no single spanning forest need give a
// sufficient basis. Each prime power of the period then gets a forest, and the
// Chinese remainder theorem joins their times.
func (n *Network) potentials(x Tensions) (Timetable, *Cycle) {
	t := make(Timetable, len(n.Events))
	for _, factor := range n.coprimeFactors() {
		f := n.spanningForest(factor)
		times := f.times(x)
		for i, a := range n.Activities {
			if cyclic.Mod(times[a.Tail]+x[i]-times[a.Head], cyclic.GCD(n.Modulus(i), factor)) != 0 {
				return nil, f.fundamentalCycle(i, x)
			}
		}
		unit := n.Period / factor // becomes 1 modulo this factor, and stays 0 modulo the others
		for cyclic.Mod(unit-1, factor) != 0 {
			unit += n.Period / factor
		}
		for e := range t {
			t[e] = cyclic.Mod(t[e]+unit*cyclic.Mod(times[e], factor), n.EventPeriod(e))
		}
	}
	return t, nil
}

// coprimeFactors returns the period itself if all events share it, and its prime powers otherwise.
func (n *Network) coprimeFactors() []int {
	if !slices.ContainsFunc(n.Events, func(e Event) bool { return e.Period != 0 && e.Period != n.Period }) {
		return []int{n.Period}
	}
	var factors []int
	for prime, rest := 2, n.Period; rest > 1; prime++ {
		power := 1
		for ; rest%prime == 0; rest /= prime {
			power *= prime
		}
		if power > 1 {
			factors = append(factors, power)
		}
	}
	return factors
}

// forest is a rooted spanning forest.
type forest struct {
	*Network
	order []int  // parents before children
	entry []Step // from the parent
	depth []int  // 0 at a root
}

// spanningForest grows breadth first, for short cycles, from the origin if there
// is one. It prefers activities whose modulus has more in common with factor.
func (n *Network) spanningForest(factor int) forest {
	leaving := n.stepsFrom()
	var shares []int // the divisors of factor, largest first
	for d := factor; d > 0; d-- {
		if factor%d == 0 {
			shares = append(shares, d)
		}
	}
	f := forest{Network: n, entry: make([]Step, len(n.Events)), depth: make([]int, len(n.Events))}
	seen := make([]bool, len(n.Events))
	queues := make([][]Step, len(shares))
	visit := func(e int) {
		seen[e], f.order = true, append(f.order, e)
		for _, step := range leaving[e] {
			if _, to := n.ends(step); !seen[to] {
				q := slices.Index(shares, cyclic.GCD(n.Modulus(step.Activity), factor))
				queues[q] = append(queues[q], step)
			}
		}
	}
	first := max(n.Origin(), 0)
	for k := range n.Events {
		if root := (first + k) % len(n.Events); !seen[root] {
			visit(root)
		}
		for {
			q := slices.IndexFunc(queues, func(queue []Step) bool { return len(queue) > 0 })
			if q < 0 {
				break
			}
			step := queues[q][0]
			queues[q] = queues[q][1:]
			if from, to := n.ends(step); !seen[to] {
				f.entry[to], f.depth[to] = step, f.depth[from]+1
				visit(to)
			}
		}
	}
	return f
}

// stepsFrom lists the steps that leave each event.
func (n *Network) stepsFrom() [][]Step {
	degree := make([]int, len(n.Events))
	for i := range n.Activities {
		degree[n.Activities[i].Tail]++
		degree[n.Activities[i].Head]++
	}
	leaving, all := make([][]Step, len(n.Events)), make([]Step, 2*len(n.Activities))
	for e, d := range degree {
		leaving[e], all = all[:0:d], all[d:]
	}
	for i := range n.Activities {
		a := &n.Activities[i]
		leaving[a.Tail] = append(leaving[a.Tail], Step{i, true})
		leaving[a.Head] = append(leaving[a.Head], Step{i, false})
	}
	return leaving
}

func (n *Network) ends(s Step) (from, to int) {
	a := &n.Activities[s.Activity]
	if s.Forward {
		return a.Tail, a.Head
	}
	return a.Head, a.Tail
}

func (s Step) signed(x Tensions) int {
	if s.Forward {
		return x[s.Activity]
	}
	return -x[s.Activity]
}

func (f forest) parent(e int) int {
	from, _ := f.ends(f.entry[e])
	return from
}

// times adds up the tensions along the forest, from 0 at each root.
func (f forest) times(x Tensions) []int {
	times := make([]int, len(f.Events))
	for _, e := range f.order {
		if f.depth[e] > 0 {
			times[e] = times[f.parent(e)] + f.entry[e].signed(x)
		}
	}
	return times
}

// fundamentalCycle crosses activity a forward and returns through the forest.
func (f forest) fundamentalCycle(a int, x Tensions) *Cycle {
	up, down := []Step{{a, true}}, []Step(nil)
	for head, tail := f.Activities[a].Head, f.Activities[a].Tail; head != tail; {
		if f.depth[head] >= f.depth[tail] {
			up = append(up, Step{f.entry[head].Activity, !f.entry[head].Forward})
			head = f.parent(head)
		} else {
			down = append(down, f.entry[tail])
			tail = f.parent(tail)
		}
	}
	slices.Reverse(down)
	cycle := &Cycle{Steps: slices.Concat(up, down)}
	for _, step := range cycle.Steps {
		cycle.Sum += step.signed(x)
		cycle.Modulus = cyclic.GCD(cycle.Modulus, f.Modulus(step.Activity))
	}
	return cycle
}
