package retime

import (
	"math"
	"math/rand/v2"

	"heur/internal/cyclic"
	"heur/internal/search/tuning"
)

// mover proposes moves. One shifts a node, carries others along by the same amount,
// and pushes on those whose ties would break, until all hold again.
type mover struct {
	*state
	rng   *rand.Rand
	guide *guide
	style

	seed   int
	by     []int // of each node
	pushes []int // of each node; 0 if the move has not reached it
	// reached lists the nodes with pushes, and unchecked those whose ties may be broken.
	reached, unchecked []int
	steps              []step
}

// style is drawn for each move, and decides whether it takes a part of a trip, a trip, a direction, a circulation or a group.
type style struct {
	// These are carried along: what lies ahead on a trip and behind, the line's other trips, and the vehicles' other trips.
	ahead, behind, spread, turns bool
	// keepsTurns and keepsPrices push a node rather than let a tie with that role grow by a period.
	keepsTurns, keepsPrices bool
	// gentle pushes go only as far as they must. The others leave the tie as it was.
	gentle bool
	// mirrored moves send the vehicles' other trips the opposite way, and swaps the first node that is in the way.
	mirrored, swaps bool
}

func newMover(g *guide, rng *rand.Rand) *mover {
	s := newState(g.graph)
	return &mover{state: s, guide: g, rng: rng, by: make([]int, len(s.nodes)), pushes: make([]int, len(s.nodes))}
}

func (m *mover) chance(p float64) bool { return m.rng.Float64() < p }

func (m *mover) drawStyle() style {
	s := style{
		ahead: true, behind: true, spread: m.chance(tuning.SpreadRate),
		keepsTurns: m.chance(tuning.KeepTurnsRate), keepsPrices: m.chance(tuning.KeepPricesRate), gentle: m.chance(tuning.GentleRate),
	}
	if m.chance(tuning.PartRate) {
		s.ahead, s.behind = m.chance(0.5), m.chance(0.5)
	}
	s.turns = s.ahead && s.behind && m.chance(tuning.CirculationRate)
	s.mirrored, s.swaps = s.turns && m.chance(tuning.MirrorRate), m.chance(tuning.SwapRate)
	return s
}

func (m *mover) drawSeed() int {
	for {
		if v := m.seeds[m.rng.IntN(len(m.seeds))]; !m.nodes[v].early || m.chance(tuning.EarlySeedRate) {
			return v
		}
	}
}

// drawShift returns any shift, one up to the seed's next train, or such a one whose every order of magnitude is as likely.
func (m *mover) drawShift() int {
	size := 1 + m.rng.IntN(max(1, m.nodes[m.seed].repeat/2))
	if m.chance(tuning.ShortRate) {
		size = int(math.Pow(float64(m.nodes[m.seed].repeat/2+1), m.rng.Float64()))
	}
	if m.chance(tuning.FarRate) {
		size = 1 + m.rng.IntN(m.Period)
	}
	return size * (1 - 2*m.rng.IntN(2))
}

// propose returns the steps of a move that keeps all bounds, or none. They last until the next call.
func (m *mover) propose() []step {
	for _, v := range m.reached {
		m.by[v], m.pushes[v] = 0, 0
	}
	m.reached, m.unchecked, m.steps = m.reached[:0], m.unchecked[:0], m.steps[:0]
	m.style, m.seed = m.drawStyle(), m.drawSeed()
	m.push(m.seed, m.drawShift())
	for found := true; found && m.chance(tuning.CompanyRate); {
		found = m.addCompany()
	}
	for mends := m.drawMends(); m.repair(); mends-- {
		if mends == 0 {
			m.reseatHelpers()
			return m.listSteps()
		}
		m.mend()
	}
	return nil
}

// addCompany pushes a node that has a tie to a moved one, before anything is repaired, and reports whether it has found one.
func (m *mover) addCompany() bool {
	u := m.reached[m.rng.IntN(len(m.reached))]
	if len(m.nodes[u].ties) == 0 {
		return false
	}
	t := &m.nodes[u].ties[m.rng.IntN(len(m.nodes[u].ties))]
	if m.pushes[t.other] > 0 || m.nodes[t.other].pinned {
		return false
	}
	by := -t.theirs * t.own * m.by[u]
	if m.chance(0.5) {
		by = m.drawShift()
	}
	m.push(t.other, by)
	return true
}

func (m *mover) drawMends() int {
	if !m.chance(tuning.MendRate) {
		return 0
	}
	return int(math.Pow(tuning.MostMends, m.rng.Float64()))
}

func (m *mover) listSteps() []step {
	for _, v := range m.reached {
		if m.by[v]%m.Period != 0 {
			m.steps = append(m.steps, step{v, m.by[v]})
		}
	}
	return m.steps
}

func (m *mover) shift(v, by int) {
	if m.pushes[v] == 0 {
		m.reached = append(m.reached, v)
	}
	m.by[v] += by
	m.pushes[v]++
	m.unchecked = append(m.unchecked, v)
}

