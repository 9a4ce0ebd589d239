// Package adjust reads scenarios that point at a plain network and change its
// activities: their weights, their bounds, or whether they are there at all.
package adjust

import (
	"fmt"
	"slices"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// Adjustment is a scenario file with the key "network".
type Adjustment struct {
	// Network is the file or folder to adjust.
	Network string
	// Period is for a table that states none. Zero means not given.
	Period int

	changes changes
}

type file struct {
	Version     int             `yaml:"version,required" doc:"The version of this format: 1."`
	Description string          `yaml:"description" doc:"A sentence about the scenario."`
	Network     yamldoc.Path    `yaml:"network,required" doc:"The network to adjust: a file or folder in any format that heur reads."`
	Period      yamldoc.At[int] `yaml:"period" doc:"The period, for a table that states none."`
	changes
}

type changes struct {
	All        *change                 `yaml:"all" doc:"A change to every activity."`
	Types      yamldoc.OpenMap[change] `yaml:"types" doc:"Changes by type of activity, such as drive, change or headway."`
	Activities yamldoc.OpenMap[change] `yaml:"activities" doc:"Changes by id. A key is an id, a range such as 10-20, or several with commas between."`
}

type change struct {
	Scale  yamldoc.At[float64] `yaml:"scale" doc:"Multiplies the weight."`
	Buffer yamldoc.At[int]     `yaml:"buffer" doc:"Raises the lower bound by so many of the network's time units; a negative one lowers it."`
	Drop   bool                `yaml:"drop" doc:"Removes the activity."`
}

// Schema describes the file to editors.
func Schema() *jsonschema.Schema { return yamldoc.SchemaOf[file]() }

// Applies reports whether the document points at a network.
func Applies(document *yamldoc.Document) bool { return document.Root.Get("network") != nil }

// Read decodes a document that [Applies].
func Read(document *yamldoc.Document) (*Adjustment, error) {
	var f file
	if err := document.Decode(&f); err != nil {
		return nil, err
	}
	if f.Period.Given() && (f.Period.Value < 1 || f.Period.Value > tension.MaxPeriod) {
		return nil, f.Period.Errorf("period %d is not between 1 and %d", f.Period.Value, tension.MaxPeriod)
	}
	return &Adjustment{Network: string(f.Network), Period: f.Period.Value, changes: f.changes}, nil
}

// FromOverrides returns the adjustment of a network that has no scenario file.
func FromOverrides(network string, overrides []yamldoc.Override) (*Adjustment, error) {
	root, err := (&yamldoc.Node{Kind: yamldoc.Mapping}).With(overrides...)
	if err != nil {
		return nil, err
	}
	adjustment := &Adjustment{Network: network}
	return adjustment, root.Decode(&adjustment.changes)
}

// Apply returns an adjusted copy of n, and warnings. Where several changes meet
// on an activity, scales multiply and buffers add up. A type or id that n does
// not have is an error. Nothing in n may refer to an activity by its index, as
// limits, charges and choices do: no plain format has those.
func (a *Adjustment) Apply(n *tension.Network) (*tension.Network, []string, error) {
	selections, err := a.changes.selectFrom(n)
	if err != nil {
		return nil, nil, err
	}
	adjusted := *n
	adjusted.Activities = slices.Clone(n.Activities)
	buffers, dropped := make([]int, len(n.Activities)), make([]bool, len(n.Activities))
	for _, s := range selections {
		if err := s.check(n); err != nil {
			return nil, nil, err
		}
		for _, i := range s.activities {
			if s.Scale.Given() {
				adjusted.Activities[i].Weight *= s.Scale.Value
			}
			buffers[i] += s.Buffer.Value
			dropped[i] = dropped[i] || s.Drop
		}
	}
	var kept []tension.Activity
	var stretched []string
	for i, activity := range adjusted.Activities {
		if dropped[i] {
			continue
		}
		buffered := withBuffer(activity, buffers[i], n.Modulus(i))
		if buffered.Upper < buffered.Lower {
			if activity.Kind == tension.Headway {
				return nil, nil, yamldoc.Errorf(activity.Source, "a buffer of %d at both ends leaves no room in headway %s, which allows %d to %d",
					buffers[i], activity.ID, activity.Lower, activity.Upper)
			}
			buffered.Upper = buffered.Lower
			stretched = append(stretched, activity.ID)
		}
		kept = append(kept, buffered)
	}
	adjusted.Activities = kept
	if err := adjusted.Validate(); err != nil {
		return nil, nil, fmt.Errorf("%w, after the scenario's adjustments", err)
	}
	if len(stretched) == 0 {
		return &adjusted, nil, nil
	}
	return &adjusted, []string{fmt.Sprintf("a buffer goes past the upper bound, which rises with it, on %d of the activities, first on %s", len(stretched), stretched[0])}, nil
}

func (c change) check(n *tension.Network) error {
	switch {
	case c.Scale.Given() && n.Demand != nil:
		return c.Scale.Errorf("this network has no weights to scale: they come from routing its passengers")
	case c.Scale.Value < 0:
		return c.Scale.Errorf("scale %g is negative", c.Scale.Value)
	case c.Buffer.Value < -tension.MaxBound || c.Buffer.Value > tension.MaxBound:
		return c.Buffer.Errorf("buffer %d goes past the limit of ±%d", c.Buffer.Value, tension.MaxBound)
	}
	return nil
}

// withBuffer raises the lower bound. An activity that allows every duration
// goes on doing so, and a headway gets the buffer for either order of its trains.
func withBuffer(a tension.Activity, buffer, period int) tension.Activity {
	switch {
	case a.Upper-a.Lower >= period-1:
		a.Upper += buffer
	case a.Kind == tension.Headway:
		a.Upper -= buffer
	}
	a.Lower += buffer
	return a
}
