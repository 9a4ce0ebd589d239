package mip

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"heur/tension"
)

// ErrNoSolution is returned for a file in which the solver says that it found none.
var ErrNoSolution = errors.New("the solver found no solution")

// wholeTolerance is how far a value may be from a whole number. It is wider
// than the solvers' own, since times add up the errors along a path.
const wholeTolerance = 0.01

// assignment is a variable's value as a solution file spells it.
type assignment struct {
	name, value string
	line        int
}

// IsSolution reports whether content looks like a solution or start file of
// CBC, GLPK, Gurobi, CPLEX, HiGHS or SCIP. It reads only the first lines.
func IsSolution(content []byte) bool { return dialectOf(content) != nil }

// ReadSolution returns the timetable in a solver's solution of any model that
// [Build] makes of n; path names the file in errors. The timetable may be invalid.
//
// Every model has the event times as its first variables, so the model need not
// be known. Solvers leave out zeros. The slacks only serve to notice a file that
// is damaged or belongs to another network.
func ReadSolution(n *tension.Network, path string, content []byte) (tension.Timetable, error) {
	parse := dialectOf(content)
	if parse == nil {
		return nil, fmt.Errorf("%s: not a solver's solution file", path)
	}
	assignments, err := parse(text(content), len(n.Events))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	times, err := readFamily(path, assignments, timeLetter, len(n.Events), "events")
	if err != nil {
		return nil, err
	}
	slacks, err := readFamily(path, assignments, slackLetter, len(n.Activities), "activities")
	if err != nil {
		return nil, err
	}
	if len(assignments) > 0 && !hasModelVariable(assignments) {
		return nil, fmt.Errorf("%s: none of its variables is from a model that heur exported", path)
	}
	t := make(tension.Timetable, len(n.Events))
	for e, time := range times {
		t[e] = mod(time.value, n.EventPeriod(e))
	}
	for a, duration := range n.Tensions(t) {
		activity := n.Activities[a]
		if slack := slacks[a]; slack.line > 0 && slack.value != duration-activity.Lower {
			return nil, fmt.Errorf("%s:%d: activity %s has slack %d here, but %d by the file's event times: the file is damaged, or its model is of another network",
				path, slack.line, activity.ID, slack.value, duration-activity.Lower)
		}
	}
	return t, nil
}

// reading is a variable's value and its line, which is 0 if the file leaves it out.
type reading struct{ value, line int }

// readFamily returns the values of letter_1 to letter_count.
func readFamily(path string, assignments []assignment, letter string, count int, noun string) ([]reading, error) {
	readings := make([]reading, count)
	for _, a := range assignments {
		suffix, inFamily := strings.CutPrefix(a.name, letter+"_")
		number, err := strconv.Atoi(suffix)
		if !inFamily || err != nil {
			continue
		}
		value, err := strconv.ParseFloat(a.value, 64)
		switch {
		case number < 1 || number > count:
			return nil, fmt.Errorf("%s:%d: variable %s is from the model of another network: this one has %d %s", path, a.line, a.name, count, noun)
		case readings[number-1].line > 0:
			return nil, fmt.Errorf("%s:%d: variable %s already has a value on line %d", path, a.line, a.name, readings[number-1].line)
		case err != nil || math.IsNaN(value) || math.Abs(value) > 1<<53:
			return nil, fmt.Errorf("%s:%d: the value %q of %s is not a usable number", path, a.line, a.value, a.name)
		case math.Abs(value-math.Round(value)) > wholeTolerance:
			return nil, fmt.Errorf("%s:%d: %s is %s, not a whole number: is this the solution of a relaxation?", path, a.line, a.name, a.value)
		}
		readings[number-1] = reading{int(math.Round(value)), a.line}
	}
	return readings, nil
}

func hasModelVariable(assignments []assignment) bool {
	for _, a := range assignments {
		if variablePattern.MatchString(a.name) {
			return true
		}
	}
	return false
}
