package spec

import "heur/internal/files/yamldoc"

// Today is an existing timetable, and how far the new one may be from it.
type Today struct {
	Timetable Rows[Call] `yaml:"timetable,required,short" doc:"Today's arrivals and departures, as a list or a CSV file like the one that a run writes."`
	Period    Time       `yaml:"period" doc:"The time after which today's timetable repeats, if the scenario's period has become longer."`
	Worse     Time       `yaml:"worse" doc:"How much longer than today an important change may take."`
	Hold      Names      `yaml:"hold" doc:"The lines or directions that keep today's times."`
	Move      Move       `yaml:"move" doc:"How far the other lines may move, and at what price."`
	Soft
}

// Move limits or prices the distance from today's times.
type Move struct {
	Max   Time   `yaml:"max,short" doc:"How much earlier or later than today a train may be."`
	Price Amount `yaml:"price" doc:"The price of moving a train by a minute."`
}

// Call is a row of a table of arrivals and departures.
type Call struct {
	Line      Name            `yaml:"line,required" doc:"The line."`
	Towards   Name            `yaml:"towards,required" doc:"The terminus that the train runs to."`
	Train     int             `yaml:"train" doc:"Which of the line's trains, from 1, in the order in which they follow one another."`
	Station   Name            `yaml:"station,required" doc:"The station."`
	Call      yamldoc.At[int] `yaml:"call" doc:"Which of the train's calls at this station, from 1. The rows' order if not given."`
	Arrival   Time            `yaml:"arrival" doc:"The arrival, within the period."`
	Departure Time            `yaml:"departure" doc:"The departure, within the period."`
}

func (t *Today) load(tables *Tables) error { return t.Timetable.load(tables) }
