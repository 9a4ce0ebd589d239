package compile

import (
	"heur/internal/labels"
	"heur/internal/scenario/describe"
)

// label records what the finished network stands for.
func (b *builder) label() {
	b.Labels.Lines, b.Labels.Platforms, b.Labels.Optional = map[string]labels.Line{}, map[int]string{}, map[int]bool{}
	for _, l := range b.lines {
		b.labelLine(l)
	}
	for c := range b.allCalls() {
		b.labelCall(c)
	}
	for _, u := range b.turns {
		b.Turns = append(b.Turns, describe.Turn{
			Arrivals: u.arrivals, Departures: u.departures, Least: u.bounds.lo,
			Flexible: u.flexible, Matching: u.matching, Stop: u.stop, Riders: u.riders,
		})
	}
	for _, c := range b.changes {
		b.Changes = append(b.Changes, describe.Change{Choice: c.ways, Passengers: c.passengers})
	}
	b.labelRequirements()
}

func (b *builder) labelLine(l *line) {
	towards := map[string]string{}
	for _, g := range l.legs {
		towards[g.direction()] = g.towards
		d := describe.Direction{Line: l.name, From: g.first().station, To: g.last().station, Towards: g.towards, Counted: g.counted, External: l.External}
		for _, c := range g.calls[1:] {
			d.Rides = append(d.Rides, describe.Ride{Activities: c.drives, Passengers: c.riders})
			if c != g.last() {
				d.Rides = append(d.Rides, describe.Ride{Activities: c.waits, Stop: true, Passengers: c.through})
			}
		}
		b.Directions = append(b.Directions, d)
	}
	b.Labels.Lines[l.name] = labels.Line{
		Route: l.Route, ID: l.ID, Colour: string(l.Colour), Mode: l.Mode.Value, Towards: towards,
	}
}

func (b *builder) labelCall(c *call) {
	if c.platform.Given() {
		for _, events := range [][]int{c.arrivals, c.departures} {
			for _, e := range events {
				b.Labels.Platforms[e] = c.platform.Value
			}
		}
	}
	if stop := c.stop.Value; stop.Optional {
		b.Stops = append(b.Stops, describe.OptionalStop{Direction: c.leg.String(), Station: c.name(), Waits: c.waits, Price: stop.Price.Value})
		for _, a := range c.waits {
			b.Labels.Optional[a] = true
		}
	}
}

func (b *builder) labelRequirements() {
	known := map[*requirement]*labels.Requirement{}
	labelOf := func(r *requirement) *labels.Requirement {
		if known[r] == nil {
			known[r] = &labels.Requirement{Source: r.source, Text: r.text}
		}
		return known[r]
	}
	b.Labels.Requirements = make([]*labels.Requirement, len(b.requirements))
	for a, r := range b.requirements {
		b.Labels.Requirements[a] = labelOf(r)
	}
	for _, w := range b.wishes {
		wish := describe.Wish{Requirement: labelOf(w.requirement), Price: w.price.Value, Times: w.times, Spare: w.spare}
		for _, c := range w.clauses {
			clause := describe.Clause{Tail: c.tail, Head: c.head}
			for _, allowed := range c.windows {
				clause.Windows = append(clause.Windows, [2]int{allowed.lo, allowed.hi})
			}
			wish.Clauses = append(wish.Clauses, clause)
		}
		b.Wishes = append(b.Wishes, wish)
	}
}
