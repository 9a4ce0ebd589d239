package synth

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// CitySize describes an invented city.
type CitySize struct {
	Stations, Lines int
	// Assumed leaves the demand to heur's rule. Otherwise a table has a row for each pair of stations.
	Assumed bool
}

// city has its stations on a square grid, row by row and every other row backwards, so that each is next to the one before.
type city struct {
	CitySize
	side int
	rng  *rand.Rand
}

const (
	gridMetres    = 400
	metresADegree = 111_195
	// extraCalls is how far a line runs on at each end of the stations that it has to serve.
	extraCalls = 7
)

// City returns the files of a scenario folder, by name. Every station is served and
// can be reached from every other. Lines run every 10 to 60 minutes, turn in at least
// 3, and may wait for a minute or two at some stations. Vehicles have a price.
func City(size CitySize, seed uint64) (map[string][]byte, error) {
	if size.Lines < 1 || size.Stations <= size.Lines {
		return nil, fmt.Errorf("a city needs a line, and more stations than lines, not %d and %d", size.Stations, size.Lines)
	}
	c := city{size, int(math.Ceil(math.Sqrt(float64(size.Stations)))), rand.New(rand.NewPCG(seed, 0))}
	files := map[string][]byte{"stations.csv": c.stations(), "scenario.yaml": c.scenario()}
	if !size.Assumed {
		files["demand.csv"] = c.demand()
	}
	return files, nil
}

func (c city) place(station int) (x, y int) {
	x, y = station%c.side, station/c.side
	if y%2 == 1 {
		x = c.side - 1 - x
	}
	return x, y
}

// stationAt is negative outside the city.
func (c city) stationAt(x, y int) int {
	if y%2 == 1 {
		x = c.side - 1 - x
	}
	if x < 0 || x >= c.side || y*c.side+x >= c.Stations {
		return -1
	}
	return y*c.side + x
}

// cells returns the distance between two stations.
func (c city) cells(a, b int) float64 {
	ax, ay := c.place(a)
	bx, by := c.place(b)
	return math.Hypot(float64(ax-bx), float64(ay-by))
}

func (c city) stations() []byte {
	w := bytes.NewBufferString("station,lat,lon\n")
	degrees := func(cell int) float64 { return (float64(cell) + c.rng.Float64()/2) * gridMetres / metresADegree }
	for s := range c.Stations {
		x, y := c.place(s)
		fmt.Fprintf(w, "S%d,%.5f,%.5f\n", s+1, degrees(y), degrees(x))
	}
	return w.Bytes()
}

func (c city) scenario() []byte {
	demand := "demand.csv"
	if c.Assumed {
		demand = "assumed"
	}
	w := new(bytes.Buffer)
	fmt.Fprintf(w, "version: 1\ndescription: An invented city of %d stations and %d lines.\nperiod: 60\n", c.Stations, c.Lines)
	fmt.Fprintf(w, "stations: stations.csv\ndemand: %s\nvehicles: {price: 300}\ndefaults: {turnaround: 3}\nlines:\n", demand)
	for l := range c.Lines {
		every := []int{10, 15, 15, 20, 30, 30, 60}[c.rng.IntN(7)]
		calls := c.route(l)
		fmt.Fprintf(w, "  L%d:\n    every: %d\n    stops:\n      S%d:\n", l+1, every, calls[0]+1)
		for i, s := range calls[1:] {
			run := int(c.cells(calls[i], s)*0.7 + 0.5 + c.rng.Float64())
			if i < len(calls)-2 && c.rng.IntN(12) == 0 {
				fmt.Fprintf(w, "      S%d: {run: %d, dwell: 0-2}\n", s+1, run)
			} else {
				fmt.Fprintf(w, "      S%d: %d\n", s+1, run)
			}
		}
	}
	return w.Bytes()
}

// route serves a line's share of the stations and the first of the next line's, and runs on from both ends across the rows.
func (c city) route(line int) []int {
	var calls []int
	for s := line * (c.Stations - 1) / c.Lines; s <= (line+1)*(c.Stations-1)/c.Lines; s++ {
		calls = append(calls, s)
	}
	for _, north := range []int{1, -1} {
		slices.Reverse(calls)
		east, stride := c.rng.IntN(3)-1, 1+c.rng.IntN(1+c.side/20)
		for range extraCalls {
			x, y := c.place(calls[len(calls)-1])
			next := c.stationAt(x+east*c.rng.IntN(stride+1), y+north*stride)
			if next < 0 || slices.Contains(calls, next) {
				break
			}
			calls = append(calls, next)
		}
	}
	return calls
}

// demand grows with the sizes of both stations, and falls with their distance.
func (c city) demand() []byte {
	sizes := make([]float64, c.Stations)
	for s := range sizes {
		sizes[s] = math.Exp(0.7 * c.rng.NormFloat64())
	}
	w := bytes.NewBufferString("origin,destination,passengers\n")
	for from := range sizes {
		for to := range sizes {
			if from != to {
				passengers := 40 * sizes[from] * sizes[to] / (2 + c.cells(from, to)) / float64(c.side)
				fmt.Fprintf(w, "S%d,S%d,%.3f\n", from+1, to+1, max(passengers, 0.001))
			}
		}
	}
	return w.Bytes()
}
