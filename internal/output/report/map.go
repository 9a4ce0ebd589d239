package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"heur/internal/output/trips"
)

// The most that the map draws.
const (
	maxMapStrokes = 20_000
	maxMapTips    = 400 // stations with a tip
	maxMapLabels  = 150 // of those, with a name if there is room
	maxAbreast    = 5   // routes side by side on a link
)

const kilometresPerDegree = 111.2

// atlas draws the routes between the stations that have a position.
type atlas struct {
	*service
	*drawing
	at map[string]point
	// routes are those that stop at each station.
	routes map[string][]string
}

func (s *service) networkMap() section {
	out := section{ID: "map", Title: "Map"}
	a := atlas{service: s, drawing: &drawing{Description: "Map of the lines", Width: fullWidth}, routes: map[string][]string{}}
	for _, trip := range s.trips {
		for _, c := range trip.Calls {
			if (c.Alight || c.Board) && !slices.Contains(a.routes[c.Stop], trip.Route) {
				a.routes[c.Stop] = append(a.routes[c.Stop], trip.Route)
			}
		}
	}
	var toScale bool
	a.at, toScale = s.positions()
	if len(a.at) < 2 {
		return out
	}
	scale := a.frame()
	c := card{Size: full, Drawing: a.drawing}
	c.Legend, c.Caption = a.drawRoutes()
	if toScale {
		a.drawScale(scale)
	}
	c.Caption = sentences(c.Caption, a.drawStations())
	out.Lead, out.Cards = "Lines run straight from station to station. ○ is a station of several lines.", []card{c}
	return out
}

// positions returns where the trips' stations lie: in kilometres east and south if
// most have coordinates, and otherwise as the input draws them.
func (s *service) positions() (at map[string]point, toScale bool) {
	located, drawn := map[string]point{}, map[string]point{}
	var origin *point
	for _, trip := range s.trips {
		for _, c := range trip.Calls {
			station := s.Stations[c.Stop]
			if station.Drawn {
				drawn[c.Stop] = point{station.X, station.Y}
			}
			if station.Located {
				origin = cmp.Or(origin, &point{station.Lon, station.Lat})
				east := math.Remainder(station.Lon-origin.X, 360) * math.Cos(origin.Y*math.Pi/180)
				located[c.Stop] = point{kilometresPerDegree * east, kilometresPerDegree * (origin.Y - station.Lat)}
			}
		}
	}
	if len(drawn) > len(located) {
		return drawn, false
	}
	return located, true
}

// frame fits the positions into the drawing, and returns the factor that this took.
func (a atlas) frame() (scale float64) {
	const sideMargin, margin = 130, 36
	b := box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, p := range a.at {
		b = box{min(b.left, p.X), min(b.top, p.Y), max(b.right, p.X), max(b.bottom, p.Y)}
	}
	tallest := min(360+8*float64(len(a.at)), 1000)
	scale = 1 / max((b.right-b.left)/(a.Width-2*sideMargin), (b.bottom-b.top)/tallest, 1e-6)
	a.Height = math.Round(scale*(b.bottom-b.top) + 2*margin)
	for stop, p := range a.at {
		a.at[stop] = point{a.Width/2 + scale*(p.X-(b.left+b.right)/2), margin + scale*(p.Y-b.top)}
	}
	return scale
}

// links returns the routes on each link, and the links in the order in which the trips take them.
func (a atlas) links() (routes map[link][]string, order []link) {
	routes = map[link][]string{}
	for _, trip := range a.trips {
		from := ""
		for _, c := range trip.Calls {
			if _, known := a.at[c.Stop]; !known {
				continue
			}
			l := between(from, c.Stop)
			if from != "" && a.at[from] != a.at[c.Stop] && !slices.Contains(routes[l], trip.Route) {
				if routes[l] == nil {
					order = append(order, link{from, c.Stop})
				}
				routes[l] = append(routes[l], trip.Route)
			}
			from = c.Stop
		}
	}
	return routes, order
}

func (a atlas) drawRoutes() (legend []swatch, caption string) {
	routes, order := a.links()
	paths, strokes := map[string]path{}, 0
	for _, l := range order {
		if strokes > maxMapStrokes {
			caption = "The network has more links than the map can draw."
			break
		}
		from, to, abreast := a.at[l[0]], a.at[l[1]], routes[between(l[0], l[1])]
		length := math.Hypot(to.X-from.X, to.Y-from.Y)
		pitch := 2.8 * min(1, maxAbreast/float64(len(abreast)))
		for i, name := range abreast {
			aside := pitch * (float64(i) - float64(len(abreast)-1)/2) / length
			dx, dy := aside*(from.Y-to.Y), aside*(to.X-from.X)
			paths[name] = paths[name].line(from.plus(dx, dy), to.plus(dx, dy))
		}
		strokes += len(abreast)
		a.crossed = append(a.crossed, segment{from, to})
	}
	names, look := slices.SortedFunc(maps.Keys(paths), trips.CompareNames), route
	if len(a.at) > maxMapTips {
		look = stroke
	}
	colours := a.colours(trips.Routes(a.trips))
	for _, name := range names {
		a.draw(look, colours[name], paths[name], lineName(name))
	}
	return lineLegend(colours), caption
}

