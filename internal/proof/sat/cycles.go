package sat

import (
	"container/heap"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/proof/cdcl"
)

const (
	// The trees of the first round reach firstReach nodes, and those of each later one reachGrowth times as many.
	firstReach  = 8
	reachGrowth = 8
)

// cycleSearch looks for a cycle whose bounds leave no room for a multiple of its
// period (Odijk, "A Constraint Generation Algorithm for the Construction of
// Periodic Railway Timetables"). From each node it grows a tree of the paths with
// least span, and tries the cycles that one more constraint closes, as Horton's
// algorithm does. That can miss a cycle. The trees grow from round to round, so
// that short cycles are found first.
type cycleSearch struct {
	*system
	root, reach int
	cutShort    bool // a tree of this round could have grown further
	shortest    []int
	done        bool

	paths   []path // of each cdcl.Var, in the current tree
	reached []cdcl.Var
	queue   pathQueue
}

// path leads from the root to end. Together its constraints bound end − root as one would.
type path struct {
	end                  cdcl.Var
	lower, span, modulus int32
	length               int32
	last                 int32 // constraint
}

func newCycleSearch(s *system) *cycleSearch {
	return &cycleSearch{system: s, reach: firstReach, paths: make([]path, 2*len(s.at))}
}

// run searches on for about that much work. At the end of the first round that
// finds impossible cycles, it returns the constraints of the shortest.
func (c *cycleSearch) run(work int) []int {
	for work > 0 && !c.done {
		if c.root < len(c.at) {
			work -= c.growTree()
			c.root++
			continue
		}
		if c.done = c.shortest != nil || !c.cutShort; c.done {
			return c.shortest
		}
		c.root, c.reach, c.cutShort = 0, c.reach*reachGrowth, false
	}
	return nil
}

// growTree is Dijkstra's algorithm, and returns its work.
func (c *cycleSearch) growTree() (work int) {
	if c.degree[c.root] == 0 {
		return 1
	}
	c.queue = append(c.queue[:0], path{end: cdcl.Variable(c.root), modulus: int32(c.periods[c.root]), last: none})
	for len(c.queue) > 0 && len(c.reached) < c.reach {
		if p := heap.Pop(&c.queue).(path); !c.inTree(p.end) {
			c.paths[p.end], c.reached = p, append(c.reached, p.end)
			work += c.extend(p)
		}
		work += 16
	}
	c.cutShort = c.cutShort || len(c.queue) > 0
	for _, v := range c.reached {
		c.paths[v] = path{}
	}
	c.reached = c.reached[:0]
	return work
}

func (c *cycleSearch) inTree(v cdcl.Var) bool { return c.paths[v].modulus != 0 }

// extend follows each constraint at the end of p, and returns their number.
func (c *cycleSearch) extend(p path) int {
	constraints := c.live(p.end.Index())
	for _, i := range constraints {
		step := c.from(p.end, i)
		if p.span+step.Span >= step.Modulus-1 || int32(i) == p.last {
			continue
		}
		modulus := gcd(p.modulus, step.Modulus)
		next := path{step.To, (p.lower + step.Lower) % modulus, p.span + step.Span, modulus, p.length + 1, int32(i)}
		if c.inTree(next.end) {
			c.compare(next, c.paths[next.end])
		} else if 2*next.span < modulus { // no node of an impossible cycle is further round it
			heap.Push(&c.queue, next)
		}
	}
	return len(constraints)
}

// compare notes the cycle of two paths to the same end, if they cannot agree.
func (c *cycleSearch) compare(p, q path) {
	cycle := cdcl.Constraint{Lower: p.lower - q.lower - q.span, Span: p.span + q.span, Modulus: gcd(p.modulus, q.modulus)}
	if cycle.Slack(0, 0) <= cycle.Span || c.shortest != nil && int(p.length+q.length) >= len(c.shortest) {
		return
	}
	c.shortest = slices.Concat(c.constraintsOf(p), c.constraintsOf(q))
}

func (c *cycleSearch) constraintsOf(p path) (constraints []int) {
	for ; p.last != none; p = c.paths[c.from(p.end, int(p.last)).To] {
		constraints = append(constraints, int(p.last))
	}
	return constraints
}

func gcd(a, b int32) int32 { return int32(cyclic.GCD(int(a), int(b))) }

// pathQueue is a [heap.Interface] with the least span first, and then the fewest constraints.
type pathQueue []path

func (q pathQueue) Len() int      { return len(q) }
func (q pathQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q pathQueue) Less(i, j int) bool {
	return q[i].span < q[j].span || q[i].span == q[j].span && q[i].length < q[j].length
}
func (q *pathQueue) Push(p any) { *q = append(*q, p.(path)) }
func (q *pathQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
