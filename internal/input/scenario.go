package input

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/adjust"
	"heur/internal/scenario/compile"
)

func loadScenario(path string, options Options) (*Input, error) {
	return loadScenarioFS(table.Disk, path, options)
}

func loadScenarioFS(files fs.FS, path string, options Options) (*Input, error) {
	document, err := yamldoc.LoadFS(files, path, options.Overrides...)
	if err != nil {
		return nil, err
	}
	if adjust.Applies(document) {
		return loadAdjusted(document, options.Period)
	}
	return loadPlan(document, options.Period)
}

func loadPlan(document *yamldoc.Document, period int) (*Input, error) {
	p, err := compile.Compile(document)
	if err != nil {
		return nil, err
	}
	in := &Input{Format: Scenario, Network: p.Network, Plan: p, Labels: p.Labels,
		Warnings: p.Warnings, Files: slices.Concat(document.Files, p.Files)}
	if err := in.readSource(document); err != nil {
		return nil, err
	}
	return in, in.checkPlannedPeriod(period)
}

// checkPlannedPeriod takes minutes, as a scenario states them. Steps of the resolution pass too, as scripts may give those.
func (in *Input) checkPlannedPeriod(asked int) error {
	minutes := in.Labels.Minutes(float64(in.Network.Period))
	switch {
	case asked == 0 || math.Abs(float64(asked)-minutes) < 1e-9:
	case asked == in.Network.Period:
		in.Warnings = append(in.Warnings, fmt.Sprintf("%s: the period is %.6g min, so --period %d is taken to count steps of the resolution", in.Files[0], minutes, asked))
	default:
		return fmt.Errorf("%s: the period is %.6g min here, but %d was asked for", in.Files[0], minutes, asked)
	}
	return nil
}

// loadAdjusted reads a scenario that points at a plain network.
func loadAdjusted(document *yamldoc.Document, period int) (*Input, error) {
	adjustment, err := adjust.Read(document)
	if err != nil {
		return nil, err
	}
	pointer := document.Root.Get("network")
	if isScenario(adjustment.Network) {
		return nil, pointer.Errorf(`%s is a scenario, not a plain network; to build on a scenario, use "extends"`, adjustment.Network)
	}
	in, err := readPlain(adjustment.Network, cmp.Or(adjustment.Period, period))
	if err != nil {
		return nil, pointer.Errorf("%s", err.Error()) // not wrapped: this scenario is broken, not unrecognised
	}
	in.Files = slices.Concat(document.Files, in.Files)
	if err := in.adjust(adjustment); err != nil {
		return nil, err
	}
	if period != 0 && period != in.Network.Period {
		return nil, fmt.Errorf("%s: the period is %d here, but %d was asked for", in.Files[0], in.Network.Period, period)
	}
	return in, nil
}
