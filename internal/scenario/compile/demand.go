package compile

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"heur/internal/scenario/demand"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// The rules of a journey, unless the scenario states others.
var (
	defaultChangeTime = spec.Time{Seconds: 2 * 60}
	defaultPenalty    = spec.Time{Seconds: 5 * 60}
	defaultSeated     = spec.Time{Seconds: 10 * 60}
	defaultReach      = spec.Amount{Value: 250}
	defaultSpeed      = spec.Amount{Value: 1}
)

const maxWalks = 1_000_000

// addDemand lets the passengers choose their own routes.
func (b *builder) addDemand() {
	d := b.scenario.Demand
	if d == nil {
		return
	}
	stations := b.demandStations()
	trips, warnings, err := demand.Trips(d, stations)
	if err != nil {
		panic(fault{err})
	}
	b.Warnings = append(b.Warnings, warnings...)
	rules := &tension.Journeys{
		ChangeTime: b.leastChange(spec.Range{}), ChangeTimes: map[string]int{},
		Walks: b.walks(d, stations), Through: b.through,
		Seated: spec.First(d.Seated, defaultSeated).Seconds / b.unit, Longest: b.units(d.Longest),
	}
	for station, time := range b.changeTime {
		rules.ChangeTimes[station] = b.leastChange(time)
	}
	penalty := float64(spec.First(d.Penalty, defaultPenalty).Seconds) / float64(b.unit)
	b.Network.Demand = &tension.Demand{Trips: trips, ChangePenalty: penalty, Journeys: rules}
	b.Labels.DemandAssumed = d.Table.Assumed || d.Table.Equal
	b.warnOfUnrouted(d)
}

// leastChange returns the time of a change, with its buffer, at a station that may have a time of its own.
func (b *builder) leastChange(own spec.Range) int {
	settings := b.scenario.Changes
	time := spec.First(own, settings.Time)
	if !time.Given() {
		return ceilDiv(defaultChangeTime.Seconds, b.unit) + b.units(settings.Buffer)
	}
	return b.units(time.Min) + b.units(settings.Buffer)
}

// demandStations returns the stations that are served, in the order of the lines, and then the others that are listed.
func (b *builder) demandStations() []demand.Station {
	stations, index := make([]demand.Station, len(b.stations)), map[string]int{}
	for i, name := range b.stations {
		s := &stations[i]
		s.Name, s.Source, index[name] = name, b.serving[name][0].callsAt[name][0].stop.Source, i
		for _, g := range b.serving[name] {
			for _, c := range g.callsAt[name] {
				s.Departures += float64(b.open(c.departures))
				s.Arrivals += float64(b.open(c.arrivals))
			}
		}
	}
	for _, entry := range b.scenario.Stations.List {
		if _, served := index[entry.Name]; !served {
			index[entry.Name], stations = len(stations), append(stations, demand.Station{Name: entry.Name})
		}
		s, label := &stations[index[entry.Name]], b.Labels.Stations[entry.Name]
		s.Source, s.IDs, s.Lat, s.Lon, s.Located = entry.Source, slices.Clone(label.IDs), label.Lat, label.Lon, label.Located
		s.Departures = spec.First(entry.Value.Departures, spec.Amount{Value: s.Departures}).Value
		s.Arrivals = spec.First(entry.Value.Arrivals, spec.Amount{Value: s.Arrivals}).Value
	}
	for c := range b.allCalls() {
		if s, id := &stations[index[c.station]], c.stop.Value.ID; id != "" && !slices.Contains(s.IDs, id) {
			s.IDs = append(s.IDs, id)
		}
	}
	return stations
}

// open counts the events of a call, unless passengers cannot use them.
func (b *builder) open(events []int) int {
	if events == nil || b.Network.Events[events[0]].Closed {
		return 0
	}
	return len(events)
}

// walks returns those that the coordinates allow, and those that the scenario states, whose times come first.
func (b *builder) walks(d *spec.Demand, stations []demand.Station) []tension.Walk {
	speed := spec.First(d.Speed, defaultSpeed)
	if speed.Value < 0.1 {
		fail(speed.Source, "the speed must be at least 0.1 metres a second")
	}
	near, ok := demand.Neighbours(stations, spec.First(d.Walk, defaultReach).Value, maxWalks)
	if !ok {
		fail(cmp.Or(d.Walk.Source, d.Source), "more than the limit of %d walks join the stations; shorten \"walk\"", maxWalks)
	}
	times := map[[2]string]int{}
	for _, n := range near {
		times[[2]string{n.From, n.To}] = ceilDiv(60*int(math.Ceil(n.Metres/speed.Value/60)), b.unit)
	}
	stated := map[[2]string]int{}
	state := func(from, to string, time int) {
		for _, way := range [][2]string{{from, to}, {to, from}} {
			if earlier, found := stated[way]; from != to && (!found || time < earlier) {
				stated[way] = time
			}
		}
	}
	for _, c := range b.changes {
		state(c.from.station, c.to.station, c.walk)
	}
	for _, w := range d.Walks.List {
		state(b.listedStation(w.From), b.listedStation(w.To), b.units(w.Time))
	}
	maps.Copy(times, stated)
	walks := make([]tension.Walk, 0, len(times))
	for way, time := range times {
		walks = append(walks, tension.Walk{From: way[0], To: way[1], Time: time})
	}
	slices.SortFunc(walks, func(x, y tension.Walk) int { return cmp.Or(cmp.Compare(x.From, y.From), cmp.Compare(x.To, y.To)) })
	return walks
}

func (b *builder) warnOfUnrouted(d *spec.Demand) {
	n := b.Network
	if err := n.Validate(); err != nil {
		fail(d.Source, "%v", err)
	}
	unrouted := b.Journeys().Unrouted()
	if len(unrouted) == 0 {
		return
	}
	words := demand.SayUnrouted(n.Demand.Trips, unrouted)
	switch {
	case len(unrouted) == len(n.Demand.Trips):
		fail(d.Source, "%s", words)
	case d.Longest.Seconds > 0:
		b.warn(d.Source, "%s. They count with the longest journey, %s", words, b.say(b.units(d.Longest)))
	default:
		b.warn(d.Source, "%s. They are left out of the mean journey", words)
	}
}
