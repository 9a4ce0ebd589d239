package spec

import "heur/internal/files/yamldoc"

// Track selects the trains that run between stations, in both directions.
type Track struct {
	Stations []Name `yaml:"track,required" doc:"Two or more stations. The requirement holds from each to the next."`
	Lines    Names  `yaml:"lines" doc:"The lines or directions concerned. All that serve both stations if not given."`
}

// Headway keeps following trains apart and in their order.
type Headway struct {
	Track
	Time Time `yaml:"time,required" doc:"The least time between two trains of one direction."`
	Soft
}

// SingleTrack is a single track.
type SingleTrack struct {
	Track
	Crossing Time `yaml:"crossing" doc:"The least time from a train's leaving the track until an opposing one enters. 0 if not given."`
	Soft
}

// Balance spreads the trains that enter a track over the period.
type Balance struct {
	Track
	Tolerance Time `yaml:"tolerance" doc:"How much shorter than the even interval a gap may be."`
	Soft
}

// Bundle keeps the trains that enter a track together.
type Bundle struct {
	Track
	Within Time `yaml:"within,required" doc:"The longest time from the first train to the last."`
	Soft
}

// Coupling joins lines into one train.
type Coupling struct {
	Stations []Name `yaml:"track,required" doc:"The two stations between which the lines run as one train."`
	Lines    []Name `yaml:"lines,required" doc:"The lines."`
	Time     Range  `yaml:"time" doc:"The stopping time of each line where they are coupled or split."`
	Headway  Time   `yaml:"headway" doc:"The least time between the parts, before coupling and after splitting."`
}

// NewTrack is a faster track that the solver may build.
type NewTrack struct {
	Track
	Run   Range  `yaml:"run,required" doc:"The running time on the new track."`
	Price Amount `yaml:"price,required" doc:"The price of the track, in passenger-minutes for each period."`
}

// Event names the arrivals or the departures of one direction of a line at a station.
type Event struct {
	Arrival   Name `yaml:"arrival" doc:"The line and direction that arrives."`
	Departure Name `yaml:"departure" doc:"The line and direction that departs."`
	At        Name `yaml:"at,required" doc:"The station."`
}

// Window fixes an event within the period.
type Window struct {
	Event
	Time yamldoc.List[Range] `yaml:"time,required" doc:"A time, a range such as 58-2, or a list of them to choose from."`
	Soft
}

// Interval bounds the time from one event to another.
type Interval struct {
	From Event               `yaml:"from,required" doc:"The earlier event."`
	To   Event               `yaml:"to,required" doc:"The later event."`
	Time yamldoc.List[Range] `yaml:"time,required" doc:"A time, a range, or a list of them to choose from."`
	Soft
}

// Hub is a station where trains arrive just before a time and leave just after it.
type Hub struct {
	Within Range `yaml:"within,required,short" doc:"How long before the time trains arrive, and after it leave. A single time is a maximum."`
	Time   Time  `yaml:"time" doc:"When the lines meet. 0 if not given."`
	Lines  Names `yaml:"lines" doc:"The lines or directions concerned. All that stop here if not given."`
	Soft
}

// Platforms are the settings of the platforms that stops name.
type Platforms struct {
	Clear    Time                  `yaml:"clear" doc:"The least time from a train's departure to the next arrival at its platform. 0 if not given."`
	Stations yamldoc.OpenMap[Time] `yaml:"stations" doc:"The time to clear at the stations where it differs."`
	Soft
}
