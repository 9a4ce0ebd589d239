package result

import (
	"fmt"
	"os"

	"heur/internal/files/netfile"
	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/output/mip"
	"heur/tension"
)

// Solution is what a solution file says, valid or not.
type Solution struct {
	File string
	// Timetable is nil if the file has durations that break a cycle.
	Timetable tension.Timetable
	// durations is set if the file has durations.
	durations tension.Tensions
}

// ReadSolution reads event times, activity durations, a scenario's table of
// departures, or a MIP solver's solution of an exported model.
func ReadSolution(in *input.Input, path string) (*Solution, error) {
	if content := solverFile(path); content != nil {
		t, err := mip.ReadSolution(in.Network, path, content)
		if err != nil {
			return nil, err
		}
		return &Solution{File: path, Timetable: t}, nil
	}
	if in.Plan != nil {
		if t, err := in.Plan.ReadTable(path); err != nil {
			return nil, err
		} else if t != nil {
			return &Solution{File: path, Timetable: t}, nil
		}
	}
	read, err := netfile.ReadSolution(path, in.Network)
	if err != nil {
		return nil, err
	}
	s := &Solution{File: path, Timetable: read.Timetable, durations: read.Tensions}
	if s.durations != nil {
		s.Timetable, _ = in.Network.CheckTensions(s.durations)
	}
	return s, nil
}

// ReadStart is [ReadSolution] for a file that must give a timetable, if only an invalid one.
func ReadStart(in *input.Input, path string) (*Solution, error) {
	s, err := ReadSolution(in, path)
	if err == nil && s.Timetable == nil {
		return nil, fmt.Errorf(`%s: no timetable has these durations; "heur check" shows the cycle that they break`, path)
	}
	return s, err
}

// solverFile returns the content of a MIP solver's file, and nil for anything
// else. It leaves pipes, and files that cannot be read, to the table reader.
func solverFile(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > table.MaxFileSize {
		return nil
	}
	content, err := os.ReadFile(path)
	if err != nil || !mip.IsSolution(content) {
		return nil
	}
	return content
}

// judge returns the solution's durations, and what it breaks.
func (s *Solution) judge(in *input.Input) (x tension.Tensions, verdict tension.Verdict) {
	if x = s.durations; x != nil {
		_, verdict = in.Network.CheckTensions(x)
	} else {
		x, verdict = in.Network.Tensions(s.Timetable), in.Network.Check(s.Timetable)
		for _, i := range verdict.Activities {
			x[i] = nearestDuration(in.Network.Activities[i], x[i], in.Network.Modulus(i))
		}
	}
	if in.Plan != nil && verdict.Valid() {
		verdict.Activities = in.Plan.Broken(s.Timetable)
	}
	return x, verdict
}

// nearestDuration reads a tension that is far too long as one that is a little
// too short. Event times leave open which of the two is meant.
func nearestDuration(a tension.Activity, long, period int) int {
	if short := long - period; a.Lower-short < long-a.Upper && (short >= 0 || a.Lower < 0) {
		return short
	}
	return long
}
