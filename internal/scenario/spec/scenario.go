// Package spec is the schema of a scenario with lines: what a planner can
// write, with the place where each value stands. Package compile gives it meaning.
package spec

import (
	"heur/internal/files/yamldoc"
	"heur/tension"
)

// Name refers to a station or a line, or to one direction of a line as in "IC to Harbour".
type Name = yamldoc.At[string]

// Names is one [Name] or a list of them.
type Names = yamldoc.List[Name]

// Scenario is the content of a scenario.yaml.
type Scenario struct {
	Version     int      `yaml:"version,required" doc:"The version of this format: 1."`
	Description string   `yaml:"description" doc:"A sentence about the scenario."`
	Period      Time     `yaml:"period,required" doc:"The time after which the timetable repeats."`
	Resolution  Time     `yaml:"resolution" doc:"The step of all times, such as 30s. One minute if not given."`
	Symmetry    Symmetry `yaml:"symmetry" doc:"true for a timetable that is symmetric about minute 0, or the time of another axis."`
	Stations    []Name   `yaml:"stations" doc:"All stations. If they are listed, a line cannot name another."`

	Defaults Service           `yaml:"defaults" doc:"Values for the lines that do not state their own."`
	Lines    yamldoc.Map[Line] `yaml:"lines,required" doc:"The lines, by name."`
	Changes  Changes           `yaml:"changes" doc:"Passengers who change trains."`
	Vehicles Vehicles          `yaml:"vehicles" doc:"The price and the size of the fleet."`
	Today    *Today            `yaml:"today" doc:"Keeps the important changes close to those of today's timetable."`

	Connections  yamldoc.Map[Change]      `yaml:"connections" doc:"Connections for which the solver picks the trains, by name."`
	Turnarounds  yamldoc.Map[Turnaround]  `yaml:"turnarounds" doc:"Vehicles that go on to another line, by name."`
	Headways     yamldoc.Map[Headway]     `yaml:"headways" doc:"Least times between following trains, by name."`
	SingleTracks yamldoc.Map[SingleTrack] `yaml:"single_tracks" doc:"Tracks that serve both directions, by name."`
	Balances     yamldoc.Map[Balance]     `yaml:"balances" doc:"Lines that share a track at even intervals, by name."`
	Bundles      yamldoc.Map[Bundle]      `yaml:"bundles" doc:"Lines that follow one another closely, by name."`
	Windows      yamldoc.Map[Window]      `yaml:"windows" doc:"Arrivals and departures at given times, by name."`
	Hubs         yamldoc.Map[Hub]         `yaml:"hubs" doc:"Stations where the lines meet at one time, by station."`
	Intervals    yamldoc.Map[Interval]    `yaml:"intervals" doc:"Times from one arrival or departure to another, by name."`
	Couplings    yamldoc.Map[Coupling]    `yaml:"couplings" doc:"Lines that run as one train for a part of their way, by name."`
	Matchings    yamldoc.Map[Matching]    `yaml:"matchings" doc:"Line segments that the solver joins at a station, by name."`
	NewTracks    yamldoc.Map[NewTrack]    `yaml:"new_tracks" doc:"Faster tracks that may be built, by name."`
}

// Service holds what a line can take from the defaults.
type Service struct {
	Trains     yamldoc.At[int]  `yaml:"trains" doc:"Trains in each period and direction. 1 if not given."`
	Tolerance  Time             `yaml:"tolerance" doc:"How far the time between two trains may be from an even spread."`
	Dwell      Range            `yaml:"dwell" doc:"The stopping time at each station on the way. 0 if not given."`
	Passengers Amount           `yaml:"passengers" doc:"Passengers on board in each period and direction. 1 if not given."`
	Turnaround Range            `yaml:"turnaround" doc:"The time at each terminus. A single time is a minimum."`
	Buffer     Time             `yaml:"buffer" doc:"Added to the least turnaround time."`
	Flexible   yamldoc.At[bool] `yaml:"flexible" doc:"false keeps each train in a circulation of its own. Otherwise a vehicle takes the departure that suits."`
}

// Line is a route that trains serve in both directions.
type Line struct {
	Stops Stops `yaml:"stops,required" doc:"The stations in order, each with the running time to it; or a CSV file."`
	Service
	OneWay   bool `yaml:"one_way" doc:"The line runs from its first station to its last only, and its vehicles are not counted."`
	External bool `yaml:"external" doc:"Another operator's line: its vehicles are not counted, and symmetry does not apply."`
}

