package spec

import "regexp"

var totalRow = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|totaal):?$`)

// LooksLikeTotal reports whether a table of stations or stops would refuse the name, as that of a row of totals.
func LooksLikeTotal(name string) bool { return totalRow.MatchString(name) }

func refuseTotal(station Name) error {
	if LooksLikeTotal(station.Value) {
		return station.Errorf("%q looks like a row of totals, not a station; remove it", station.Value)
	}
	return nil
}
