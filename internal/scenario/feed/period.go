package feed

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/gtfs"
	"heur/internal/output/trips"
	"heur/internal/scenario/exchange"
)

// route is all of a feed's routes that passengers take for one.
type route struct {
	agency, name string
	mode         gtfs.Mode
}

func routeOf(r *gtfs.Route) route {
	return route{r.Agency, exchange.Unmistakable(cmp.Or(exchange.Clean(r.Name()), "Route")), r.Mode()}
}

// pattern is a route's sequence of calls, whatever their times and platforms.
type pattern struct {
	route route
	calls []visit
}

type visit struct {
	*station
	board, alight bool
}

// run is one departure of a trip.
type run struct {
	*gtfs.Trip
	pattern *pattern
	// start counts from the day's midnight, whichever service day the trip has.
	start int
	// evened says that the feed gives only a headway, which did not divide the period.
	evened bool
	// repeats says that the typical period has a trip like it at this time.
	repeats bool
}

// shift returns what turns the trip's times into the run's.
func (r *run) shift() int { return r.start - int(r.Calls[0].Departure) }

// slice is one period of the window, and how well the rest of the window follows it.
type slice struct {
	start, length int
	// runs start in the period, and window in any of the window's whole periods.
	runs, window []*run
	periods      int
	// fit is the share of the trips that the other periods have in common with this one.
	fit float64
}

const (
	maxRuns = 2_000_000
	// poorFit is the fit below which a feed counts as not repeating.
	poorFit = 0.5
	// nearlyAsFit is how much less a period may fit than another, and still be taken in its place.
	nearlyAsFit = 0.03
)

// pickPeriod settles the period's length, and which period of the window to take.
func (m *importer) pickPeriod() error {
	m.patternOf = m.patterns()
	lengths := []int{hour, 2 * hour}
	if m.Period != 0 {
		lengths = []int{m.Period * minute}
	}
	for i, length := range lengths {
		if i > 0 && m.to-m.from < 2*length {
			break // it could not be seen to repeat
		}
		runs, err := m.runsInWindow(length)
		if err != nil {
			return err
		}
		s := m.typicalSlice(runs, length)
		if s != nil && (m.typical == nil || fitsClearlyBetter(s.fit, m.typical.fit)) {
			m.typical = s
		}
	}
	if m.typical == nil {
		return fmt.Errorf("%s: no trip starts from %s to %s on %s%s", m.name, timeOfDay(m.from), timeOfDay(m.to), sayDate(m.date), m.sayHours())
	}
	if m.Resolution == 0 && needsHalfMinutes(m.typical.runs) {
		m.step = minute / 2
	}
	m.period = m.typical.length / m.step
	return nil
}

// needsHalfMinutes reports whether many times lie between whole minutes. Steps of a
// minute would hide about half of one in each journey. On a large network the search's speed counts for more.
func needsHalfMinutes(runs []*run) bool {
	const large = 30_000
	calls, odd := 0, 0
	for _, r := range runs {
		for _, c := range r.Calls {
			calls, odd = calls+1, odd+exchange.Bit((int(c.Departure)+r.shift())%minute != 0)
		}
	}
	return 3*odd > calls && calls <= large
}

// fitsClearlyBetter asks much of a longer period, as any timetable fits it a little better, and it doubles the scenario.
func fitsClearlyBetter(longer, shorter float64) bool {
	gain := longer - shorter
	return gain >= 0.15 || gain >= 0.02 && gain >= (1-shorter)/2
}

func (m *importer) sayHours() string {
	first, last := math.MaxInt, 0
	for _, trip := range m.trips {
		if trip.Frequencies == nil {
			first, last = min(first, int(trip.Calls[0].Departure)), max(last, int(trip.Calls[0].Departure))
		}
		for _, f := range trip.Frequencies {
			first, last = min(first, f.Start), max(last, f.End)
		}
	}
	if first > last {
		return "; " + strings.Join(m.feed.Warnings(), "; ")
	}
	return fmt.Sprintf("; the day's trips start from %s to %s, so give --from and --to", timeOfDay(first), timeOfDay(last))
}

func (m *importer) patterns() map[*gtfs.Trip]*pattern {
	type key struct {
		route route
		calls string
	}
	known, of := map[key]*pattern{}, make(map[*gtfs.Trip]*pattern, len(m.trips))
	routes := map[*gtfs.Route]route{}
	for _, r := range m.feed.Routes {
		routes[r] = routeOf(r)
	}
	var calls []visit
	var code []byte
	for _, trip := range m.trips {
		calls, code = calls[:0], code[:0]
		for i, c := range trip.Calls {
			v := visit{m.stations.of[c.Stop], c.Pickup != gtfs.NotAvailable || i == len(trip.Calls)-1, c.DropOff != gtfs.NotAvailable || i == 0}
			calls, code = append(calls, v), append(binary.AppendUvarint(code, uint64(v.index)), byte(2*exchange.Bit(v.board)+exchange.Bit(v.alight)))
		}
		k := key{routes[trip.Route], string(code)}
		if known[k] == nil {
			known[k] = &pattern{k.route, slices.Clone(calls)}
		}
		of[trip] = known[k]
	}
	return of
}

