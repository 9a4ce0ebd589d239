package cdcl

// memory is the share of its activity that a variable keeps at each conflict.
const memory = 0.99

// decide narrows the most active variable that is still open, towards its phase.
func (s *Solver) decide() {
	for len(s.order.queue) > 0 {
		x := s.order.queue[0]
		v := Variable(x)
		if s.lower[v] == s.upper(v) {
			s.order.pop()
			s.work += 8
			continue
		}
		s.levels = append(s.levels, int32(len(s.trail)))
		if len(s.onLevel) <= len(s.levels) {
			s.onLevel = append(s.onLevel, 0)
		}
		s.assign(step{literal: s.order.split(v, s.lower[v], s.upper(v)), clause: none, constraint: none})
		return
	}
	s.outcome = Satisfied
}

// order ranks the variables by their part in recent conflicts (VSIDS).
type order struct {
	queue []int // a binary heap

	// Of each variable:
	position []int // in the queue, or none
	activity []float64
	phase    []int32 // the value nearest to the last one that its bounds allowed
	disputed []int32 // the k of the last literal "x ≥ k", or its negation, in a conflict

	increment float64
}

// newOrder starts with the most constrained variables.
func newOrder(variables int, constraints []Constraint) order {
	o := order{
		position: make([]int, variables), activity: make([]float64, variables),
		phase: make([]int32, variables), disputed: make([]int32, variables), increment: 1,
	}
	for _, c := range constraints {
		share := float64(c.Modulus-1-c.Span) / float64(c.Modulus) / float64(len(constraints))
		o.activity[c.From.Index()] += share
		o.activity[c.To.Index()] += share
	}
	for x := range variables {
		o.push(x)
	}
	return o
}

// split returns a literal that cuts the range of variable v and keeps its phase.
func (o *order) split(v Var, lower, upper int32) literal {
	phase := min(max(o.phase[v.Index()], lower), upper)
	cut := o.disputed[v.Index()]
	if cut <= lower || cut > upper {
		cut = max(phase, lower+1)
	}
	if phase >= cut {
		return literal{v, cut}
	}
	return literal{v, cut}.not()
}

// release is told of each bound that is undone.
func (o *order) release(l literal) {
	x, sign := l.v.Index(), l.v.Sign()
	o.phase[x] = sign * max(sign*o.phase[x], l.bound)
	if o.position[x] == none {
		o.push(x)
	}
}

func (o *order) bump(l literal) {
	if l.v.Sign() < 0 {
		l = l.not()
	}
	x := l.v.Index()
	o.disputed[x] = l.bound
	o.activity[x] += o.increment
	if o.position[x] != none {
		o.raise(x, o.position[x])
	}
}

func (o *order) decay() {
	if o.increment /= memory; o.increment > 1e100 {
		for x := range o.activity {
			o.activity[x] /= o.increment
		}
		o.increment = 1
	}
}

func (o *order) push(x int) {
	o.queue = append(o.queue, x)
	o.raise(x, len(o.queue)-1)
}

// pop removes the first variable: its hole sinks to a leaf, from which the last one rises.
func (o *order) pop() {
	first, last := o.queue[0], o.queue[len(o.queue)-1]
	o.queue = o.queue[:len(o.queue)-1]
	hole := 0
	for child := 1; child < len(o.queue); child = 2*hole + 1 {
		if child+1 < len(o.queue) && o.activity[o.queue[child+1]] > o.activity[o.queue[child]] {
			child++
		}
		o.place(o.queue[child], hole)
		hole = child
	}
	if len(o.queue) > 0 {
		o.raise(last, hole)
	}
	o.position[first] = none
}

// raise puts x at the hole, or above it where its activity belongs.
func (o *order) raise(x, hole int) {
	for ; hole > 0 && o.activity[o.queue[(hole-1)/2]] < o.activity[x]; hole = (hole - 1) / 2 {
		o.place(o.queue[(hole-1)/2], hole)
	}
	o.place(x, hole)
}

func (o *order) place(x, at int) { o.queue[at], o.position[x] = x, at }
