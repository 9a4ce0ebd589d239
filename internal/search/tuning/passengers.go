package tuning

// Routed passengers.
const (
	// HopeRate of the mutants are bred on hopeful loads, which favour up to HopeShare of the lines.
	HopeRate  = 0.5
	HopeShare = 0.5
	// MostRemaining is the largest share of a favoured change's slack that passengers still expect.
	MostRemaining = 0.5
	// FoldRate of the graphs count a change modulo the headway of the line that it leads to.
	FoldRate = 0.9
)
