package compile

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"

	"heur/internal/cyclic"
	"heur/internal/files/table"
	"heur/internal/scenario/spec"
	"heur/portfolio"
	"heur/tension"
)

// WriteTable writes the arrivals and departures by line, direction, train and
// station, in minutes within the period. A scenario can name the file as today's timetable.
func (p *Plan) WriteTable(path string, t tension.Timetable) error {
	time := func(events []int, train int) string {
		if events == nil {
			return ""
		}
		return p.number(cyclic.Mod(t[events[train]], p.period))
	}
	header := []string{"line", "towards", "train", "station", "arrival", "departure"}
	return table.Write(path, header, func(yield func([]string) bool) {
		for _, l := range p.lines {
			for _, g := range l.legs {
				for k := range l.trains {
					for _, c := range g.calls {
						if !yield([]string{l.name, g.last().station, strconv.Itoa(k + 1), c.station, time(c.arrivals, k), time(c.departures, k)}) {
							return
						}
					}
				}
			}
		}
	})
}

// ReadTable reads a timetable, valid or not, from a table like [Plan.WriteTable]'s.
// It returns nil and no error if the file is not such a table.
func (p *Plan) ReadTable(path string) (_ tension.Timetable, err error) {
	if !isRegular(path) { // a pipe can be read only once
		return nil, nil
	}
	file, err := table.Open(path)
	if err != nil || !spec.HasCalls(file) {
		return nil, err
	}
	rows, err := spec.ReadCalls(file)
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	t := p.timesIn(rows, tension.Source{File: path})
	p.renumberTrains(t)
	return t, p.placeHelpers(t)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// timesIn wants each arrival and departure once.
func (p *Plan) timesIn(rows []spec.Call, file tension.Source) tension.Timetable {
	t, given := make(tension.Timetable, len(p.Network.Events)), map[int]bool{}
	for _, row := range rows {
		c, train := p.callOf(row), cmp.Or(row.Train, 1)
		if train < 1 || train > c.leg.line.trains {
			fail(row.Line.Source, "line %s has no train %d", c.leg.line.name, train)
		}
		set := func(m moment, time spec.Time) {
			if events := c.events(m.kind); events != nil && time.Given() {
				if given[events[train-1]] {
					fail(time.Source, "%s is given twice for train %d", m, train)
				}
				t[events[train-1]], given[events[train-1]] = p.units(time)%p.period, true
			}
		}
		set(moment{c, tension.Arrival}, row.Arrival)
		set(moment{c, tension.Departure}, row.Departure)
	}
	for c := range p.allCalls() {
		for _, m := range []moment{{c, tension.Arrival}, {c, tension.Departure}} {
			if k := slices.IndexFunc(c.events(m.kind), func(e int) bool { return !given[e] }); k >= 0 {
				fail(file, "%s is missing for train %d", m, k+1)
			}
		}
	}
	return t
}

// renumberTrains lets another of a leg's trains be the first where that breaks
// less. Mirror images and coupled trains go by number, which a planner cannot know.
func (p *Plan) renumberTrains(t tension.Timetable) {
	faults := func() int {
		verdict := p.Network.Check(t)
		return len(verdict.Activities) + len(verdict.Pairs)
	}
	least := faults()
	for _, l := range p.lines {
		for _, g := range slices.Backward(l.legs) {
			if least == 0 || l.trains == 1 {
				break
			}
			best := 0
			for turns := 1; turns <= l.trains; turns++ { // the last one restores the numbers
				if g.rotate(t); faults() < least {
					least, best = faults(), turns
				}
			}
			for range best {
				g.rotate(t)
			}
		}
	}
}

// rotate gives each train the times of the next.
func (g *leg) rotate(t tension.Timetable) {
	for _, c := range g.calls {
		for _, events := range [][]int{c.arrivals, c.departures} {
			for k := 1; k < len(events); k++ {
				t[events[k-1]], t[events[k]] = t[events[k]], t[events[k-1]]
			}
		}
	}
}

// placeHelpers finds times for the helper events of each requirement. Where there
// are none that keep it, they stay as they are, and the check names the requirement.
func (p *Plan) placeHelpers(t tension.Timetable) error {
	n := p.Network
	byRequirement := map[string][]tension.Activity{}
	for i, a := range n.Activities {
		if n.Events[a.Tail].Kind == kindHelper || n.Events[a.Head].Kind == kindHelper {
			name := p.requirements[i].String()
			byRequirement[name] = append(byRequirement[name], a)
		}
	}
	for _, activities := range byRequirement {
		part, helpers := p.helpersAlone(activities, t)
		found, err := portfolio.Solve(context.Background(), part, portfolio.Options{Iterations: 20, Workers: 1})
		if err != nil {
			return err
		}
		for event, place := range helpers {
			if found.Timetable != nil {
				t[event] = found.Timetable[place]
			}
		}
	}
	return nil
}

// helpersAlone returns a network of the activities in which an origin stands in
// for all events but the helpers, and the place of each helper in it.
func (p *Plan) helpersAlone(activities []tension.Activity, t tension.Timetable) (*tension.Network, map[int]int) {
	part, helpers := &tension.Network{Period: p.period, Events: []tension.Event{{Origin: true}}}, map[int]int{}
	locate := func(event int) (place, offset int) {
		if p.Network.Events[event].Kind != kindHelper {
			return 0, t[event]
		}
		if helpers[event] == 0 {
			helpers[event], part.Events = len(part.Events), append(part.Events, tension.Event{})
		}
		return helpers[event], 0
	}
	for _, a := range activities {
		tail, early := locate(a.Tail)
		head, late := locate(a.Head)
		part.Activities = append(part.Activities, tension.Activity{Tail: tail, Head: head, Lower: a.Lower + early - late, Upper: a.Upper + early - late, Weight: a.Weight})
	}
	return part, helpers
}

// callOf returns the call that a row of a table is about.
func (p *Plan) callOf(row spec.Call) *call {
	direction := spec.Name{Value: p.line(row.Line).name + " to " + row.Towards.Value, Source: row.Towards.Source}
	return p.legs(direction, row.Station.Value)[0].callAt[row.Station.Value]
}