// Stop is a station of a line, with the section that leads to it.
type Stop struct {
	Run        Range  `yaml:"run,short" doc:"The running time from the station before."`
	RunBack    Range  `yaml:"run_back" doc:"The running time to the station before, if it differs."`
	Passengers Amount `yaml:"passengers" doc:"Passengers on board between the station before and this one."`
	Dwell      Range  `yaml:"dwell" doc:"The stopping time."`
	Through    Amount `yaml:"through" doc:"Passengers who stay on board here. If not given, those of the emptier section beside it."`
	Turnaround Range  `yaml:"turnaround" doc:"The turnaround time, at a terminus."`
	Pass       bool   `yaml:"pass" doc:"Nobody gets on or off here: a junction, a passing loop, a station that is skipped."`
	Optional   bool   `yaml:"optional" doc:"The solver chooses between passing and losing the dwell time."`
	Price      Amount `yaml:"price" doc:"The price for each train that makes the optional stop."`
}

// Changes are the settings of all changes, and the list of those that are stated.
type Changes struct {
	Time       Range                  `yaml:"time" doc:"The time that a change takes. A single time is a minimum. 0 if not given."`
	Buffer     Time                   `yaml:"buffer" doc:"Added to the least time of each change and connection."`
	Passengers Amount                 `yaml:"passengers" doc:"Passengers of each change that does not state them. 1 if not given."`
	Stations   yamldoc.OpenMap[Range] `yaml:"stations" doc:"The time at the stations where it differs."`
	List       Rows[Change]           `yaml:"list" doc:"The changes, as a list or a CSV file."`
	Generate   yamldoc.At[bool]       `yaml:"generate" doc:"Whether to add the changes at shared stations that are not listed. true if there is no list."`
	Top        yamldoc.At[int]        `yaml:"top" doc:"How many of the changes, by passengers, count as important. 10 if not given."`
	Within     *Within                `yaml:"within" doc:"A limit on the wait at the important changes."`
}

// Change is a way from the trains of one line to those of another.
type Change struct {
	At         Name   `yaml:"at,required" doc:"The station."`
	From       Name   `yaml:"from,required" doc:"The arriving line, or one direction of it."`
	To         Name   `yaml:"to,required" doc:"The departing line, or one direction of it."`
	Time       Range  `yaml:"time" doc:"From arrival to departure. A single time is a minimum."`
	Buffer     Time   `yaml:"buffer" doc:"Added to the least time."`
	Passengers Amount `yaml:"passengers" doc:"Passengers in each period, for each pair of directions."`
	Soft
}

// Within limits the wait at the important changes.
type Within struct {
	Wait Time `yaml:"wait,required,short" doc:"The longest wait beyond the time that the change takes."`
	Soft
}

// Today compares the important changes with an existing timetable.
type Today struct {
	Timetable Rows[Call] `yaml:"timetable,required" doc:"Today's arrivals and departures, as a list or a CSV file like the one that a run writes."`
	Worse     Time       `yaml:"worse,required" doc:"How much longer than today an important change may take."`
	Soft
}

// Call is a row of a table of arrivals and departures.
type Call struct {
	Line      Name `yaml:"line,required" doc:"The line."`
	Towards   Name `yaml:"towards,required" doc:"The terminus that the train runs to."`
	Train     int  `yaml:"train" doc:"Which of the line's trains, from 1, in the order in which they follow one another."`
	Station   Name `yaml:"station,required" doc:"The station."`
	Arrival   Time `yaml:"arrival" doc:"The arrival, within the period."`
	Departure Time `yaml:"departure" doc:"The departure, within the period."`
}

// Vehicles are the settings of the fleet.
type Vehicles struct {
	Price Amount          `yaml:"price" doc:"The price of a vehicle, in passenger-minutes for each period."`
	Max   yamldoc.At[int] `yaml:"max" doc:"The most vehicles that the timetable may need."`
}

// Soft is a part of each requirement that may be given up.
type Soft struct {
	Price  Amount `yaml:"price" doc:"Makes the requirement soft: the price, in passenger-minutes, of each breach."`
	Source tension.Source
}
