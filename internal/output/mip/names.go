package mip

import (
	"regexp"
	"strconv"
)

// The letters that start the variables' names. Stored solutions depend on the first two.
const (
	timeLetter      = "t"
	slackLetter     = "y"
	addedLetter     = "x"
	offsetLetter    = "p"
	cycleLetter     = "z"
	mirrorLetter    = "k"
	choiceLetter    = "u"
	durationLetter  = "f"
	constantLetter  = "c"
	chargeLetter    = "h"
	sideLetter      = "v"
	nearestLetter   = "s"
	shortestLetter  = "d"
	takenLetter     = "w"
	countedLetter   = "g"
	arrivalLetter   = "a"
	departureLetter = "b"
)

var variablePattern = regexp.MustCompile(`^[typzkufchvsdwgab](_\d+)+$`)

// name joins a prefix and indices, which it counts from 1, as in "t_12".
func name(prefix string, indices ...int) string {
	for _, index := range indices {
		prefix += "_" + strconv.Itoa(index+1)
	}
	return prefix
}
