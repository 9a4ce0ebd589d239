package result

import (
	"fmt"

	"heur/internal/files/netfile"
	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/output/mip"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// Solution is what a solution file says, valid or not.
type Solution struct {
	File string
	// Timetable is nil if the file has durations that break a cycle.
	Timetable tension.Timetable
	// Warnings tell what had to be assumed to read the file.
	Warnings []string
	// durations is set if the file has durations, and cycle if they break one.
	durations tension.Tensions
	cycle     *tension.Cycle
}

// ReadSolution reads event times, activity durations, a scenario's table of
// departures, or a MIP solver's solution of an exported model.
func ReadSolution(in *input.Input, path string) (*Solution, error) {
	content, err := table.ReadFile(path)
	if err == nil {
		return ParseSolution(in, path, content)
	}
	file, err := table.Open(path) // the path may name a workbook's sheet
	if err != nil {
		return nil, err
	}
	return tableSolution(in, file)
}

// ParseSolution is [ReadSolution] for a file that has been read.
func ParseSolution(in *input.Input, path string, content []byte) (*Solution, error) {
	if mip.IsSolution(content) {
		t, err := mip.ReadSolution(in.Network, path, content)
		if err != nil {
			return nil, err
		}
		return &Solution{File: path, Timetable: t}, nil
	}
	file, err := table.Parse(path, content)
	if err != nil {
		return nil, err
	}
	return tableSolution(in, file)
}

func tableSolution(in *input.Input, file *table.File) (s *Solution, err error) {
	if in.Plan != nil && spec.HasCalls(file) {
		s = new(Solution)
		s.Timetable, err = in.Plan.ReadTable(file)
	} else {
		s, err = solutionByID(in, file)
	}
	if err != nil {
		return nil, err
	}
	s.File, s.Warnings = file.Name, file.Warnings
	return s, nil
}

func solutionByID(in *input.Input, file *table.File) (*Solution, error) {
	read, err := netfile.ParseSolution(file, in.Network)
	if err != nil && in.Plan != nil {
		if s := releasedSolution(in, file); s != nil {
			return s, nil
		}
	}
	if err != nil {
		return nil, err
	}
	s := &Solution{Timetable: read.Timetable, durations: read.Tensions}
	if s.durations != nil {
		var verdict tension.Verdict
		s.Timetable, verdict = in.Network.CheckTensions(s.durations)
		s.cycle = verdict.Cycle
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

// judge returns the solution's durations, and what it breaks.
func (s *Solution) judge(in *input.Input) (tension.Tensions, tension.Verdict) {
	if s.durations != nil {
		_, verdict := in.Network.CheckTensions(s.durations)
		if s.cycle != nil {
			verdict.Cycle = s.cycle
		}
		return s.durations, verdict
	}
	x, verdict := in.Network.Tensions(s.Timetable), in.Network.Check(s.Timetable)
	for _, i := range verdict.Activities {
		x[i] = nearestDuration(in.Network.Activities[i], x[i], in.Network.Modulus(i))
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
