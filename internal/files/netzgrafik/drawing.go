// Package netzgrafik reads the files of the Netzgrafik-Editor, and writes other
// times into them. All times are in seconds.
package netzgrafik

const (
	minute = 60
	// Hour is the turn of the clock on which a drawing gives all its times.
	Hour = 60 * minute
	day  = 24 * Hour
)

// Limits on a file.
const (
	maxBytes     = 64 << 20
	maxDepth     = 64
	maxNodes     = 5_000
	maxTrainruns = 2_000
	maxSections  = 50_000
)

// What is taken where a file says nothing.
const (
	usualChange     = 3 * minute
	usualPenalty    = 5 * minute
	usualHeadway    = 2 * minute
	usualTurnaround = 4 * minute
)

// Drawing is the content of a file.
type Drawing struct {
	Nodes     []*Node
	Trainruns []*Trainrun
	// Routes are in the order of their trainruns.
	Routes      []*Route
	Connections []Connection
	Frequencies []*Frequency
	// Penalty is added to a journey for each change.
	Penalty int
	// Assumed lists the keys that the file lacks, and for which a usual value stands.
	Assumed []string

	document *document
}

// Node is a station or a junction.
type Node struct {
	ID             int
	Name, FullName string
	X, Y           float64
	// Change is the least time for a change of trains.
	Change int

	dwells object
}

// Category is a kind of train, with its least times.
type Category struct {
	Name                                        string
	Turnaround                                  int
	SectionHeadway, StopHeadway, NonStopHeadway int

	dwellKey string
}

// Frequency lets a train repeat, from an offset after the full hour.
type Frequency struct{ ID, Every, Offset int }

// Trainrun is a train that repeats.
type Trainrun struct {
	ID        int
	Name      string
	Category  *Category
	Frequency *Frequency
	OneWay    bool
	// PartTime says that it runs only at some hours or on some days.
	PartTime bool
	// Routes has more than one if the train is drawn with gaps.
	Routes []*Route

	frequencyID value
	sections    []*Section
}

// Section is a trainrun's way between two nodes, in both directions.
type Section struct {
	ID       int
	Trainrun *Trainrun

	source, target End
}

// End is one end of a section, with the times at that node.
type End struct {
	*Section
	Node *Node
	// Far is the section's other end, and Next the end on which the train goes on from this node, or nil.
	Far, Next *End
	// Arrival and Departure lie within the hour. Travel is the time stated for the way to the far end.
	Arrival, Departure, Travel *Time
	// Symmetric asks that arrival and departure add up to a full hour.
	Symmetric, NonStop bool
	// Dwell is the least stopping time of the train's category at the node.
	Dwell int
}

// Time is a time in the drawing.
type Time struct {
	Seconds int
	Locked  bool

	read              int // Seconds, as the file has them
	time, consecutive value
}

// Connection is a change between two trains at one node that the planner wants, in both directions.
type Connection [2]*End