// runsInWindow returns the runs that start in the window's whole periods, in an
// order that does not depend on that of the feed's rows.
func (m *importer) runsInWindow(length int) ([]*run, error) {
	from, to := m.from, m.to-(m.to-m.from)%length
	var runs []*run
	for _, trip := range m.trips {
		for _, midnight := range m.midnights(trip) {
			add := func(start int, evened bool) {
				if from <= midnight+start && midnight+start < to {
					runs = append(runs, &run{Trip: trip, pattern: m.patternOf[trip], start: midnight + start, evened: evened})
				}
			}
			if trip.Frequencies == nil {
				add(int(trip.Calls[0].Departure), false)
			}
			for _, f := range trip.Frequencies {
				span, trains := evenHeadway(f, length)
				for k := max(0, from-midnight-f.Start) * trains / span; f.Start+k*span/trains < min(f.End, to-midnight); k++ {
					add(f.Start+k*span/trains, span != trains*f.Headway)
				}
				if len(runs) > maxRuns {
					return nil, fmt.Errorf("%s: the window has more trips than the limit of %d; take some --routes, an --area or fewer hours", m.name, maxRuns)
				}
			}
		}
	}
	slices.SortFunc(runs, func(a, b *run) int {
		if a.start != b.start {
			return a.start - b.start
		}
		return cmp.Compare(a.ID, b.ID)
	})
	return runs, nil
}

// evenHeadway returns a headway as so many trains in a span. Where the feed
// promises no times, it takes the nearest headway that divides the period.
func evenHeadway(f gtfs.Frequency, period int) (span, trains int) {
	trains = (period + f.Headway/2) / f.Headway
	if f.Exact || trains == 0 {
		return f.Headway, 1
	}
	return period, trains
}

// typicalSlice returns the period that has most in common with the others, or nil if nothing runs.
func (m *importer) typicalSlice(runs []*run, length int) *slice {
	periods := (m.to - m.from) / length
	place := func(r *run) int { return (r.start - m.from) / length }
	shared := make([]int, periods)
	byPattern := map[*pattern]map[int][]*run{}
	for _, r := range runs {
		if byPattern[r.pattern] == nil {
			byPattern[r.pattern] = map[int][]*run{}
		}
		byPattern[r.pattern][place(r)] = append(byPattern[r.pattern][place(r)], r)
	}
	for _, byPeriod := range byPattern {
		for k, own := range byPeriod {
			for other, theirs := range byPeriod {
				if other != k {
					shared[k] += len(repeating(own, theirs, length))
				}
			}
		}
	}
	var candidates []*slice
	for _, own := range group(runs, place) {
		k := place(own[0])
		s := &slice{start: m.from + k*length, length: length, runs: own, window: runs, periods: periods, fit: 1}
		if periods > 1 {
			s.fit = 2 * float64(shared[k]) / float64(len(runs)+(periods-2)*len(own))
		}
		candidates = append(candidates, s)
	}
	if candidates == nil {
		return nil
	}
	best := m.mostTypical(candidates)
	k := (best.start - m.from) / length
	for _, byPeriod := range byPattern {
		for _, theirs := range byPeriod {
			for _, r := range repeating(byPeriod[k], theirs, length) {
				r.repeats = true
			}
		}
	}
	return best
}

// mostTypical picks among the periods that fit about as well as the best. It
// prefers the middle of the window, which is farthest from other kinds of
// service, and then the period that leaves the fewest stations without any.
func (m *importer) mostTypical(candidates []*slice) *slice {
	best := slices.MaxFunc(candidates, func(a, b *slice) int { return cmp.Compare(a.fit, b.fit) }).fit
	candidates = slices.DeleteFunc(candidates, func(s *slice) bool { return s.fit < best-nearlyAsFit })
	offCentre := func(s *slice) int { return max(2*s.start+s.length-m.from-m.to, m.from+m.to-2*s.start-s.length) }
	return slices.MinFunc(candidates, func(a, b *slice) int { return cmp.Or(offCentre(a)-offCentre(b), b.stations()-a.stations()) })
}

func (s *slice) stations() int {
	served := map[*station]bool{}
	for _, r := range s.runs {
		for _, c := range r.pattern.calls {
			served[c.station] = true
		}
	}
	return len(served)
}

// repeating returns those of one period's runs that have a partner of their own among another's. Both are in order.
func repeating(model, runs []*run, length int) []*run {
	if len(model) == 0 {
		return nil
	}
	var found []*run
	taken := make([]bool, len(model))
	for _, r := range runs {
		earliest := model[0].start + cyclic.Mod(r.start-sameTime-model[0].start, length)
		i, _ := slices.BinarySearchFunc(model, earliest, func(r *run, time int) int { return r.start - time })
		for range model {
			i %= len(model)
			if cyclic.Mod(model[i].start-earliest, length) > 2*sameTime {
				break
			}
			if !taken[i] {
				taken[i], found = true, append(found, r)
				break
			}
			i++
		}
	}
	return found
}

// routeFit tells how well a route's trips in the window follow the typical period.
type routeFit struct {
	name                          string
	inWindow, inPeriod, repeating int
}

// share counts a trip that is missing in the window as it does one too many.
func (f routeFit) share(periods int) float64 {
	return 2 * float64(f.repeating) / float64(f.inWindow+periods*f.inPeriod)
}

func (s *slice) routeFits() []routeFit {
	fits := map[string]routeFit{}
	for _, r := range s.window {
		f := fits[r.pattern.route.name]
		f.name = r.pattern.route.name
		f.inWindow++
		f.inPeriod += exchange.Bit(s.start <= r.start && r.start < s.start+s.length)
		f.repeating += exchange.Bit(r.repeats)
		fits[f.name] = f
	}
	return slices.SortedFunc(maps.Values(fits), func(a, b routeFit) int { return trips.CompareNames(a.name, b.name) })
}
