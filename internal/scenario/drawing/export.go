package drawing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"heur/internal/cyclic"
	"heur/internal/files/netzgrafik"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/describe"
	"heur/internal/scenario/exchange"
	"heur/tension"
)

// exporter puts one timetable into a drawing.
type exporter struct {
	*netzgrafik.Drawing
	plan *compile.Plan
	t    tension.Timetable
	step int
}

// Why a line is not drawn as the timetable has it.
const (
	notInDrawing  = "lacks the lines that it was not drawn with"
	notInScenario = "keeps the times of the trainruns that the scenario lacks"
	otherStops    = "keeps the times of the lines whose stations or directions have changed"
	otherGaps     = "has the new times, but the drawn frequency, of the lines that now run at other intervals"
	otherHour     = "has the new minutes, but cannot show the hour, of"
)

func export(source exchange.File, p *compile.Plan, t tension.Timetable) ([]byte, []string, error) {
	d, err := netzgrafik.Parse(source.Name, source.Content)
	if err != nil {
		return nil, nil, err
	}
	e := &exporter{d, p, t, int(minute/p.Labels.UnitsPerMinute + 0.5)}
	routes := map[string]*netzgrafik.Route{}
	for _, r := range d.Routes {
		routes[lineID(r)] = r
	}
	locked := lockedTimes(d)
	faults := map[string][]string{}
	for rest := p.Directions; len(rest) > 0; {
		name := rest[0].Line
		id, count := p.Labels.Lines[name].ID, len(p.Labels.Lines[name].Towards)
		fault := notInDrawing
		if routes[id] != nil {
			fault = e.draw(routes[id], rest[:count])
		}
		delete(routes, id)
		faults[fault], rest = append(faults[fault], name), rest[count:]
	}
	for _, r := range d.Routes {
		if routes[lineID(r)] != nil {
			faults[notInScenario] = append(faults[notInScenario], clean(r.Category.Name+" "+r.Name))
		}
	}
	var warnings []string
	for _, fault := range []string{notInDrawing, notInScenario, otherStops, otherGaps, otherHour} {
		if faults[fault] != nil {
			warnings = append(warnings, fmt.Sprintf("%s %s: %s", resultFile, fault, exchange.Some(faults[fault], 8)))
		}
	}
	moved := 0
	for time, seconds := range locked {
		moved += exchange.Bit(time.Seconds != seconds)
	}
	if moved > 0 {
		warnings = append(warnings, fmt.Sprintf("%s changes %s; the locks stay set", resultFile, exchange.Count(moved, "locked time")))
	}
	return d.Encode(), warnings, nil
}

func lockedTimes(d *netzgrafik.Drawing) map[*netzgrafik.Time]int {
	locked := map[*netzgrafik.Time]int{}
	for _, r := range d.Routes {
		for _, e := range slices.Concat(r.Out, r.Back) {
			for _, time := range []*netzgrafik.Time{e.Arrival, e.Departure, e.Travel} {
				if time.Locked {
					locked[time] = time.Seconds
				}
			}
		}
	}
	return locked
}

// draw gives a route the times of a line, and returns why they are not quite the line's, or nothing.
func (e *exporter) draw(r *netzgrafik.Route, directions []describe.Direction) (fault string) {
	if len(directions) != 2-exchange.Bit(r.OneWay) {
		return otherStops
	}
	trains := [2][][]int{nil, {nil}}
	for i, way := range []netzgrafik.Way{r.Out, r.Back}[:len(directions)] {
		if !e.follows(directions[i], way) {
			return otherStops
		}
		trains[i] = e.trains(directions[i])
		if !e.evenly(trains[i], r.Frequency.Every) {
			fault = otherGaps
		}
	}
	out, back := pick(r, trains[0], trains[1])
	if !e.Retime(r, out, back) {
		return cmp.Or(fault, otherHour)
	}
	return fault
}

// follows reports whether a direction still runs through the way's nodes.
func (e *exporter) follows(d describe.Direction, way netzgrafik.Way) bool {
	if len(d.Rides) != 2*len(way)-1 {
		return false
	}
	n := e.plan.Network
	at := func(event int, node *netzgrafik.Node) bool {
		return slices.Contains(e.plan.Labels.Stations[n.Events[event].Stop].IDs, strconv.Itoa(node.ID))
	}
	for i, end := range way {
		run := n.Activities[d.Rides[2*i].Activities[0]]
		if !at(run.Tail, end.Node) || !at(run.Head, end.Far.Node) {
			return false
		}
	}
	return true
}

// trains returns the rising times of each of a direction's trains.
func (e *exporter) trains(d describe.Direction) [][]int {
	n := e.plan.Network
	trains := make([][]int, len(d.Rides[0].Activities))
	for k := range trains {
		now := cyclic.Mod(e.t[n.Activities[d.Rides[0].Activities[k]].Tail], n.Period)
		trains[k] = []int{now * e.step}
		for _, ride := range d.Rides {
			a := n.Activities[ride.Activities[k]]
			now += a.Lower + cyclic.Mod(e.t[a.Head]-e.t[a.Tail]-a.Lower, n.Period)
			trains[k] = append(trains[k], now*e.step)
		}
	}
	return trains
}

// evenly reports whether the trains are one train that repeats at this interval.
func (e *exporter) evenly(trains [][]int, every int) bool {
	alike := func(x, y int) bool { return (x-y)%every == 0 }
	return len(trains)*every == e.plan.Network.Period*e.step &&
		!slices.ContainsFunc(trains, func(train []int) bool { return !slices.EqualFunc(train, trains[0], alike) })
}

// pick returns the train out and the train back whose minutes the drawing is to show. They
// keep its symmetry, then its locks, as far as any do, and are otherwise nearest to those that it has.
func pick(r *netzgrafik.Route, outs, backs [][]int) (out, back []int) {
	var best []int
	for _, there := range outs {
		locksOut, distanceOut := differences(r.Out, there)
		for _, home := range backs {
			locksBack, distanceBack := differences(r.Back, home)
			score := []int{asymmetries(r.Out, there, home), locksOut + locksBack, distanceOut + distanceBack}
			if best == nil || slices.Compare(score, best) < 0 {
				out, back, best = there, home, score
			}
		}
	}
	return out, back
}

// differences counts the locks that a train would break, and adds up how far it is from the drawn one on the clock.
func differences(way netzgrafik.Way, times []int) (locks, distance int) {
	for i, drawn := range way.Events()[:len(times)] {
		later := cyclic.Mod(times[i]-drawn.Seconds, hour)
		locked := drawn.Locked || way[0].Trainrun.OneWay && way.EndOf(i).HasLock()
		locks, distance = locks+exchange.Bit(locked && later != 0), distance+min(later, hour-later)
	}
	return locks, distance
}

// asymmetries counts the ends of sections that are symmetric in the drawing, and would no longer be.
func asymmetries(way netzgrafik.Way, out, back []int) int {
	count := 0
	for i := range back {
		end := way.EndOf(i)
		symmetric := end.Symmetric && (end.Arrival.Seconds+end.Departure.Seconds)%hour == 0
		count += exchange.Bit(symmetric && (out[i]+back[len(back)-1-i])%hour != 0)
	}
	return count
}
