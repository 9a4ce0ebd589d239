package spec

// LooksLikeTotal reports whether a table of stops would refuse the name, as that of a row of totals.
func LooksLikeTotal(name string) bool { return totalRow.MatchString(name) }
