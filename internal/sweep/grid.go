package sweep

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"heur/internal/files/yamldoc"
)

// maxVariants limits a sweep, whose networks are all in memory at once.
const maxVariants = 1000

// Axis is a key with the values that it takes in turn.
type Axis struct {
	Key    string
	Values []string
}

// ParseAxis reads KEY=V1,V2,... A comma within brackets or quotes is part of its value.
func ParseAxis(text string) (Axis, error) {
	override, err := yamldoc.ParseOverride(text)
	if err != nil {
		return Axis{}, err
	}
	axis := Axis{Key: override.Key}
	for _, value := range splitValues(override.Value) {
		switch value = strings.TrimSpace(value); {
		case value == "":
			return Axis{}, fmt.Errorf("%q has an empty value; write null to remove a key", text)
		case slices.Contains(axis.Values, value):
			return Axis{}, fmt.Errorf("%q has the value %s twice", text, value)
		}
		axis.Values = append(axis.Values, value)
	}
	return axis, nil
}

func splitValues(list string) []string {
	var values []string
	start, depth, quoted := 0, 0, false
	for i, r := range list {
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case r == '[' || r == '{':
			depth++
		case r == ']' || r == '}':
			depth--
		case r == ',' && depth == 0:
			values, start = append(values, list[start:i]), i+1
		}
	}
	return append(values, list[start:])
}

// variant is a scenario with one value for each axis.
type variant struct {
	scenario  scenario
	overrides []yamldoc.Override
	name      string
	folder    string // its result folder's name
}

// grid returns each scenario's variants. The last axis changes fastest.
func grid(scenarios []scenario, axes []Axis) ([]variant, error) {
	var variants []variant
	for _, s := range scenarios {
		variants = append(variants, variant{scenario: s, name: s.name})
	}
	for i, axis := range axes {
		if slices.ContainsFunc(axes[:i], func(a Axis) bool { return a.Key == axis.Key }) {
			return nil, fmt.Errorf("%s is varied twice; give all its values at once", axis.Key)
		}
		if len(variants) <= maxVariants {
			variants = axis.expand(variants)
		}
	}
	if len(variants) > maxVariants {
		return nil, fmt.Errorf("the sweep has more than %d variants; split it up", maxVariants)
	}
	taken := map[string]bool{tableFile: true, reportFile: true, slurmFolder: true}
	for i, v := range variants {
		variants[i].folder = folderName(v.name, taken)
	}
	return variants, nil
}

func (a Axis) expand(variants []variant) []variant {
	var expanded []variant
	for _, v := range variants {
		for _, value := range a.Values {
			override := yamldoc.Override{Key: a.Key, Value: value}
			expanded = append(expanded, variant{
				scenario:  v.scenario,
				overrides: append(slices.Clip(v.overrides), override),
				name:      v.name + "," + override.String(),
			})
		}
	}
	return expanded
}

var unportable = regexp.MustCompile(`[<>:"/\\|?*\pC]|^[. ]|[. ]$|(?i:^(con|prn|aux|nul|com\d|lpt\d)(\.|$))`)

// folderName returns a name that each operating system accepts and that is not
// taken in any letter case, and takes it. A name that has to change gets a hash
// of the original, so that it stays the same when the sweep grows.
func folderName(name string, taken map[string]bool) string {
	const maxBytes = 100
	folder := unportable.ReplaceAllString(name, "_")
	folder = strings.ToValidUTF8(folder[:min(len(folder), maxBytes)], "")
	for folder != name || taken[strings.ToLower(folder)] {
		folder = fmt.Sprintf("%s-%.4x", folder, sha256.Sum256([]byte(name)))
		name = folder
	}
	taken[strings.ToLower(folder)] = true
	return folder
}