// drawStations names the stations of the most routes first, and then the termini.
func (a atlas) drawStations() (caption string) {
	score := map[string]float64{}
	for stop := range a.at {
		if a.routes[stop] != nil {
			score[stop] = float64(len(a.routes[stop]))
		}
	}
	for _, trip := range a.trips {
		if known, ok := score[trip.Last().Stop]; ok {
			score[trip.Last().Stop] = math.Floor(known) + 0.5
		}
	}
	stops, size := ranked(score), 1.0
	if len(stops) > 100 {
		size = 0.65
	}
	main := first(stops, maxMapTips)
	var dots path
	for _, stop := range stops[len(main):] {
		dots = dots.line(a.at[stop], a.at[stop])
	}
	a.draw(route, ink, dots, "")
	for _, stop := range slices.Backward(main) {
		tip := shorten(a.stopName(stop)+": "+strings.Join(a.routes[stop], ", "), maxSentence)
		if len(a.routes[stop]) > 1 {
			a.draw(hollow, ink, circle(a.at[stop], size*(3.5+float64(min(len(a.routes[stop]), maxAbreast)))), tip)
		} else {
			a.draw(solid, ink, circle(a.at[stop], 3*size), tip)
		}
		a.taken = append(a.taken, around(a.at[stop], 5*size, 5*size))
	}
	before, town := len(a.Labels), a.commonTown(stops)
	for _, stop := range first(main, maxMapLabels) {
		a.name(strings.TrimPrefix(a.stopName(stop), town), a.at[stop], 11*size)
	}
	if len(a.Labels)-before < len(stops) {
		caption = fmt.Sprintf("%s of %s are named. Point at a station or a line for its name.", format(len(a.Labels)-before), count(len(stops), "station"))
	}
	if missing := len(a.routes) - len(stops); missing > 0 {
		caption += fmt.Sprintf(" %s without coordinates: left out.", count(missing, "station"))
	}
	return caption
}

// commonTown returns a beginning such as "Newtown, " if most of the stops' names have it: the map can do without.
func (a atlas) commonTown(stops []string) string {
	towns := map[string]int{}
	for _, stop := range stops {
		town, _, found := strings.Cut(a.stopName(stop), ", ")
		if found {
			towns[town]++
		}
		if 2*towns[town] > len(stops) {
			return town + ", "
		}
	}
	return ""
}

// name writes a station's name beside it, by choice where no line runs.
func (a atlas) name(text string, at point, distance float64) {
	text = fit(text, 280)
	width := textWidth(text)
	dx, dy := width/2+distance, lineHeight/2+distance-2
	spots := []point{
		at.plus(dx, 0), at.plus(-dx, 0), at.plus(0, -dy), at.plus(0, dy),
		at.plus(dx-4, 2-dy), at.plus(dx-4, dy-2), at.plus(4-dx, 2-dy), at.plus(4-dx, dy-2),
	}
	crossings := map[point]int{}
	for _, spot := range spots {
		b := around(spot, width, lineHeight)
		for _, g := range a.crossed {
			if g.crosses(b) {
				crossings[spot]++
			}
		}
	}
	slices.SortStableFunc(spots, func(p, q point) int { return crossings[p] - crossings[q] })
	a.place("", ink, text, spots...)
}

// crosses reports whether the segment runs through the box.
func (g segment) crosses(b box) bool {
	hull := box{min(g.from.X, g.to.X), min(g.from.Y, g.to.Y), max(g.from.X, g.to.X), max(g.from.Y, g.to.Y)}
	if !hull.overlaps(b) {
		return false
	}
	dx, dy := g.to.X-g.from.X, g.to.Y-g.from.Y
	aside := dx*((b.top+b.bottom)/2-g.from.Y) - dy*((b.left+b.right)/2-g.from.X)
	return 2*math.Abs(aside) <= math.Abs(dx)*(b.bottom-b.top)+math.Abs(dy)*(b.right-b.left)
}

func (a atlas) drawScale(pixelsPerKilometre float64) {
	kilometres := roundStep(40 / pixelsPerKilometre)
	left := point{8, a.Height - 6}
	right := left.plus(kilometres*pixelsPerKilometre, 0)
	a.draw(axisStyle, "", line(left.plus(0, -4), left, right, right.plus(0, -4)), "")
	a.place("", "", format(kilometres)+" km", point{(left.X + right.X) / 2, left.Y - 12})
}
