package trips

import (
	"cmp"
	"fmt"
	"math"

	"heur/internal/cyclic"
	"heur/internal/labels"
	"heur/tension"
)

// Clock writes the times of a periodic timetable.
type Clock struct {
	// Period is in the network's units.
	Period         int
	UnitsPerMinute float64
}

// ClockOf returns the network's clock. Where its unit of time is not known, that counts as a minute.
func ClockOf(n *tension.Network, known *labels.Labels) Clock {
	return Clock{n.Period, cmp.Or(known.UnitsPerMinute, 1)}
}

// Minutes converts a duration.
func (c Clock) Minutes(units int) float64 { return float64(units) / c.UnitsPerMinute }

func (c Clock) seconds(units int) int { return int(math.Round(60 * c.Minutes(units))) }

// Minute writes a time as the minute of the period, 07, or with seconds as 07′30″,
// which nobody takes for half past seven. A period of several hours has its hour in front: 1h07.
func (c Clock) Minute(time int) string {
	seconds := c.seconds(cyclic.Mod(time, c.Period))
	text := fmt.Sprintf("%02d", seconds/60)
	if c.hours() > 1 {
		text = fmt.Sprintf("%dh%02d", seconds/3600, seconds/60%60)
	}
	if seconds%60 != 0 {
		text += fmt.Sprintf("′%02d″", seconds%60)
	}
	return text
}

// hours returns the length of the period in hours, if it is a few or a day, and otherwise 0.
// Other long periods come from inputs that do not name their unit of time.
func (c Clock) hours() int {
	hours := c.seconds(c.Period) / 3600
	if c.seconds(c.Period)%3600 != 0 || hours > 4 && hours != 24 {
		return 0
	}
	return hours
}

// Hourly returns the clock of an hour if that is a few periods, and otherwise c.
func (c Clock) Hourly() Clock {
	const mostPeriods = 12
	period := c.seconds(c.Period)
	if period > 0 && 3600%period == 0 && 3600/period <= mostPeriods {
		c.Period *= 3600 / period
	}
	return c
}

// condense returns the clock of one hour if the period has several and the items repeat in each, and
// otherwise c. It also returns how many of the items are then needed. time gives theirs, which must ascend.
func (c Clock) condense(items int, time func(item int) int, alike func(i, j int) bool) (Clock, int) {
	hours := c.hours()
	if hours < 2 || c.Period%hours != 0 || items%hours != 0 {
		return c, items
	}
	hour, each := c.Period/hours, items/hours
	for i := each; i < items; i++ {
		if time(i) != time(i-each)+hour || !alike(i, i-each) {
			return c, items
		}
	}
	c.Period = hour
	return c, each
}

// Key tells a reader what [Clock.Minute] means.
func (c Clock) Key() string {
	key := fmt.Sprintf("Times are minutes within a period of %.6g min, which repeats from midnight.", c.Minutes(c.Period))
	switch hours := c.hours(); {
	case hours == 1:
		key = "Times are minutes past each hour."
	case hours == 2:
		key = "07 is 7 minutes past each hour, 0h07 past each even hour, and 1h07 past each odd one."
	case hours > 2:
		key = fmt.Sprintf("07 is 7 minutes past each hour. 1h07 is 7 minutes past one, and again every %d hours.", hours)
	}
	if c.seconds(1)%60 != 0 {
		key += " 07′30″ is 7 minutes and 30 seconds."
	}
	return key
}
