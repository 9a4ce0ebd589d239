package tuning

// Routed passengers.
const (
	// HopeRate of the mutants are bred on hopeful loads, which favour up to HopeShare of the lines.
	HopeRate  = 0.5
	HopeShare = 0.5
	// MostRemaining is the largest share of a favoured change's slack that passengers still expect.
	MostRemaining = 0.5
	// An offspring makes no trials, and its routes cost more than many sweeps. So its education is longer, and ends colder.
	RoutedSweeps      = 30
	RoutedTemperature = 0.08
	// FoldRate of the graphs count a change modulo the headway of the line that it leads to.
	FoldRate = 0.9
)
