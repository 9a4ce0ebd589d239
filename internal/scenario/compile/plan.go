// Package compile compiles a scenario, written in a planner's words, to an
// event-activity network, and says in the same words what a timetable achieves.
//
// The constructions come from these papers:
//
//   - Liebchen and Möhring, "The Modeling Power of the Periodic Event Scheduling
//     Problem: Railway Timetables — and Beyond", cited as Liebchen and Möhring;
//   - Kroon, Peeters, Wagenaar and Zuidwijk, "Flexible Connections in PESP Models
//     for Cyclic Passenger Railway Timetabling", cited as Kroon et al.
package compile

import (
	"fmt"

	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// Plan is a compiled scenario.
type Plan struct {
	// Network's unit of time is the scenario's resolution. On valid timetables its
	// weighted slack is [Outcome.Cost] in that unit plus a constant, except where
	// trains that are not spread exactly leave a choice of partners.
	Network        *tension.Network
	UnitsPerMinute float64
	Labels         labels.Labels
	Description    string
	Warnings       []string
	// Files are the tables that were read.
	Files []string
	// Released counts the ids that the first release gave: see [builder.added].
	Released struct{ Events, Activities int }

	clock
	scenario     *spec.Scenario
	requirements []*requirement // for each activity
	lines        []*line
	lineNamed    map[string]*line
	changes      []*change // the most passengers first
	top          int       // how many of them are important
	fleet        fleet
	wishes       []wish
	optional     []*call
	newTracks    []*newTrack
}

// requirement is something that the planner asked for.
type requirement struct {
	kind   tension.Kind // of its activities
	source tension.Source
	text   string
	price  spec.Amount // given if it is soft
}

func (r *requirement) String() string { return fmt.Sprintf("%s: %s", r.source, r.text) }

// Compile builds the network of a scenario with lines. A scenario that cannot
// be run compiles too: its network is infeasible. An error names file and line.
func Compile(doc *yamldoc.Document) (*Plan, error) {
	scenario, tables, err := spec.Read(doc)
	if err != nil {
		return nil, err
	}
	p, err := compile(scenario)
	if err != nil {
		return nil, err
	}
	p.Files, p.Warnings = tables.Files, append(tables.Warnings, p.Warnings...)
	return p, nil
}

func compile(s *spec.Scenario) (_ *Plan, err error) {
	defer catch(&err)
	b := newBuilder(s)
	b.readLines()
	each(s.Couplings, b.setCouplingTime)
	each(s.NewTracks, b.offerTrack)
	b.runLines()
	b.mirror()
	b.priceNewTracks()
	each(s.Couplings, b.couple)

	each(s.Matchings, b.match)
	each(s.Turnarounds, b.turnBetweenLines)
	b.turnOnOwnLines()
	b.priceVehicles()

	b.addChanges()
	b.limitWaits()
	b.addRequirements()
	b.numberAdditions()
	return b.Plan, b.Network.Validate()
}

func each[T any](entries yamldoc.Map[T], add func(yamldoc.Named[T])) {
	for _, entry := range entries {
		add(entry)
	}
}
