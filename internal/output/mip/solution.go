package mip

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/table"
	"heur/tension"
)

// ErrNoSolution is returned for a file in which the solver says that it found none.
var ErrNoSolution = errors.New("the solver found no solution")

// tolerance is how far a solver's value may be from the one that it means.
const tolerance = 0.001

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
	text, err := table.Decode(path, content)
	if err != nil {
		return nil, err
	}
	assignments, err := parse(text, len(n.Events))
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
	if err := checkIntegers(path, assignments); err != nil {
		return nil, err
	}
	t := make(tension.Timetable, len(n.Events))
	for e, time := range times {
		// Continuous times may be fractional. Rounding all at the same point keeps
		// every bound, and no solver has a liking for this point, as it has for a half.
		t[e] = cyclic.Mod(int(math.Floor(time.value+0.4871)), n.EventPeriod(e))
	}
	for a, duration := range n.Tensions(t) {
		activity := n.Activities[a]
		if slack := slacks[a]; slack.line > 0 && math.Abs(slack.value-float64(duration-activity.Lower)) > 1-tolerance {
			return nil, fmt.Errorf("%s:%d: activity %s has slack %g here, but %d by the file's event times: the file is damaged, or its model is of another network",
				path, slack.line, activity.ID, slack.value, duration-activity.Lower)
		}
	}
	return t, nil
}

// reading is a variable's value and its line, which is 0 if the file leaves it out.
type reading struct {
	value float64
	line  int
}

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
		}
		readings[number-1] = reading{value, a.line}
	}
	return readings, nil
}

// checkIntegers refuses the solution of a relaxation, or of a model from elsewhere.
func checkIntegers(path string, assignments []assignment) error {
	ours := len(assignments) == 0
	for _, a := range assignments {
		if !variablePattern.MatchString(a.name) {
			continue
		}
		ours = true
		value, _ := strconv.ParseFloat(a.value, 64) // the values that matter have been read
		if letter := a.name[:1]; letter != timeLetter && letter != slackLetter && math.Abs(value-math.Round(value)) > tolerance {
			return fmt.Errorf("%s:%d: %s is %s, not a whole number: is this the solution of a relaxation?", path, a.line, a.name, a.value)
		}
	}
	if !ours {
		return fmt.Errorf("%s: none of its variables is from a model that heur exported", path)
	}
	return nil
}
