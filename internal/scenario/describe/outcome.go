package describe

import (
	"math"
	"slices"

	"heur/internal/demand/journeys"
	"heur/tension"
)

// Outcome is what a valid timetable achieves. Times are in minutes, and prices
// and weighted times in passenger-minutes, all for one period.
type Outcome struct {
	// Cost is what the scenario minimises: the weighted slack or, with a demand,
	// the time of all journeys; and all prices.
	Cost float64 `json:"cost"`
	// WeightedSlack is the passengers' time beyond the least, on board and at changes.
	WeightedSlack    float64 `json:"weighted_slack"`
	WeightedDuration float64 `json:"weighted_duration"`
	Vehicles         int     `json:"vehicles"`
	// MovePrice is for the distance from today's timetable.
	MovePrice float64 `json:"move_price,omitempty"`

	// Changes counts them, and TopChanges the important ones. A wait is the time
	// beyond the least time and the buffer, and its mean is weighted by passengers.
	Changes     int     `json:"changes"`
	MeanWait    float64 `json:"mean_wait"`
	TopChanges  int     `json:"top_changes"`
	TopMeanWait float64 `json:"top_mean_wait"`
	// Running, Stopping and Turning are totals over all trains but external ones.
	Running  float64 `json:"running"`
	Stopping float64 `json:"stopping"`
	Turning  float64 `json:"turning"`

	Departures   []Departures  `json:"departures"`
	Circulations []Circulation `json:"circulations"`
	GivenUp      []GivenUp     `json:"given_up"`
	Choices      []Choice      `json:"choices"`

	// Loads has the passengers on each activity. Unlike the network's weights it
	// holds no prices, and puts changing passengers on the trains that they take.
	Loads []float64 `json:"-"`
	// Flows is set if the passengers choose their routes. JourneyTime is then the time of all, in the network's units.
	Flows       *journeys.Flows `json:"-"`
	JourneyTime float64         `json:"-"`
}

// Departures are the times at which a line leaves one of its termini.
type Departures struct {
	Line string `json:"line"`
	From string `json:"from"`
	To   string `json:"to"`
	// Towards tells the direction where both end at the same station, as in "Harbour via Central".
	Towards string    `json:"towards,omitempty"`
	Times   []float64 `json:"times"`
}

// Circulation is a closed sequence of trips, and the vehicles that it takes to run it in every period.
type Circulation struct {
	Vehicles int    `json:"vehicles"`
	Trips    []Trip `json:"trips"`
}

// Trip is a run from one terminus to another, and the turnaround after it.
type Trip struct {
	Line       string  `json:"line"`
	From       string  `json:"from"`
	To         string  `json:"to"`
	Departure  float64 `json:"departure"`
	Duration   float64 `json:"duration"`
	Turnaround float64 `json:"turnaround"`
}

// GivenUp is a soft requirement that is not kept. Price is for all its breaches.
type GivenUp struct {
	Requirement string  `json:"requirement"`
	File        string  `json:"file"`
	Line        int     `json:"line"`
	Breaches    int     `json:"breaches"`
	Price       float64 `json:"price"`
}

// Choice is a decision that the scenario left to the solver. Kind is "match", "stop" or "track".
type Choice struct {
	Kind  string  `json:"kind"`
	Text  string  `json:"text"`
	Taken bool    `json:"taken"`
	Price float64 `json:"price"`
}

// Evaluate measures a timetable that has passed the network's check.
func (s *Service) Evaluate(t tension.Timetable) *Outcome {
	x := s.Network.Tensions(t)
	o := &Outcome{Circulations: []Circulation{}, GivenUp: s.givenUp(t), Choices: []Choice{}}
	s.measureTrains(o, t, x)
	s.measureFleet(o, t, x)
	o.Choices = append(o.Choices, s.options(x)...)
	for _, a := range s.Moves {
		move := s.Network.Activities[a]
		o.MovePrice += move.Price * float64(x[a]-move.Lower) * s.Network.Scale
	}
	if measure := s.Journeys(); measure != nil {
		o.Flows, o.JourneyTime = new(measure.Flows(t)), measure.Time(t)
		s.measureRouted(o, x)
		o.Cost = o.JourneyTime * s.Network.Scale
	} else {
		s.measureStated(o, x)
		o.Cost = o.WeightedSlack
	}

	o.Cost += float64(o.Vehicles)*s.VehiclePrice + o.MovePrice
	for _, given := range o.GivenUp {
		o.Cost += given.Price
	}
	for _, choice := range o.Choices {
		o.Cost += choice.Price
	}
	for _, figure := range []*float64{
		&o.Cost, &o.WeightedSlack, &o.WeightedDuration, &o.MovePrice, &o.MeanWait, &o.TopMeanWait, &o.Running, &o.Stopping, &o.Turning,
	} {
		*figure = tidy(*figure)
	}
	return o
}

// tidy lets thirds of passengers add up to whole ones.
func tidy(x float64) float64 { return math.Round(x*1e6) / 1e6 }

func (s *Service) measureTrains(o *Outcome, t tension.Timetable, x tension.Tensions) {
	for i := range s.Directions {
		d := &s.Directions[i]
		start := Departures{Line: d.Line, From: d.From, To: d.To}
		if d.Towards != d.To {
			start.Towards = d.Towards
		}
		for k := range d.trains() {
			departure, _ := s.ends(d, k)
			start.Times = append(start.Times, s.minuteOf(t, departure))
		}
		slices.Sort(start.Times)
		o.Departures = append(o.Departures, start)
		if d.External {
			continue
		}
		for _, ride := range d.Rides {
			total := &o.Running
			if ride.Stop {
				total = &o.Stopping
			}
			for _, a := range ride.Activities {
				*total += float64(x[a]) * s.Network.Scale
			}
		}
	}
}
