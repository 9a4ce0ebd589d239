// Package spec is the schema of a scenario with lines: what a planner can
// write, with the place where each value stands. Package compile gives it meaning.
package spec

import (
	"heur/internal/files/yamldoc"
	"heur/tension"
)

// Name refers to a station or a line; to one direction of a line, as in "IC to
// Harbour"; or to one of a direction's calls at a station, as in "Harbour#2".
type Name = yamldoc.At[string]

// Names is one [Name] or a list of them.
type Names = yamldoc.List[Name]

// Scenario is the content of a scenario.yaml.
type Scenario struct {
	// Place is where the scenario starts.
	Place tension.Source

	Version     int      `yaml:"version,required" doc:"The version of this format: 1."`
	Description string   `yaml:"description" doc:"A sentence about the scenario."`
	Period      Time     `yaml:"period" doc:"The time after which the timetable repeats. If not given, the shortest that suits every line."`
	Resolution  Time     `yaml:"resolution" doc:"The step of all times, such as 30s. One minute if not given."`
	Symmetry    Symmetry `yaml:"symmetry" doc:"true for a timetable that is symmetric about minute 0, or the time of another axis."`
	Stations    Stations `yaml:"stations" doc:"All stations: a list of names, names with their details, or a table. If they are listed, a line cannot name another."`
	Provenance

	Defaults  Service           `yaml:"defaults" doc:"Values for the lines that do not state their own."`
	Lines     yamldoc.Map[Line] `yaml:"lines,required" doc:"The lines, by name."`
	Changes   Changes           `yaml:"changes" doc:"Passengers who change trains."`
	Vehicles  Vehicles          `yaml:"vehicles" doc:"The price and the size of the fleet."`
	Demand    *Demand           `yaml:"demand" doc:"Passengers by origin and destination, who choose their own routes."`
	Today     *Today            `yaml:"today" doc:"Today's timetable, and how far the new one may be from it."`
	Platforms Platforms         `yaml:"platforms" doc:"The time that a platform needs between two trains."`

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
	ToStation  Name   `yaml:"to_station" doc:"The station that the passengers walk to, if they leave from another."`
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
