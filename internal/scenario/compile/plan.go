// Package compile compiles a scenario, written in a planner's words, to an
// event-activity network that states the whole problem, and to the labels with
// which an answer can be given in the same words.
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
	"strings"

	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/describe"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// Plan is a compiled scenario.
type Plan struct {
	// Service has the network, whose unit of time is the scenario's resolution.
	describe.Service
	Labels labels.Labels
	// Feed holds what only an export reads.
	Feed     spec.Feed
	Warnings []string
	// Files are the tables that were read.
	Files []string
	// Released counts the ids that the first release gave: see [builder.added].
	Released struct{ Events, Activities int }

	clock
	scenario     *spec.Scenario
	lines        []*line
	lineNamed    directory[*line]
	stationNamed directory[string] // the listed and the served ones
	changes      []*change         // the most passengers first
	top          int               // how many of them are important
	wishes       []wish
	encounters   []encounter // in the order of their activities
}

// requirement is something that the planner asked for.
type requirement struct {
	kind   tension.Kind // of its activities
	source tension.Source
	text   string
	price  spec.Amount // given if it is soft
}

// Compile builds the network of a scenario with lines. A scenario that cannot
// be run compiles too: its network is infeasible. An error names file and line.
func Compile(doc *yamldoc.Document) (*Plan, error) {
	scenario, tables, err := spec.Read(doc)
	if err != nil {
		return nil, err
	}
	p, err := compile(scenario)
	switch {
	case err != nil && tables.Warnings != nil: // a misread cell is often the cause
		return nil, fmt.Errorf("%w\n%s", err, strings.Join(tables.Warnings, "\n"))
	case err != nil:
		return nil, err
	}
	p.Files, p.Warnings = tables.Files, append(tables.Warnings, p.Warnings...)
	return p, nil
}

func compile(s *spec.Scenario) (_ *Plan, err error) {
	defer catch(&err)
	b := newBuilder(s)
	b.readStations()
	b.readLines()
	each(s.Couplings, b.setCouplingTime)
	each(s.NewTracks, b.offerTrack)
	b.runLines()
	b.priceNewTracks()
	each(s.Couplings, b.couple)

	each(s.Matchings, b.match)
	each(s.Turnarounds, b.turnBetweenLines)
	b.turnOnOwnLines()
	b.countVehicles()

	b.addChanges()
	b.limitWaits()
	b.added(b.mirror)
	b.addRequirements()

	b.numberAdditions()
	b.label()
	return b.Plan, b.Network.Validate()
}

func each[T any](entries yamldoc.Map[T], add func(yamldoc.Named[T])) {
	for _, entry := range entries {
		add(entry)
	}
}
