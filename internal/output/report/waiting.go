package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"heur/internal/output/trips"
	"heur/tension"
)

const (
	maxStationBars = 10
	maxBins        = 30
)

// Change is made by passengers between two events. Times are in the network's units.
type Change struct {
	Arrival, Departure int
	// Least is the time that it needs, and Wait what it takes beyond that.
	Least, Wait int
	Passengers  float64
	// activity is the id, where the change is one.
	activity string
}

func (c Change) cost() float64 { return c.Passengers * float64(c.Wait) }

// changes returns the changes that have passengers. A network whose activities
// have no kinds is taken to change where an activity may last any time.
func (v *view) changes() (changes []Change, guessed bool) {
	n := v.Network
	if n.Demand != nil && n.Demand.Journeys != nil {
		return v.Changes, false
	}
	guessed = !slices.ContainsFunc(n.Activities, func(a tension.Activity) bool { return a.Kind != "" })
	changes = make([]Change, 0, len(n.Activities))
	for i, a := range n.Activities {
		if v.weight(i) > 0 && (a.Kind == tension.Change || guessed && a.Upper-a.Lower >= n.Modulus(i)-1) {
			changes = append(changes, Change{a.Tail, a.Head, a.Lower, v.durations[i] - a.Lower, v.weight(i), a.ID})
		}
	}
	return changes, guessed
}

func (s *service) waiting() section {
	out := section{ID: "waiting", Title: "Waiting at changes"}
	changes, guessed := s.changes()
	if len(changes) == 0 {
		return out
	}
	byWait := make([]float64, s.Network.Period) // passengers
	var passengers, cost float64
	for _, c := range changes {
		byWait[min(c.Wait, len(byWait)-1)] += c.Passengers
		passengers, cost = passengers+c.Passengers, cost+c.cost()
	}
	out.Lead = fmt.Sprintf("Passengers wait %s min on average beyond the least time to change, over %s in use. %s",
		format(cost/passengers/s.UnitsPerMinute), count(len(changes), "change"), s.typicalWaits(byWait, passengers))
	if guessed {
		out.Lead += " This network does not say which activities are changes: those with a weight whose bounds span the whole period are taken as such, and their weights as passengers."
	}
	if stations := s.waitingByStation(changes); len(stations) > 1 {
		const title = "Where passengers wait most (passenger minutes)"
		shown := first(stations, maxStationBars)
		out.Cards = []card{
			s.histogram(half, halfWidth, byWait, passengers),
			{Title: title, Size: half, Drawing: barChart(title, shown), Caption: showing(len(shown), len(stations))},
		}
	} else {
		out.Cards = []card{s.histogram(full, fullWidth, byWait, passengers)}
	}
	if cost > 0 {
		out.Cards = append(out.Cards, s.worstChanges(changes, cost))
	}
	return out
}

func (v *view) typicalWaits(byWait []float64, passengers float64) string {
	median, most := v.minutes(quantile(byWait, passengers/2)), v.minutes(quantile(byWait, passengers*0.9))
	if median > 0 {
		return fmt.Sprintf("Half of them wait at most %s min, and nine in ten at most %s min.", format(median), format(most))
	}
	atOnce := percent(byWait[0]/passengers) + " of them go on at once"
	if most > 0 {
		return fmt.Sprintf("%s, and nine in ten wait at most %s min.", atOnce, format(most))
	}
	return atOnce + "."
}

// quantile returns the first index by which the counts add up to enough.
func quantile(counts []float64, enough float64) int {
	for i, n := range counts {
		if enough -= n; enough <= 0 {
			return i
		}
	}
	return len(counts) - 1
}

func (v *view) histogram(size size, width float64, byWait []float64, passengers float64) card {
	const title = "How long passengers wait"
	longest := len(byWait) - 1
	for longest > 9 && byWait[longest] == 0 {
		longest--
	}
	perBin := int(math.Ceil(minuteStep(v.minutes(longest+1)/maxBins)*v.UnitsPerMinute - 1e-9))
	shares := make([]float64, longest/perBin+1)
	for wait, n := range byWait[:longest+1] {
		shares[wait/perBin] += 100 * n / passengers
	}
	end := v.minutes(len(shares) * perBin)
	x := steppedAxis("Wait (min)", 0, end, max(minuteStep(end/12), roundStep(v.minutes(1))))
	var shift float64
	if perBin == 1 { // a bar is one value, and stands on its tick
		shift = v.minutes(1) / 2
		x.low, x.high = x.low-shift, x.high-shift
		x.ticks = slices.DeleteFunc(x.ticks, func(t tick) bool { return t.value > x.high })
	}
	p := newPlot(title, width, 280, x, numberAxis("Share of changing passengers (%)", 0, slices.Max(shares)))
	for bin, share := range shares {
		from, to := v.minutes(bin*perBin), v.minutes((bin+1)*perBin)
		tip := fmt.Sprintf("%s wait %s min", percent(share/100), format(from))
		if perBin > 1 {
			tip += " or more, but under " + format(to)
		}
		if a, b := p.at(from-shift, share), p.at(to-shift, 0); share > 0 {
			p.draw(solid, blue, rectangle(box{a.X + 1, min(a.Y, b.Y-1), b.X - 1, b.Y}), tip)
		}
	}
	return card{Title: title, Size: size, Drawing: p.drawing}
}

// waitingByStation returns the passenger minutes at each station, the most first.
func (v *view) waitingByStation(changes []Change) []bar {
	cost := map[string]float64{}
	for _, c := range changes {
		if stop := v.Network.Events[c.Arrival].Stop; stop != "" && c.Wait > 0 {
			cost[stop] += c.cost() / v.UnitsPerMinute
		}
	}
	var bars []bar
	for _, stop := range ranked(cost) {
		bars = append(bars, bar{v.stopName(stop), cost[stop], blue})
	}
	return bars
}

// ranked returns the names in descending order of their scores.
func ranked(score map[string]float64) []string {
	return slices.SortedFunc(maps.Keys(score), func(a, b string) int {
		return cmp.Or(cmp.Compare(score[b], score[a]), trips.CompareNames(a, b))
	})
}
