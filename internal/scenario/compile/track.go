package compile

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// shareTrack keeps opposing trains off a single track.
func (b *builder) shareTrack(entry yamldoc.Named[spec.SingleTrack]) {
	crossing, sections := b.units(entry.Value.Crossing), b.sharedSections(entry.Value.Track, entry.Source)
	b.warnOfSkips(entry.Source, sections, passesAnyTime)
	for _, s := range sections {
		r := named(kindSingle, entry, entry.Value.Price, "the track %s is single, with a crossing time of %s", s, b.say(crossing))
		there := append(b.passages(s.ways[0]), b.skipPassages(s.skips[0])...)
		back := append(b.passages(s.ways[1]), b.skipPassages(s.skips[1])...)
		checkTrains(r, slices.Concat(there, back))
		track := b.newExclusion()
		b.eachEncounter(r, product(there, back), func(e *encounter) { track.keepApart(e, crossing) })
	}
}

// servedSections is [builder.sharedSections] for a requirement on the service at the stations, which a train that skips them is no part of.
func (b *builder) servedSections(track spec.Track, source tension.Source) []section {
	sections := b.sharedSections(track, source)
	b.warnOfSkips(source, sections, "so it is left out on either side of that")
	return sections
}

// balance keeps n trains at least an n-th of the period apart, less the tolerance (Liebchen and Möhring, section 3.1).
func (b *builder) balance(entry yamldoc.Named[spec.Balance]) {
	tolerance := b.units(entry.Value.Tolerance)
	for _, s := range b.servedSections(entry.Value.Track, entry.Source) {
		for _, way := range s.ways {
			trains := b.entries(way)
			if len(trains) < 2 {
				continue
			}
			gap := b.period/len(trains) - tolerance
			r := named(tension.Sync, entry, entry.Value.Price, "the %d trains from %s to %s leave at least %s apart",
				len(trains), way[0].from.station, way[0].to.station, b.say(max(gap, 0)))
			checkTrains(r, trains)
			b.eachEncounter(r, pairs(trains), func(e *encounter) { b.keep(e, e.first.enter, e.second.enter, b.apart(gap)) })
		}
	}
}

// entries lists the trains of one direction as they enter the section.
func (b *builder) entries(way []stretch) []*passage {
	trains := b.passages(way)
	for _, p := range trains {
		p.enter = b.lead(p.enter)
	}
	slices.SortStableFunc(trains, func(x, y *passage) int { return x.enter - y.enter })
	return slices.CompactFunc(trains, func(x, y *passage) bool { return x.enter == y.enter })
}

// bundle keeps the trains close to a helper event, which leaves their order open (Liebchen and Möhring, section 3.2).
func (b *builder) bundle(entry yamldoc.Named[spec.Bundle]) {
	within := b.units(entry.Value.Within)
	for _, s := range b.servedSections(entry.Value.Track, entry.Source) {
		for _, way := range s.ways {
			if len(way) < 2 {
				continue
			}
			r := named(kindBound, entry, entry.Value.Price, "the lines from %s to %s leave within %s of one another",
				way[0].from.station, way[0].to.station, b.say(within))
			start := series{events: []int{b.helper(r)}}
			for _, member := range way {
				b.connect(r, link{start, moment{member.from, tension.Departure}.series()}, window{0, within})
			}
		}
	}
}
