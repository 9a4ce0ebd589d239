package report

// Status says what a search has established, in the words of summary.json.
type Status string

// The statuses of a search.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
)
