package retime

import (
	"heur/internal/cyclic"
	"heur/internal/search/tuning"
)

// memory has what measuring has shown of recent timetables. A small network's
// chain meets the same ones again and again, often with other numbers on the trains,
// or shifted as a whole. It serves only to reject moves, so a mistake does no harm.
type memory struct {
	// marks has a random number for each event, which is the same for those that passengers cannot tell apart.
	marks []uint64
	seen  []recollection
}

// recollection says that the passengers' time in the timetable with this key is about so much, or more.
type recollection struct {
	key  uint64
	time float64
}

func newMemory(g *graph) *memory {
	m := &memory{seen: make([]recollection, tuning.MemorySize)}
	marks := map[[4]string]uint64{}
	for _, e := range g.Events {
		look := [4]string{string(e.Kind), e.Stop, e.Line, e.Direction}
		if _, known := marks[look]; !known {
			marks[look] = scramble(uint64(len(marks) + 1))
		}
		m.marks = append(m.marks, marks[look])
	}
	return m
}

// scramble is the last step of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// recall returns the timetable's key and its place in the memory, which may hold another's.
func (m *memory) recall(s *state) (uint64, *recollection) {
	key := uint64(1)
	for e, mark := range m.marks {
		key += scramble(mark + uint64(cyclic.Mod(s.Times[e]-s.Times[0], s.Period)))
	}
	if s.Demand.Journeys != nil {
		for _, a := range s.Demand.Journeys.Through {
			if s.Durations[a] <= s.Demand.Journeys.Seated && !s.Idle[a] {
				key += scramble(m.marks[s.Activities[a].Head] - uint64(s.Durations[a]+1))
			}
		}
	}
	return key, &m.seen[key%tuning.MemorySize]
}
