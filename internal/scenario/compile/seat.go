package compile

import "slices"

// seat says that an arrival's vehicle runs on as one of a change's departures
// sooner than a change could be made. Its passengers stay on board.
type seat struct {
	turn *turn // nil if it does not
	// departure is its place among the change's, unless the turn is flexible: the vehicle then takes the first that it can.
	departure int
}

// seatRiders finds the passengers of a change who need not get off.
func (b *builder) seatRiders(c *change) {
	if c.from != c.from.leg.last() || c.to != c.to.leg.first() || c.from.station != c.to.station {
		return
	}
	seats := make([]seat, len(c.from.arrivals))
	for i, arrival := range c.from.arrivals {
		u := b.turnAfter[arrival]
		if u == nil || u.matching || u.bounds.lo >= c.least {
			continue
		}
		next := u.departures[slices.Index(u.arrivals, arrival)]
		j := slices.Index(c.to.departures, next)
		switch {
		case u.flexible && !u.plain:
			if c.passengers > 0 && slices.Contains(u.departures, c.to.departures[0]) {
				b.warn(c.source, "%s counts as a change even where the vehicle runs on, as its turnaround has a choice of lines; with \"flexible: false\" passengers stay on board", c)
			}
			return
		case j >= 0:
			seats[i], c.seats = seat{u, j}, seats
		}
	}
}

// seated returns the turn through which passengers sit from the i-th arrival to the j-th departure, or nil.
func (c *change) seated(i, j int) *turn {
	if c.seats == nil {
		return nil
	}
	if s := c.seats[i]; s.turn != nil && (s.turn.flexible || s.departure == j) {
		return s.turn
	}
	return nil
}

// lower returns the least time from the i-th arrival to the j-th departure.
func (c *change) lower(i, j int) int {
	if u := c.seated(i, j); u != nil {
		return u.bounds.lo
	}
	return c.least
}

// leastBetween is [change.lower] without the buffer.
func (c *change) leastBetween(i, j int) int { return min(c.walk, c.lower(i, j)) }

// alike reports whether all pairs of trains have the same least time.
func (c *change) alike() bool {
	return c.seats == nil || c.seats[0].turn != nil && c.seats[0].turn.flexible
}

// limitSeated is [builder.limit] where passengers may stay on board. If the trains'
// gaps vary, it promises the time to those who do.
func (b *builder) limitSeated(r *requirement, c *change, within func(least int) window) {
	l := c.link()
	if c.alike() {
		b.connect(r, l, within(c.lower(0, 0)))
		return
	}
	allowed := meeting(l.differences(b.period), within(c.least))
	for i, s := range c.seats {
		if s.turn == nil {
			continue
		}
		w := within(s.turn.bounds.lo)
		if l.tolerance() > 0 {
			b.require(r, l.from.events[i], l.to.events[s.departure], w)
		}
		allowed = append(allowed, w.shift(l.from.offset(i, b.period)-l.to.offset(s.departure, b.period)))
	}
	if l.tolerance() == 0 {
		b.requireOfFirst(r, l, l.count(), allowed)
	}
}
