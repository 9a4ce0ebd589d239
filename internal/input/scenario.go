package input

import (
	"cmp"
	"fmt"
	"io/fs"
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
	return in, in.checkPeriod(period)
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
	return in, in.checkPeriod(period)
}

func (in *Input) checkPeriod(asked int) error {
	if asked != 0 && asked != in.Network.Period {
		return fmt.Errorf("%s: the period is %d here, but %d was asked for", in.Files[0], in.Network.Period, asked)
	}
	return nil
}
