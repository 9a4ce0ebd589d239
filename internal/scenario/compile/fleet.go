package compile

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// fleet holds what it takes to price and count the vehicles.
type fleet struct {
	turns []*turn
	uses  []use
	// limit is the loop that stands for the cap on the fleet, if there is one.
	limit  int
	capped bool
}

// use says that an activity keeps so many vehicles busy while it lasts.
type use struct {
	activity int
	vehicles float64
}

func (f *fleet) occupy(activity int, vehicles float64) {
	f.uses = append(f.uses, use{activity, vehicles})
}

// chargeVehicles adds a price for each vehicle to the weights of n: the times
// round all circulations add up to a period for each (Liebchen and Möhring, section 5.1).
func (p *Plan) chargeVehicles(n *tension.Network, price float64) {
	for _, u := range p.fleet.uses {
		n.Activities[u.activity].Weight += u.vehicles * p.perPeriod(price)
	}
}

func (b *builder) priceVehicles() {
	for c := range b.allCalls() {
		for _, a := range slices.Concat(c.drives, c.waits) {
			if c.leg.line.counted() {
				b.fleet.occupy(a, 1)
			}
		}
	}
	settings := b.scenario.Vehicles
	b.chargeVehicles(b.Network, settings.Price.Value)
	if !settings.Max.Given() {
		return
	}
	// No activity can bound a sum over several circulations, so Solve and Broken
	// keep the cap. The loop gives it a name, and rules out a cap that is plainly too low.
	r, loop := hard(kindFleet, settings.Max.Source, "the fleet has at most %d vehicles", settings.Max.Value), window{}
	if least := b.leastFleet(); least > settings.Max.Value {
		r, loop = r.but("the shortest running, stopping and turnaround times need %d", least), window{1, 0}
	}
	b.fleet.limit, b.fleet.capped = b.activity(r, 0, 0, loop, 0), true
}

// leastFleet returns a lower bound: each group of lines that share vehicles needs its least times, rounded up to periods.
func (b *builder) leastFleet() int {
	busy, group := map[*line]int{}, map[*line]*line{}
	root := func(l *line) *line {
		for group[l] != nil {
			l = group[l]
		}
		return l
	}
	for _, u := range b.fleet.turns {
		for _, c := range slices.Concat(u.from, u.to) {
			if x, y := root(c.leg.line), root(u.from[0].leg.line); x != y {
				group[x] = y
			}
		}
	}
	for _, u := range b.fleet.turns {
		for _, c := range u.from {
			busy[root(c.leg.line)] += len(c.arrivals) * (b.bounds(c.leg.first(), c).lo + u.bounds.lo)
		}
	}
	least := 0
	for _, time := range busy {
		least += ceilDiv(time, b.period)
	}
	return least
}

// Capped reports whether the fleet has a cap, which the network does not hold.
func (p *Plan) Capped() bool { return p.fleet.capped }

// Broken returns the activities that stand for requirements which t breaks
// although the network's check passes it: the cap on the fleet.
func (p *Plan) Broken(t tension.Timetable) []int {
	if p.fleet.capped && p.vehicles(t) > p.scenario.Vehicles.Max.Value {
		return []int{p.fleet.limit}
	}
	return nil
}

func (p *Plan) vehicles(t tension.Timetable) int {
	total := 0
	for _, c := range p.circulations(t, p.successors(t)) {
		total += c.Vehicles
	}
	return total
}

// successor is the departure that a vehicle takes after an arrival, and the time until then.
type successor struct{ departure, after int }

func (p *Plan) successors(t tension.Timetable) map[int]successor {
	next := map[int]successor{}
	for _, u := range p.fleet.turns {
		arrivals, departures := u.arrivals(), u.departures()
		if u.flexible {
			departures = p.assign(t, arrivals, departures, u.bounds.lo)
		}
		for k, arrival := range arrivals {
			next[arrival] = successor{departures[k], u.bounds.lo + p.slack(t, arrival, departures[k], u.bounds.lo)}
		}
	}
	return next
}

// assign sorts the arrivals, and returns the departures in the order that keeps
// the vehicles standing least. Letting the first to arrive leave first never
// lengthens the total or the longest stay, so only the rotations need trying.
func (c clock) assign(t tension.Timetable, arrivals, departures []int, least int) []int {
	byTime := func(x, y int) int { return cmp.Compare(cyclic.Mod(t[x], c.period), cyclic.Mod(t[y], c.period)) }
	slices.SortStableFunc(arrivals, byTime)
	slices.SortStableFunc(departures, byTime)
	var best []int
	var bestTotal, bestLongest int
	for shift := range departures {
		rotated := slices.Concat(departures[shift:], departures[:shift])
		total, longest := 0, 0
		for k, arrival := range arrivals {
			stay := c.slack(t, arrival, rotated[k], least)
			total, longest = total+stay, max(longest, stay)
		}
		if best == nil || cmp.Or(cmp.Compare(total, bestTotal), cmp.Compare(longest, bestLongest)) < 0 {
			best, bestTotal, bestLongest = rotated, total, longest
		}
	}
	return best
}

// train is one of a leg's trains.
type train struct {
	*leg
	k int
}

// circulations follows each vehicle until it is back where it started.
func (p *Plan) circulations(t tension.Timetable, next map[int]successor) []Circulation {
	var starts []int
	unvisited := map[int]train{}
	for c := range p.allCalls() {
		for k, departure := range c.departures {
			if c == c.leg.first() && c.leg.line.counted() {
				starts, unvisited[departure] = append(starts, departure), train{c.leg, k}
			}
		}
	}
	circulations := []Circulation{}
	for _, departure := range starts {
		var round Circulation
		length := 0
		for run, ok := unvisited[departure]; ok; run, ok = unvisited[departure] {
			delete(unvisited, departure)
			duration, then := p.tripTime(t, run), next[run.last().arrivals[run.k]]
			round.Trips = append(round.Trips, Trip{
				Line: run.line.name, From: run.first().station, To: run.last().station,
				Departure: p.minutes(cyclic.Mod(t[departure], p.period)), Duration: p.minutes(duration), Turnaround: p.minutes(then.after),
			})
			length, departure = length+duration+then.after, then.departure
		}
		if round.Vehicles = length / p.period; round.Trips != nil {
			circulations = append(circulations, round)
		}
	}
	return circulations
}

func (p *Plan) tripTime(t tension.Timetable, run train) int {
	total := 0
	for _, c := range run.calls[1:] {
		total += p.duration(t, c.drives[run.k])
		if c.waits != nil {
			total += p.duration(t, c.waits[run.k])
		}
	}
	return total
}

func (p *Plan) duration(t tension.Timetable, activity int) int {
	a := p.Network.Activities[activity]
	return a.Lower + p.slack(t, a.Tail, a.Head, a.Lower)
}
