package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// yardstick is equal for two inputs whose objectives measure the same thing. They may differ in what is allowed.
type yardstick [sha256.Size]byte

// yardstickOf digests what the objective is made of, in minutes: the prices, and
// the passengers. Those are a demand, whatever lines serve it, or else the weight
// of each activity and the lower bound from which its slack counts. Journeys that
// are cut short or left out make an objective lower without making anything better.
func yardstickOf(in keyedInput) yardstick {
	n, perMinute := in.Network, cmp.Or(in.Labels.UnitsPerMinute, 1)
	scale := cmp.Or(n.Scale, 1)
	parts := map[string]int{}
	add := func(format string, args ...any) { parts[fmt.Sprintf(format, args...)]++ }
	for _, charge := range n.Charges {
		add("charge %.9g", scale*charge.Price)
	}
	names := in.eventNames()
	for _, a := range n.Activities {
		if a.Price != 0 { // the same price may lie on other activities, as vehicles circulate differently
			parts[fmt.Sprintf("price %.9g", scale*a.Price*perMinute)] = 1
		}
		if a.Weight != 0 && n.Demand == nil {
			add("weight %s %s %.9g %.9g", names[a.Tail], names[a.Head], scale*a.Weight*perMinute, float64(a.Lower)/perMinute)
		}
	}
	if n.Demand != nil {
		add("demand %.9g %.9g %t", scale*perMinute, n.Demand.ChangePenalty/perMinute, n.Demand.Journeys != nil)
		for _, trip := range n.Demand.Trips {
			add("trip %q %q %.9g", trip.From, trip.To, trip.Passengers)
		}
	}
	switch measure := in.Journeys(); {
	case measure == nil:
	case n.Demand.Journeys.Longest > 0:
		add("longest %.9g", float64(n.Demand.Journeys.Longest)/perMinute)
	default:
		for _, i := range measure.Unrouted() {
			add("left out %q %q", n.Demand.Trips[i].From, n.Demand.Trips[i].To)
		}
	}
	hash := sha256.New()
	for _, part := range slices.Sorted(maps.Keys(parts)) {
		fmt.Fprintln(hash, part, parts[part])
	}
	return yardstick(hash.Sum(nil))
}

// eventNames spells each event's key. Those without one are all called "".
func (in keyedInput) eventNames() []string {
	names := make([]string, len(in.Network.Events))
	for key, e := range in.keys {
		names[e] = fmt.Sprintf("%#v", key)
	}
	return names
}

// markProofs gives each row those whose lower bound lies above its objective, on the same yardstick.
func (c *Comparison) markProofs(entries []*entry) {
	groups := map[yardstick][]int{}
	for i, e := range entries {
		if e.finished() && e.summary.Figures != nil {
			stick := yardstickOf(e.input)
			groups[stick] = append(groups[stick], i)
		}
	}
	for _, group := range groups {
		for _, i := range group {
			for _, j := range group {
				if provedBelow(entries[i].summary.Objective, entries[j].summary.LowerBound) {
					c.Rows[i].Beats = append(c.Rows[i].Beats, c.Rows[j].Name)
				}
			}
		}
	}
}

// provedBelow leaves room for the rounding of both figures in summary.json.
func provedBelow(objective float64, bound *float64) bool {
	return bound != nil && *bound-objective > 2e-6+1e-11*math.Abs(objective)
}

// someOf lists the first few names, and counts the others.
func someOf(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, "; ")
	}
	return fmt.Sprintf("%s; and %d more", strings.Join(names[:most], "; "), len(names)-most)
}
