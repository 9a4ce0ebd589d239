package feed

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"heur/internal/files/gtfs"
)

// link passes a vehicle from one train to the next.
type link struct {
	from, to *train
	// wait is the steps from the arrival to the departure, today.
	wait int
}

// turnaround is an entry of the scenario's key "turnarounds".
type turnaround struct {
	arriving, leaving *leg
	from, to          []string
	least             int
	flexible          bool
}

// turnVehicles closes the period's trains into circulations: by the feed's blocks
// as far as they go, and otherwise with as few vehicles as each route can do with.
func (m *importer) turnVehicles() {
	var all []*train
	for _, g := range m.legs {
		all = append(all, g.trains...)
	}
	links := m.linksOfBlocks(all)
	stated := len(links)
	arrived, left := map[*train]bool{}, map[*train]bool{}
	for _, l := range links {
		arrived[l.from], left[l.to] = true, true
	}
	for _, pool := range pools(all, links) {
		arrivals := slices.DeleteFunc(slices.Clone(pool), func(t *train) bool { return arrived[t] })
		departures := slices.DeleteFunc(pool, func(t *train) bool { return left[t] })
		links = append(links, m.assumeLinks(arrivals, departures)...)
	}
	busy := 0
	for _, l := range links {
		busy += l.from.leg.duration() + l.wait
	}
	m.vehicles = busy / m.period
	m.stateLinks(links)
	m.tellOfVehicles(links, stated)
}

// linksOfBlocks returns the links that the feed states for the period's trains,
// where the next trip is one that the period has too.
func (m *importer) linksOfBlocks(all []*train) []link {
	type slot struct {
		pattern *pattern
		leaves  int
	}
	free := map[slot][]*train{}
	for _, t := range all {
		s := slot{t.pattern, t.leaves}
		free[s] = append(free[s], t)
	}
	var links []link
	following := m.followingTrips()
	for _, t := range all {
		next := following[t.Trip]
		if next == nil {
			continue
		}
		start := m.round(int(next.Calls[0].Departure) + t.shift())
		s, wait := slot{m.patternOf[next], m.wrap(start)}, start-m.round(t.start)-t.leg.duration()
		if len(free[s]) > 0 && 0 <= wait && wait < m.period {
			links, free[s] = append(links, link{t, free[s][0], wait}), free[s][1:]
		}
	}
	return links
}

// followingTrips returns the trip that each one's vehicle runs next. A transfer that links two trips beats their blocks.
func (m *importer) followingTrips() map[*gtfs.Trip]*gtfs.Trip {
	timed := func(t *gtfs.Trip) bool {
		return m.patternOf[t] != nil && t.Frequencies == nil && t.Service.Runs(m.date)
	}
	following := map[*gtfs.Trip]*gtfs.Trip{}
	inBlocks := slices.DeleteFunc(slices.Clone(m.trips), func(t *gtfs.Trip) bool { return t.Block == "" || !timed(t) })
	for _, block := range group(inBlocks, func(t *gtfs.Trip) string { return t.Block }) {
		slices.SortFunc(block, func(a, b *gtfs.Trip) int {
			return cmp.Or(cmp.Compare(a.Calls[0].Departure, b.Calls[0].Departure), cmp.Compare(a.ID, b.ID))
		})
		for i, trip := range block[1:] {
			following[block[i]] = trip
		}
	}
	for _, t := range m.feed.Transfers {
		if (t.Type == gtfs.InSeat || t.Type == gtfs.SameVehicle) && timed(t.From.Trip) && timed(t.To.Trip) {
			following[t.From.Trip] = t.To.Trip
		}
	}
	return following
}

// pools groups the trains of the routes that share vehicles.
func pools(all []*train, links []link) [][]*train {
	nodes, shared := map[route]simple.Node{}, simple.NewUndirectedGraph()
	for i, ofRoute := range group(all, func(t *train) route { return t.leg.route }) {
		nodes[ofRoute[0].leg.route] = simple.Node(i)
		shared.AddNode(simple.Node(i))
	}
	for _, l := range links {
		if a, b := nodes[l.from.leg.route], nodes[l.to.leg.route]; a != b {
			shared.SetEdge(simple.Edge{F: a, T: b})
		}
	}
	poolOf := map[int64]int{}
	for pool, component := range topo.ConnectedComponents(shared) {
		for _, node := range component {
			poolOf[node.ID()] = pool
		}
	}
	return group(all, func(t *train) int { return poolOf[nodes[t.leg.route].ID()] })
}

// assumeLinks matches as many arrivals as departures. Vehicles stay on their
// line if that takes no more of them, and run empty only where nothing leaves nearby.
func (m *importer) assumeLinks(arrivals, departures []*train) []link {
	onLine := func(from, to *train) bool { return to.leg == from.leg.back() }
	onRoute := func(from, to *train) bool { return from.Route == to.Route && from.leg.last().near(to.leg.first()) }
	here := func(from, to *train) bool { return from.leg.last().near(to.leg.first()) }
	anywhere := func(_, _ *train) bool { return true }
	total := func(links []link) (wait int) {
		for _, l := range links {
			wait += l.wait
		}
		return wait
	}
	plain, mixed := m.match(arrivals, departures, onLine, onRoute, here, anywhere), m.match(arrivals, departures, onRoute, here, anywhere)
	if total(mixed) < total(plain) {
		return mixed
	}
	return plain
}

