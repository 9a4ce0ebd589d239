package rollout

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
)

// Clock is a time of day, in seconds after midnight. It runs on past 24:00.
type Clock int

var clockPattern = regexp.MustCompile(`^(\d{1,3}):([0-5]\d)(?::([0-5]\d))?$`)

// ParseClock reads H:MM or H:MM:SS.
func ParseClock(text string) (Clock, error) {
	match := clockPattern.FindStringSubmatch(text)
	if match == nil {
		return 0, errors.New("want a clock time such as 06:00, 06:00:30 or, for the next day, 25:30")
	}
	seconds := 0
	for _, digits := range match[1:] {
		part, _ := strconv.Atoi(digits) // 0 if the seconds are left out
		seconds = 60*seconds + part
	}
	return Clock(seconds), nil
}

// String returns HH:MM:SS.
func (c Clock) String() string { return fmt.Sprintf("%02d:%02d:%02d", c/3600, c/60%60, c%60) }

// scale is the number of a network's time units in a minute.
type scale float64

func (s scale) clock(time int) Clock { return Clock(math.Round(float64(time) * 60 / float64(s))) }

// window returns the first and the last whole time between two clock times.
func (s scale) window(from, to Clock) (first, last int) {
	const rounding = 1e-6
	return int(math.Ceil(float64(from)*float64(s)/60 - rounding)), int(math.Floor(float64(to)*float64(s)/60 + rounding))
}
