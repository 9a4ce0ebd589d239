package spec

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// Read decodes a scenario and reads the tables that it names.
func Read(doc *yamldoc.Document) (*Scenario, Tables, error) {
	var s Scenario
	tables := Tables{from: doc.FS}
	if err := doc.Decode(&s); err != nil {
		return nil, tables, err
	}
	loaders := []func(*Tables) error{s.Stations.load, s.Changes.List.load}
	s.Defaults.keepLatest(doc)
	for i := range s.Lines {
		line := &s.Lines[i].Value
		line.keepLatest(doc)
		loaders = append(loaders, line.Stops.load, line.StopsBack.load)
	}
	if s.Demand != nil {
		loaders = append(loaders, s.Demand.load)
	}
	if s.Today != nil {
		loaders = append(loaders, s.Today.load)
	}
	for _, load := range loaders {
		if err := load(&tables); err != nil {
			return nil, tables, err
		}
	}
	return &s, tables, nil
}

// age is -1 for an override, 0 for the scenario's own file, 1 for the file that it extends, and so on.
func age(doc *yamldoc.Document, source tension.Source) int {
	return slices.Index(doc.Files, source.File)
}

// keepLatest lets a variant change how often a line runs, whichever of "trains" and "every" its base has.
func (s *Service) keepLatest(doc *yamldoc.Document) {
	if len(s.Every) == 0 || !s.Trains.Given() {
		return
	}
	switch every, trains := age(doc, s.Every[0].Source), age(doc, s.Trains.Source); {
	case every < trains:
		s.Trains = yamldoc.At[int]{}
	case trains < every:
		s.Every = nil
	}
}

// keepLatest also drops the gaps of the way back, once a variant has changed those of the way out.
func (l *Line) keepLatest(doc *yamldoc.Document) {
	l.Service.keepLatest(doc)
	frequency := l.Trains.Source
	if len(l.Every) > 0 {
		frequency = l.Every[0].Source
	}
	if len(l.EveryBack) > 0 && frequency.File != "" && age(doc, frequency) < age(doc, l.EveryBack[0].Source) {
		l.EveryBack = nil
	}
}
