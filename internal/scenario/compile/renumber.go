package compile

import (
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// ties are what holds between the known events of a leg and any others.
type ties struct {
	activities []tension.Activity
	mirrored   [][2]int
	images     [][2]int // one of its events, and the helper event that mirrors it
}

// renumberTrains lets another of a leg's trains be the first where that breaks
// less. Mirror images and coupled trains go by number, which a planner cannot know.
func (p *Plan) renumberTrains(t tension.Timetable, known []bool) {
	all := p.tiesOfLegs(slices.Clone(known))
	for _, own := range all {
		p.setImages(own, t)
	}
	for _, l := range p.lines {
		for _, g := range slices.Backward(l.legs) {
			if all[g] == nil {
				continue
			}
			best, least := 0, p.faults(all[g], t)
			if least == 0 {
				continue
			}
			for turns := 1; turns <= l.trains; turns++ { // the last one restores the numbers
				g.rotate(t)
				p.setImages(all[g], t)
				if faults := p.faults(all[g], t); faults < least {
					best, least = turns, faults
				}
			}
			for range best {
				g.rotate(t)
			}
			p.setImages(all[g], t)
		}
	}
}

func (p *Plan) setImages(own *ties, t tension.Timetable) {
	for _, pair := range own.images {
		t[pair[1]] = cyclic.Mod(p.Network.Symmetry.Sum-t[pair[0]], p.period)
	}
}

// tiesOfLegs leaves out the legs that cannot be renumbered: those of one train, and those whose trains are not known alike.
func (p *Plan) tiesOfLegs(known []bool) map[*leg]*ties {
	all, of := map[*leg]*ties{}, make([]*ties, len(known))
	for g := range p.allLegs() {
		moments := g.moments()
		uneven := slices.ContainsFunc(moments, func(m moment) bool {
			events := m.events(m.kind)
			return slices.ContainsFunc(events, func(e int) bool { return known[e] != known[events[0]] })
		})
		if g.line.trains == 1 || uneven {
			continue
		}
		all[g] = new(ties)
		for _, m := range moments {
			for _, e := range m.events(m.kind) {
				of[e] = all[g]
			}
		}
	}
	var pairs [][2]int
	if p.Network.Symmetry != nil {
		pairs = p.Network.Symmetry.Pairs
	}
	for _, pair := range pairs {
		if e, image := pair[0], pair[1]; of[e] != nil && known[e] && p.Network.Events[image].Kind == kindHelper {
			of[e].images, of[image], known[image] = append(of[e].images, pair), of[e], true
		}
	}
	between := func(x, y int) []*ties {
		if !known[x] || !known[y] {
			return nil
		}
		return slices.DeleteFunc(slices.Compact([]*ties{of[x], of[y]}), func(own *ties) bool { return own == nil })
	}
	for _, a := range p.Network.Activities {
		for _, own := range between(a.Tail, a.Head) {
			if p.binds(window{a.Lower, a.Upper}) {
				own.activities = append(own.activities, a)
			}
		}
	}
	for _, pair := range pairs {
		for _, own := range between(pair[0], pair[1]) {
			own.mirrored = append(own.mirrored, pair)
		}
	}
	return all
}

func (p *Plan) faults(own *ties, t tension.Timetable) int {
	faults := 0
	for _, a := range own.activities {
		if p.breaks(a, t) {
			faults++
		}
	}
	for _, pair := range own.mirrored {
		if cyclic.Mod(t[pair[0]]+t[pair[1]]-p.Network.Symmetry.Sum, p.period) != 0 {
			faults++
		}
	}
	return faults
}

// rotate gives each train the times of the next.
func (g *leg) rotate(t tension.Timetable) {
	for _, m := range g.moments() {
		events := m.events(m.kind)
		for k := 1; k < len(events); k++ {
			t[events[k-1]], t[events[k]] = t[events[k]], t[events[k-1]]
		}
	}
}
