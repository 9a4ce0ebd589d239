package demand

import (
	"cmp"
	"math"
	"slices"
)

// MetresPerDegree is along a meridian.
const MetresPerDegree = 111_195

func metres(from, to *Station) float64 { return Metres(from.Lat, from.Lon, to.Lat, to.Lon) }

// Metres is the distance in a straight line, on a plane that touches the earth at the first place.
func Metres(fromLat, fromLon, toLat, toLon float64) float64 {
	north, east := toLat-fromLat, toLon-fromLon
	if math.Abs(east) > 180 {
		east = 360 - math.Abs(east)
	}
	east *= math.Cos(fromLat * math.Pi / 180)
	return MetresPerDegree * math.Sqrt(north*north+east*east)
}

// Neighbour is a station within walking distance of another.
type Neighbour struct {
	From, To string
	Metres   float64
}

// Neighbours returns the stations that are at most reach metres apart, in both
// directions. It gives up, and returns false, once there are more than limit.
func Neighbours(stations []Station, reach float64, limit int) ([]Neighbour, bool) {
	located := slices.DeleteFunc(slices.Clone(stations), func(s Station) bool { return !s.Located || reach == 0 })
	slices.SortStableFunc(located, func(a, b Station) int { return cmp.Compare(a.Lat, b.Lat) })
	var near []Neighbour
	for i := range located {
		for j := i + 1; j < len(located) && (located[j].Lat-located[i].Lat)*MetresPerDegree <= reach; j++ {
			a, b := &located[i], &located[j]
			if distance := metres(a, b); distance <= reach {
				near = append(near, Neighbour{a.Name, b.Name, distance}, Neighbour{b.Name, a.Name, distance})
			}
		}
		if len(near) > limit {
			return nil, false
		}
	}
	return near, true
}
