// Package format reads networks from files and folders, and reads and writes
// timetables, as the command heur does. docs/formats.md describes the files.
package format

import (
	"fmt"

	"heur/internal/files/netfile"
	"heur/internal/input"
	"heur/tension"
)

// Options adjust [ReadNetwork]. The zero value is the default.
type Options struct {
	// Period, unless 0, is for an input that states none. It is an error if the input states another.
	Period int
}

// ReadNetwork reads a PESPlib file or another table of activities, a LinTim data
// set, a TimPassLib or multi-period folder, or a scenario, and tells them apart
// by their content. The network has passed [tension.Network.Validate].
//
// The warnings say what was assumed, such as a period. An error names the file,
// the line and the cause.
func ReadNetwork(path string, options Options) (n *tension.Network, warnings []string, err error) {
	in, err := input.Load(path, input.Options{Period: options.Period})
	if err != nil {
		return nil, nil, err
	}
	return in.Network, in.Warnings, nil
}

// ReadTimetable reads a time for each event of n, from rows of "event; time" or
// of "activity; duration". Durations that no timetable has are an error. Whether
// the timetable is valid is for [tension.Network.Check] to say.
func ReadTimetable(path string, n *tension.Network) (tension.Timetable, error) {
	solution, err := netfile.ReadSolution(path, n)
	if err != nil {
		return nil, err
	}
	if solution.Tensions == nil {
		return solution.Timetable, nil
	}
	t, verdict := n.CheckTensions(solution.Tensions)
	if cycle := verdict.Cycle; cycle != nil {
		return nil, fmt.Errorf("%s: no timetable has these durations: round a cycle through activity %s they add up to %d, which is no multiple of %d",
			path, n.Activities[cycle.Steps[0].Activity].ID, cycle.Sum, cycle.Modulus)
	}
	return t, nil
}

// WriteTimetable writes rows of "event; time" with the ids of n, which LinTim and
// TimPassLib read as they are. It replaces the file in one step, or not at all.
func WriteTimetable(path string, n *tension.Network, t tension.Timetable) error {
	return netfile.WriteTimetable(path, n, t)
}
