package gtfs

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"heur/tension"
)

// Call is a row of stop_times.txt.
type Call struct {
	Stop *Stop
	// Arrival and Departure are in seconds after the service day's midnight.
	Arrival, Departure int32
	// Pickup and DropOff are the feed's types: [NotAvailable], or a way to get on and off.
	Pickup, DropOff uint8
	// Estimated says that the times are no promise.
	Estimated bool

	distance float32 // along the shape; NaN if not given
	sequence uint32
	line     int32
}

// NotAvailable is the pickup or drop-off type of a call at which nobody may get on, or off.
const NotAvailable = 1

// scanCalls visits the rows of stop_times.txt. The stop is nil in a row of service on demand.
func (f *Feed) scanCalls(visitor func(*scanner) func(*Trip, *Stop)) error {
	return f.scan(StopTimesFile, func(s *scanner) {
		tripID, stopID, window := s.required("trip_id"), s.required("stop_id"), s.optional("start_pickup_drop_off_window")
		visit := visitor(s)
		var trip *Trip
		for s.next() {
			if trip == nil || trip.ID != string(s.bytes(tripID)) {
				trip = refer(s, f.trips, tripID, TripsFile)
			}
			var stop *Stop
			if len(s.bytes(window)) == 0 {
				stop = refer(s, f.stops, stopID, StopsFile)
			}
			if s.err == nil {
				visit(trip, stop)
			}
		}
	})
}

// Calling returns those of the trips that call at a stop that is wanted.
func (f *Feed) Calling(trips []*Trip, wanted func(*Stop) bool) ([]*Trip, error) {
	calling := map[*Trip]bool{}
	err := f.scanCalls(func(*scanner) func(*Trip, *Stop) {
		return func(trip *Trip, stop *Stop) {
			if stop != nil && wanted(stop) {
				calling[trip] = true
			}
		}
	})
	return slices.DeleteFunc(slices.Clone(trips), func(trip *Trip) bool { return !calling[trip] }), err
}

// ReadCalls reads the calls of the trips, and returns those trips that have a
// timetable. The others are in the [Feed.Warnings].
func (f *Feed) ReadCalls(trips []*Trip) ([]*Trip, error) {
	wanted := make(map[*Trip]bool, len(trips))
	for _, trip := range trips {
		wanted[trip], trip.Calls = true, nil
	}
	err := f.scanCalls(func(s *scanner) func(*Trip, *Stop) {
		read, kept := callReader(s), 0
		return func(trip *Trip, stop *Stop) {
			if !wanted[trip] {
				return
			}
			trip.Calls = append(trip.Calls, read(stop))
			kept++
			if kept > maxKeptCalls {
				s.failf("the day has more stop times than the limit of %d; take some routes or an area", maxKeptCalls)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(trips), func(trip *Trip) bool {
		line, fault := trip.settle()
		if fault != "" {
			f.note(fault, tension.Source{File: f.archive.where(StopTimesFile), Line: int(line)}, "trip %q is left out: %s", trip.ID, fault)
		}
		return fault != ""
	}), nil
}

func callReader(s *scanner) func(*Stop) Call {
	sequence, arrival, departure := s.required("stop_sequence"), s.optional("arrival_time"), s.optional("departure_time")
	pickup, dropOff := s.optional("pickup_type"), s.optional("drop_off_type")
	distance, timepoint := s.optional("shape_dist_traveled"), s.optional("timepoint")
	if departure < 0 {
		s.required("arrival_time")
	}
	return func(stop *Stop) Call {
		c := Call{
			Stop: stop, Arrival: s.clock(arrival), Departure: s.clock(departure),
			Pickup: uint8(min(s.count(pickup), 3)), DropOff: uint8(min(s.count(dropOff), 3)),
			Estimated: bytes.Equal(s.bytes(timepoint), []byte("0")),
			distance:  float32(s.number(distance, 1e12)), sequence: uint32(s.count(sequence)), line: int32(s.line),
		}
		if len(s.bytes(sequence)) == 0 {
			s.reject(sequence, "a whole number from 0 up")
		}
		return c
	}
}

// settle orders a trip's calls and fills their blank times. It returns what makes the trip unusable, if anything.
func (t *Trip) settle() (line int32, fault string) {
	calls := t.Calls
	slices.SortStableFunc(calls, func(a, b Call) int { return cmp.Compare(a.sequence, b.sequence) })
	timed := 0 // the last call with a time
	for i := range calls {
		c := &calls[i]
		switch {
		case c.Stop == nil:
			return c.line, "it runs on demand"
		case i > 0 && c.sequence == calls[i-1].sequence:
			return c.line, "it has one stop_sequence twice"
		case c.Arrival == blank && c.Departure == blank && (i == 0 || i == len(calls)-1):
			return c.line, "its first or last stop has no time"
		case c.Arrival == blank && c.Departure == blank:
			continue
		case c.Arrival == blank:
			c.Arrival = c.Departure
		case c.Departure == blank:
			c.Departure = c.Arrival
		}
		if i > 0 {
			c.Arrival = pastMidnight(c.Arrival, calls[timed].Departure)
		}
		c.Departure = pastMidnight(c.Departure, c.Arrival)
		if c.Departure < c.Arrival || i > 0 && c.Arrival < calls[timed].Departure {
			return c.line, "its times go backwards"
		}
		interpolate(calls[timed : i+1])
		timed = i
	}
	switch len(calls) {
	case 0:
		return 0, "it has fewer than two stops"
	case 1:
		return calls[0].line, "it has fewer than two stops"
	}
	return 0, ""
}

// pastMidnight mends a time that starts again at 00:00, where it should go on past 24:00.
func pastMidnight(time, before int32) int32 {
	if before-time > secondsInDay*3/4 {
		return time + secondsInDay
	}
	return time
}

// interpolate times the calls between the first and the last: by distance if that rises along them, or else evenly.
func interpolate(calls []Call) {
	n := len(calls) - 1
	first, last := calls[0], calls[n]
	measured := last.distance > first.distance
	for i := range n {
		measured = measured && calls[i].distance <= calls[i+1].distance
	}
	for i := 1; i < n; i++ {
		share := float64(i) / float64(n)
		if measured {
			share = float64(calls[i].distance-first.distance) / float64(last.distance-first.distance)
		}
		c := &calls[i]
		c.Arrival = first.Departure + int32(math.Round(share*float64(last.Arrival-first.Departure)))
		c.Departure, c.Estimated = c.Arrival, true
	}
}