// push shifts a node further, and carries along those that the move has not yet reached.
func (m *mover) push(v, by int) {
	first := len(m.unchecked)
	m.shift(v, by)
	for i := first; i < len(m.unchecked); i++ {
		u := m.unchecked[i]
		for j := range m.nodes[u].ties {
			t := &m.nodes[u].ties[j]
			if m.pushes[t.other] == 0 && !m.nodes[t.other].pinned && m.carries(t) {
				by := -t.theirs * t.own * m.by[u]
				if m.mirrored && t.role == turn {
					by = -by
				}
				m.shift(t.other, by)
			}
		}
	}
}

func (m *mover) carries(t *tie) bool {
	switch t.role {
	case ride:
		return m.ahead && t.theirs > 0 || m.behind && t.theirs < 0
	case spread:
		return m.spread
	case turn:
		return m.turns && m.taken(t)
	default:
		return false
	}
}

func (m *mover) taken(t *tie) bool { return t.activity != none && !m.Idle[t.activity] }

// repair pushes nodes until no tie is broken, and reports whether it has got there.
func (m *mover) repair() bool {
	for i := 0; i < len(m.unchecked); i++ { //nolint:intrange // pushes add to it
		u := m.unchecked[i]
		for j := range m.nodes[u].ties {
			t := &m.nodes[u].ties[j]
			v := t.other
			change, binding := m.correction(u, t)
			switch {
			case change == 0:
			case v == u || v == m.seed || m.nodes[v].pinned || m.pushes[v] >= tuning.MostPushes:
				if binding {
					return false
				}
			case m.isHelper(v) && m.reseat(v):
			default:
				m.push(v, t.theirs*change)
			}
		}
	}
	m.unchecked = m.unchecked[:0]
	return true
}

// correction returns how the slack of a tie at u should change, and whether it must.
func (m *mover) correction(u int, t *tie) (change int, binding bool) {
	before := t.slack(m.shifts[u], m.shifts[t.other])
	after := before + t.own*m.by[u] + t.theirs*m.by[t.other]
	slack := cyclic.Mod(after, t.modulus)
	binding = slack > t.span
	kept := t.role == ride || t.role == turn && m.keepsTurns && m.taken(t) || t.role == priced && m.keepsPrices && m.taken(t)
	switch {
	case kept && after < 0:
		return -after, binding
	case !binding:
		return 0, false
	case m.swaps && t.role == rule && m.pushes[t.other] == 0:
		m.swaps = false
		return after - before, true
	case !m.gentle && m.pushes[t.other] == 0:
		return before - after, true
	case kept:
		return t.span - after, true
	case m.rng.IntN(t.modulus-t.span) < slack-t.span: // the nearer bound is the likelier
		return t.modulus - slack, true
	default:
		return t.span - slack, true
	}
}

// isHelper tells the nodes that only serve a requirement, and so can go wherever it costs least.
func (m *mover) isHelper(v int) bool {
	n := &m.nodes[v]
	return !n.pinned && v != m.seed && (n.early || !n.public && len(n.ties) <= tuning.MostHelperTies)
}

func (m *mover) reseatHelpers() {
	for _, u := range m.reached { // but not those that this adds
		if m.isHelper(u) {
			m.reseat(u)
			continue
		}
		for j := range m.nodes[u].ties {
			if v := m.nodes[u].ties[j].other; m.pushes[v] == 0 && m.isHelper(v) {
				m.reseat(v)
			}
		}
	}
}

// reseat puts a helper where its ties hold and cost least, if there is such a place.
// The cost is linear between the places where a tie is at a bound, so it tries only those.
func (m *mover) reseat(v int) bool {
	best, least := 0, m.seatCost(v, 0)
	for j := range m.nodes[v].ties {
		t := &m.nodes[v].ties[j]
		if m.nodes[v].early && t.role != ride {
			continue
		}
		slack := t.slack(m.at(v), m.at(t.other))
		for _, by := range [...]int{-t.own * slack, t.own * (t.span - slack)} {
			if cost := m.seatCost(v, by); cost < least {
				best, least = by, cost
			}
		}
	}
	if best != 0 {
		m.shift(v, best)
	}
	return !math.IsInf(least, 1)
}

func (m *mover) at(v int) int { return m.shifts[v] + m.by[v] }

func (m *mover) seatCost(v, by int) float64 {
	cost, early := 0.0, m.nodes[v].early
	for j := range m.nodes[v].ties {
		t := &m.nodes[v].ties[j]
		if early && t.role != ride {
			continue
		}
		slack := t.slack(m.at(v)+by, m.at(t.other))
		switch {
		case slack > t.span:
			return math.Inf(1)
		case early && t.own > 0:
			cost += float64(slack)
		case !early && m.taken(t):
			cost += float64(m.uses[t.activity].price * float64(slack))
		}
	}
	return cost
}
