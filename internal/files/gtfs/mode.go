package gtfs

import "slices"

// Mode is a kind of vehicle, by the name that a scenario has for it.
type Mode string

// The modes that get special treatment.
const (
	Tram     Mode = "tram"
	Metro    Mode = "metro"
	Rail     Mode = "rail"
	Bus      Mode = "bus"
	Monorail Mode = "monorail"
)

// basicTypes are the modes by their route_type.
var basicTypes = []Mode{0: Tram, Metro, Rail, Bus, "ferry", "cable tram", "aerial lift", "funicular", 11: "trolleybus", Monorail}

// extendedTypes give the basic route_type for each hundred of the extended ones.
var extendedTypes = map[int]int{1: 2, 3: 2, 4: 1, 5: 1, 6: 1, 8: 11, 9: 0, 10: 4, 12: 4, 13: 6, 14: 7}

// Modes returns all modes.
func Modes() []Mode {
	return slices.DeleteFunc(slices.Clone(basicTypes), func(m Mode) bool { return m == "" })
}

// Mode returns the nearest basic type. It takes a bus for what is nothing else.
func (r *Route) Mode() Mode {
	basic, extended := extendedTypes[r.Type/100]
	switch {
	case extended:
		return basicTypes[basic]
	case r.Type < len(basicTypes) && basicTypes[r.Type] != "":
		return basicTypes[r.Type]
	}
	return Bus
}

// Type returns the mode's route_type, or -1 for a word that is no mode.
func (m Mode) Type() int {
	if m == "" {
		return -1
	}
	return slices.Index(basicTypes, m)
}
