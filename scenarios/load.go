package scenarios

import (
	"fmt"

	"heur/internal/files/yamldoc"
	"heur/internal/input"
	"heur/tension"
)

// Load reads a scenario, given as its folder or its file, as a network that states
// the whole problem: the objective of a valid timetable is the scenario's cost, and
// the cap on the fleet is one of the limits. Its unit of time is the scenario's resolution.
//
// Each setting changes a key, as in "lines.Red.every=20". The warnings say what
// was assumed or left out. An error names the file, the line and the cause.
func Load(path string, settings ...string) (n *tension.Network, warnings []string, err error) {
	var options input.Options
	for _, setting := range settings {
		override, err := yamldoc.ParseOverride(setting)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
		options.Overrides = append(options.Overrides, override)
	}
	in, err := input.Load(path, options)
	if err != nil {
		return nil, nil, err
	}
	return in.Network, in.Warnings, nil
}