// match links the trains that each rule allows in turn, the shortest waits first.
func (m *importer) match(arrivals, departures []*train, rules ...func(from, to *train) bool) []link {
	var links []link
	arrived, left := map[*train]bool{}, map[*train]bool{}
	for _, allowed := range rules {
		var candidates, taken []link
		for _, from := range arrivals {
			for _, to := range departures {
				if allowed(from, to) {
					least := m.emptyRun(from, to) + m.round(assumedTurnaround(from.leg.route.mode))
					candidates = append(candidates, link{from, to, least + m.wrap(to.leaves-from.arrives()-least)})
				}
			}
		}
		slices.SortStableFunc(candidates, func(a, b link) int { return a.wait - b.wait })
		for _, l := range candidates {
			if !arrived[l.from] && !left[l.to] {
				arrived[l.from], left[l.to], taken = true, true, append(taken, l)
			}
		}
		for _, between := range group(taken, func(l link) [2]*leg { return [2]*leg{l.from.leg, l.to.leg} }) {
			links = append(links, m.firstInFirstOut(between)...)
		}
		arrivals = slices.DeleteFunc(slices.Clone(arrivals), func(t *train) bool { return arrived[t] })
		departures = slices.DeleteFunc(slices.Clone(departures), func(t *train) bool { return left[t] })
	}
	return links
}

// assumedTurnaround is the least time in which a vehicle is taken to turn today, where the feed
// does not tell. A bus or a tram may run straight on round a loop. A train's driver changes ends:
// Washington's Metrorail numbers its trains, and has no turnaround under 4 minutes in its pattern.
func assumedTurnaround(mode gtfs.Mode) int {
	if mode == gtfs.Metro || mode == gtfs.Rail {
		return ampleTurnaround
	}
	return 0
}

// emptyRun estimates the steps that a vehicle needs from one train's end to another's start.
func (c clock) emptyRun(from, to *train) int {
	const roadSpeed, railSpeed = 30 / 3.6, 80 / 3.6 // metres a second, in a straight line
	a, b := from.leg.last(), to.leg.first()
	distance := a.metres(b)
	switch {
	case a.near(b):
		return 0
	case math.IsNaN(distance):
		return from.leg.duration()
	case from.leg.route.mode == gtfs.Rail:
		return c.roundUp(int(distance / railSpeed))
	}
	return c.roundUp(int(distance / roadSpeed))
}

// firstInFirstOut lets no vehicle arrive after another and leave before it. That
// keeps the total wait, and lengthens the shortest.
func (c clock) firstInFirstOut(links []link) []link {
	for swapped := true; swapped; {
		swapped = false
		for i := range links {
			for j := range links {
				first, second := &links[i], &links[j]
				later := c.wrap(second.from.arrives() - first.from.arrives())
				if later > 0 && later+second.wait < first.wait {
					first.to, second.to = second.to, first.to
					first.wait, second.wait = later+second.wait, first.wait-later
					swapped = true
				}
			}
		}
	}
	return links
}

// leastTime is what the scenario demands of a link: today's time, or an ample one
// if that is less. It stays within a period of today's, which the times alone could not tell apart.
func (c clock) leastTime(l link) int {
	return max(min(l.wait, c.emptyRun(l.from, l.to)+c.round(ampleTurnaround)), l.wait-c.period+1)
}

// stateLinks puts the links in the scenario's words. Where all of a leg's vehicles
// go on to one leg, the solver may pick the departures. Elsewhere they keep today's.
func (m *importer) stateLinks(links []link) {
	order := map[*train]int{}
	for _, g := range m.legs {
		for _, t := range g.trains {
			order[t] = len(order)
		}
	}
	links = slices.SortedFunc(slices.Values(links), func(a, b link) int { return order[a.from] - order[b.from] })
	var single []link
	for _, ofLeg := range group(links, func(l link) *leg { return l.from.leg }) {
		from, to := ofLeg[0].from.leg, ofLeg[0].to.leg
		least, whole := m.turnsAsWhole(ofLeg)
		switch {
		case whole && to == from.back():
			from.turnaround = least
		case whole && len(ofLeg) > 1:
			m.turnarounds = append(m.turnarounds, turnaround{from, to, []string{from.name()}, []string{to.name()}, least, true})
		default:
			single = append(single, ofLeg...)
		}
	}
	type kind struct {
		from, to *leg
		least    int
	}
	kindOf := func(l link) kind { return kind{l.from.leg, l.to.leg, m.leastTime(l)} }
	for _, alike := range group(single, kindOf) {
		k := kindOf(alike[0])
		u := turnaround{arriving: k.from, leaving: k.to, least: k.least}
		for _, l := range alike {
			u.from, u.to = append(u.from, l.from.name()), append(u.to, l.to.name())
		}
		m.turnarounds = append(m.turnarounds, u)
	}
}

// turnsAsWhole reports whether a leg's links can be stated as one least time, with which
// each vehicle takes the next departure of one leg, and so the one that it takes today.
func (c clock) turnsAsWhole(links []link) (least int, whole bool) {
	to := links[0].to.leg
	if len(to.trains) != len(links) {
		return 0, false
	}
	gaps := c.gaps(to)
	least, lowest, highest := math.MaxInt, 0, math.MaxInt
	for _, l := range links {
		if l.to.leg != to {
			return 0, false
		}
		gapBefore := gaps[(slices.Index(to.trains, l.to)+len(gaps)-1)%len(gaps)]
		least, lowest, highest = min(least, c.leastTime(l)), max(lowest, l.wait-gapBefore+1), min(highest, l.wait)
	}
	return max(least, lowest), lowest <= least || lowest <= highest && c.nearlyEven(to)
}
