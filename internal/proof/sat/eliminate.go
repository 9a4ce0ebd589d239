package sat

import (
	"slices"

	"heur/internal/proof/cdcl"
)

// eliminate removes each node for which a time can be found afterwards. It
// returns a constraint that turned out to be impossible, or none.
func (s *system) eliminate() (broken int) {
	if broken = s.impossibleLoop(0); broken != none {
		return broken
	}
	queue, queued := make([]int, len(s.at)), make([]bool, len(s.at))
	for v := range queue {
		queue[v], queued[v] = v, true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		v, known := queue[0], len(s.constraints)
		queued[v] = false
		if !s.eliminateNode(v) {
			continue
		}
		if broken = s.impossibleLoop(known); broken != none {
			return broken
		}
		for _, i := range s.at[v] {
			if w := s.from(cdcl.Variable(v), i).To.Index(); !queued[w] {
				queue, queued[w] = append(queue, w), true
			}
		}
	}
	return none
}

// impossibleLoop looks at the constraints from first on whose slack is constant.
// It retires those that hold, and returns one that does not, or none.
func (s *system) impossibleLoop(first int) int {
	for i := first; i < len(s.constraints); i++ {
		if c := s.constraints[i]; c.From == c.To {
			if c.Slack(0, 0) > c.Span {
				return i
			}
			s.retire(i)
		}
	}
	return none
}

// maxSubstitutions is the most constraints that are restated to eliminate one node.
const maxSubstitutions = 32

// eliminateNode removes v if its constraints cannot rule out all its times, or
// if they can be restated between its neighbours.
func (s *system) eliminateNode(v int) bool {
	roomy := s.forbidden[v] < s.periods[v]
	if v == s.zero || s.degree[v] == 0 || !roomy && s.degree[v] > maxSubstitutions {
		return false
	}
	constraints := s.live(v)
	if slices.ContainsFunc(constraints, s.isLoop) {
		return false
	}
	if !roomy {
		pivot := slices.IndexFunc(constraints, func(i int) bool { return s.isPivot(v, i) })
		if pivot < 0 {
			return false
		}
		s.substitute(v, constraints[pivot])
	}
	for _, i := range constraints {
		s.retire(i)
	}
	s.eliminated = append(s.eliminated, v)
	return true
}

func (s *system) isLoop(i int) bool {
	return s.constraints[i].From.Index() == s.constraints[i].To.Index()
}

// isPivot reports whether joining constraint i to each other one at v loses
// nothing: it fixes v, or it is one of two in a row. A fixed pair loses its
// end with fewer constraints, so that none is restated often.
func (s *system) isPivot(v, i int) bool {
	c := s.from(cdcl.Variable(v), i)
	if s.degree[v] == 2 && s.constraints[s.at[v][0]].Modulus == s.constraints[s.at[v][1]].Modulus {
		return true
	}
	return c.Span == 0 && int(c.Modulus) == s.periods[v] && s.degree[v] <= s.degree[c.To.Index()]
}

// substitute joins the pivot to each other constraint at v.
func (s *system) substitute(v, pivot int) {
	in := s.from(cdcl.Variable(v), pivot).Reversed()
	for _, i := range s.at[v] {
		c := s.from(cdcl.Variable(v), i)
		c.From, c.Lower, c.Span = in.From, (in.Lower+c.Lower)%c.Modulus, in.Span+c.Span
		if i != pivot && c.Span < c.Modulus-1 {
			s.add(c, [2]int32{int32(pivot), int32(i)})
		}
	}
}

func (s *system) retire(i int) {
	s.constraints[i].retired = true
	s.count(s.constraints[i].Constraint, -1)
}

// restore gives each eliminated node the least move that suits the others' moves.
func (s *system) restore(moves []int32) {
	for _, v := range slices.Backward(s.eliminated) {
		later, earlier := s.leastMove(cdcl.Variable(v), moves), s.leastMove(cdcl.Variable(v).Neg(), moves)
		if moves[v] = later; earlier < later {
			moves[v] = -earlier
		}
	}
}

// leastMove returns the least value of v, from 0 up, that the constraints which it retired allow.
func (s *system) leastMove(v cdcl.Var, moves []int32) (move int32) {
	for settled := false; !settled; {
		settled = true
		for _, i := range s.at[v.Index()] {
			c := s.from(v, i).Reversed()
			if slack := c.Slack(c.From.Sign()*moves[c.From.Index()], move); slack > c.Span {
				move, settled = move+c.Modulus-slack, false
			}
		}
	}
	return move
}
