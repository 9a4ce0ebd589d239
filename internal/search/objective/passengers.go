package objective

import (
	"heur/internal/demand/journeys"
	"heur/internal/demand/route"
	"heur/tension"
)

// passengers measures a demand, by its router or by its journeys.
type passengers struct {
	router   *route.Router
	journeys *journeys.Measure
	// ideal is a time that no timetable beats, and idealLoads are the loads to expect before there is one.
	ideal      float64
	idealLoads []float64
	headways   map[slackOf]int
}

// Routed reports whether passengers choose their routes.
func (f *Function) Routed() bool { return f.network.Demand != nil }

// Journeys reports whether they also wait for their first departure, and change where no activity says so.
// The graphs know little of that, so the methods can do no more than find a valid timetable.
func (f *Function) Journeys() bool { return f.journeys != nil }

func (f *Function) preparePassengers() (err error) {
	n := f.network
	if n.Demand.Journeys != nil {
		f.journeys = n.JourneyMeasure()
		f.idealLoads = evenLoads(n, f.journeys.Passengers())
		return nil
	}
	f.router, err = n.Router()
	if err != nil {
		return err
	}
	lower := make(tension.Tensions, len(n.Activities))
	for i, a := range n.Activities {
		lower[i] = a.Lower
	}
	f.ideal, f.idealLoads = f.router.Route(lower)
	f.headways = findHeadways(f.Graph)
	return nil
}

// evenLoads spreads the passengers over all rides, as if each made a few.
func evenLoads(n *tension.Network, passengers float64) []float64 {
	const rides = 8
	loads := make([]float64, len(n.Activities))
	for i, a := range n.Activities {
		if a.Kind == tension.Drive || a.Kind == tension.Wait {
			loads[i] = rides * passengers / float64(len(n.Events))
		}
	}
	return loads
}

// route returns the passengers' time, and their loads if a router has found them.
func (f *Function) route(t tension.Timetable, x tension.Tensions) (time float64, loads []float64) {
	if f.Journeys() {
		return f.journeys.Time(t), nil
	}
	return f.router.Route(x)
}
