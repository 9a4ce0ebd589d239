package journeys

// timeline sorts moments by counting: the latest first, and equal ones in their given order.
type timeline struct {
	moments []moment
	// Of each moment:
	at, place []int32
	// order is the inverse of place.
	order []int32
	next  []int32 // the next free place for each time
}

func newTimeline(moments []moment, period int) timeline {
	n := len(moments)
	return timeline{moments, make([]int32, n), make([]int32, n), make([]int32, n), make([]int32, period)}
}

// sort needs times within the period.
func (l *timeline) sort(times []int) {
	next, period := l.next, int32(len(l.next))
	clear(next)
	for i, m := range l.moments {
		at := int32(times[m.event]) + m.offset - period
		at += at >> 31 & period
		l.at[i] = at
		next[at]++
	}
	later := int32(0)
	for at := period - 1; at >= 0; at-- {
		next[at], later = later, later+next[at]
	}
	for i, at := range l.at {
		place := next[at]
		next[at]++
		l.place[i], l.order[place] = place, int32(i)
	}
}
