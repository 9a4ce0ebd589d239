package compile

import (
	"cmp"
	"math"
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// Outcome is what a valid timetable achieves. Times are in minutes, and prices
// and weighted times in passenger-minutes, all for one period.
type Outcome struct {
	// Cost is what the scenario minimises: the weighted slack and all prices.
	Cost float64 `json:"cost"`
	// WeightedSlack is the passengers' time beyond the least, on board and at changes.
	WeightedSlack    float64 `json:"weighted_slack"`
	WeightedDuration float64 `json:"weighted_duration"`
	Vehicles         int     `json:"vehicles"`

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
}

// Departures are the times at which a line leaves one of its termini.
type Departures struct {
	Line  string    `json:"line"`
	From  string    `json:"from"`
	To    string    `json:"to"`
	Times []float64 `json:"times"`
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
func (p *Plan) Evaluate(t tension.Timetable) *Outcome {
	o := &Outcome{Loads: make([]float64, len(p.Network.Activities)), GivenUp: p.givenUp(t), Choices: []Choice{}}
	p.measureRides(o, t)
	p.measureChanges(o, t)
	for a, load := range o.Loads {
		duration := p.duration(t, a)
		o.WeightedDuration += load * p.minutes(duration)
		o.WeightedSlack += load * p.minutes(duration-p.Network.Activities[a].Lower)
	}

	next := p.successors(t)
	o.Circulations = p.circulations(t, next)
	for _, c := range o.Circulations {
		o.Vehicles += c.Vehicles
		for _, trip := range c.Trips {
			o.Turning += trip.Turnaround
		}
	}
	for _, text := range p.matches(next) {
		o.Choices = append(o.Choices, Choice{Kind: "match", Text: text, Taken: true})
	}
	p.chooseOptions(o, t)

	o.Cost = o.WeightedSlack + float64(o.Vehicles)*p.scenario.Vehicles.Price.Value
	for _, given := range o.GivenUp {
		o.Cost += given.Price
	}
	for _, choice := range o.Choices {
		o.Cost += choice.Price
	}
	for _, figure := range []*float64{&o.Cost, &o.WeightedSlack, &o.WeightedDuration, &o.MeanWait, &o.TopMeanWait, &o.Running, &o.Stopping, &o.Turning} {
		*figure = math.Round(*figure*1e6) / 1e6 // thirds of passengers add up to whole ones
	}
	return o
}

func (p *Plan) measureRides(o *Outcome, t tension.Timetable) {
	for c := range p.allCalls() {
		l := c.leg.line
		measure := func(activities []int, passengers float64, total *float64) {
			for _, a := range activities {
				if o.Loads[a] = passengers / float64(l.trains); !l.External {
					*total += p.minutes(p.duration(t, a))
				}
			}
		}
		measure(c.drives, c.riders, &o.Running)
		measure(c.waits, c.through, &o.Stopping)
		if c == c.leg.first() {
			start := Departures{Line: l.name, From: c.station, To: c.leg.last().station}
			for _, departure := range c.departures {
				start.Times = append(start.Times, p.minutes(cyclic.Mod(t[departure], p.period)))
			}
			slices.Sort(start.Times)
			o.Departures = append(o.Departures, start)
		}
	}
}

func (p *Plan) measureChanges(o *Outcome, t tension.Timetable) {
	o.Changes, o.TopChanges = len(p.changes), p.top
	var waited, passengers float64
	for i, c := range p.changes {
		taken := p.taken(c, t)
		for _, a := range taken {
			o.Loads[a] = c.passengers / float64(len(taken))
			waited += o.Loads[a] * p.minutes(p.duration(t, a)-c.least)
		}
		if passengers += c.passengers; passengers > 0 {
			o.MeanWait = waited / passengers
		}
		if i < p.top {
			o.TopMeanWait = o.MeanWait
		}
	}
}

// taken returns the activities of a change that its passengers use: from each
// arrival to the next departure, or of these only the ones that connect.
func (p *Plan) taken(c *change, t tension.Timetable) []int {
	shorter := func(x, y int) int { return cmp.Compare(p.duration(t, x), p.duration(t, y)) }
	var taken []int
	for fromOneTrain := range slices.Chunk(c.activities, len(c.to.departures)) {
		taken = append(taken, slices.MinFunc(fromOneTrain, shorter))
	}
	if !c.aimed {
		return taken
	}
	slices.SortFunc(taken, shorter)
	return taken[:c.link().count()]
}

func (p *Plan) givenUp(t tension.Timetable) []GivenUp {
	list, place := []GivenUp{}, map[*requirement]int{}
	for _, w := range p.wishes {
		breaches := -w.spare
		for _, c := range w.clauses {
			if !c.holds(t, p.period) {
				breaches += w.times
			}
		}
		if breaches <= 0 {
			continue
		}
		if _, listed := place[w.requirement]; !listed {
			place[w.requirement] = len(list)
			list = append(list, GivenUp{Requirement: w.text, File: w.source.File, Line: w.source.Line})
		}
		given := &list[place[w.requirement]]
		given.Breaches += breaches
		given.Price += float64(breaches) * w.price.Value
	}
	return list
}
