package route

import "math"

// buckets is the size of the circular queue, a power of two.
const buckets = 1024

// search finds shortest paths from one origin at a time, with Dial's bucket
// queue. Where lengths are fractional or too long for buckets of width one, a
// node can improve within its bucket, and is then scanned again.
type search struct {
	*links
	steps []step // of each link
	// perBucket is the reciprocal of a bucket's width.
	perBucket float64

	// Of each node:
	distance []float64
	entry    []int32 // the last link of its path
	improved []bool  // since it was last scanned

	// Of each stop:
	arrival []int32 // the nearest one
	wanted  []bool  // by a trip, and not yet reached

	queue [buckets][]int32
}

// step is what the inner loop reads of a link.
type step struct {
	length float64
	head   int32
}

func newSearch(g *links) *search {
	nodes := len(g.arrivesAt)
	s := &search{
		links: g, steps: make([]step, len(g.all)),
		distance: make([]float64, nodes), entry: make([]int32, nodes), improved: make([]bool, nodes),
		arrival: make([]int32, len(g.stops)), wanted: make([]bool, len(g.stops)),
	}
	for i, l := range g.all {
		s.steps[i].head = l.head
	}
	return s
}

func (s *search) setLengths(x []int, penalties []float64) {
	longest := 0.0
	for i, l := range s.all {
		length := 0.0
		for _, a := range l.activities {
			if a != none {
				length += float64(max(x[a], 0)) + penalties[a]
			}
		}
		s.steps[i].length = length
		if length > longest {
			longest = length
		}
	}
	s.perBucket = min(1, (buckets-2)/longest)
}

// run finds the nearest arrival at each destination of o that can be reached.
func (s *search) run(o origin) {
	missing := s.reset(o)
	for b, queued := 0, 1; queued > 0 && missing > 0; b++ {
		bucket := &s.queue[b%buckets]
		for i := 0; i < len(*bucket); i++ { //nolint:intrange // scans add to the bucket
			v := (*bucket)[i]
			if !s.improved[v] {
				continue
			}
			s.improved[v] = false
			queued += s.scan(v) - 1
			if s.arrive(v) {
				missing--
			}
		}
		*bucket = (*bucket)[:0]
	}
}

// reset queues the origin alone, and returns the number of its destinations.
func (s *search) reset(o origin) (destinations int) {
	for v := range s.distance {
		s.distance[v] = math.Inf(1)
	}
	for stop := range s.arrival {
		s.arrival[stop] = none
	}
	for b := range s.queue {
		s.queue[b] = s.queue[b][:0]
	}
	clear(s.improved)
	clear(s.wanted)
	for _, t := range o.trips {
		if !s.wanted[t.to] {
			s.wanted[t.to] = true
			destinations++
		}
	}
	s.distance[o.node], s.improved[o.node] = 0, true
	s.queue[0] = append(s.queue[0], o.node)
	return destinations
}

// scan relaxes the links that leave v, and returns how many more nodes now await a scan.
func (s *search) scan(v int32) (queued int) {
	distance, here, first := s.distance, s.distance[v], s.first[v]
	for i, step := range s.steps[first:s.first[v+1]] {
		if d := here + step.length; d < distance[step.head] {
			distance[step.head], s.entry[step.head] = d, first+int32(i)
			if !s.improved[step.head] {
				queued++
			}
			s.improved[step.head] = true
			bucket := &s.queue[int(d*s.perBucket)&(buckets-1)]
			*bucket = append(*bucket, step.head)
		}
	}
	return queued
}

// arrive notes v as an arrival, and reports whether it is the first at a destination.
func (s *search) arrive(v int32) bool {
	stop := s.arrivesAt[v]
	if stop == none {
		return false
	}
	if nearest := s.arrival[stop]; nearest == none || s.distance[v] < s.distance[nearest] {
		s.arrival[stop] = v
	}
	first := s.wanted[stop]
	s.wanted[stop] = false
	return first
}
