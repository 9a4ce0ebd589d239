package feed

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no list of time zones

	"heur/internal/files/gtfs"
	"heur/internal/files/table"
	"heur/internal/labels"
	"heur/internal/output/trips"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/exchange"
	"heur/internal/scenario/spec"
)

// catalogue holds the agencies, stops, routes and shapes of an export: the
// source's, and those that it adds for a scenario's own stations and lines.
type catalogue struct {
	labels *labels.Labels
	facts  spec.Feed
	tables map[string]*gtfs.Table
	shapes *gtfs.Table
	date   gtfs.Date

	// models are the imported trips, and passing lists their calls by station.
	models  []*gtfs.Trip
	passing map[string][]likeTrip
	// stationOf and stops pair the source's stops with the scenario's stations.
	stationOf map[*gtfs.Stop]string
	stops     map[string][]*gtfs.Stop
	routes    []*gtfs.Route
	routeOf   map[string]*gtfs.Route // by line
	cut       map[string]bool        // the shapes that were added

	stopIDs, routeIDs exchange.Namer
	// What the scenario would have to say.
	unplaced, modeless []string
}

func newCatalogue(source *exchange.File, p *compile.Plan) (*catalogue, error) {
	c := &catalogue{
		labels: &p.Labels, facts: p.Feed, tables: map[string]*gtfs.Table{}, shapes: &gtfs.Table{},
		passing: map[string][]likeTrip{}, stationOf: map[*gtfs.Stop]string{}, stops: map[string][]*gtfs.Stop{},
		routeOf: map[string]*gtfs.Route{}, cut: map[string]bool{},
		stopIDs: exchange.Namer{Pattern: "%s-%d"}, routeIDs: exchange.Namer{Pattern: "%s-%d"},
	}
	for _, file := range carried {
		c.tables[file] = &gtfs.Table{}
	}
	if source != nil {
		if err := c.read(source); err != nil {
			return nil, err
		}
	}
	return c, c.applyFacts()
}

func (c *catalogue) read(source *exchange.File) error {
	archive, err := gtfs.OpenBytes(source.Name, source.Content)
	if err != nil {
		return err
	}
	feed, err := gtfs.Read(archive)
	if err != nil {
		return err
	}
	c.tables, err = carriedTables(feed)
	if err != nil {
		return err
	}
	for _, file := range carried {
		dropDangling(c.tables, file)
	}
	c.models, err = feed.ReadCalls(feed.Trips)
	if err != nil {
		return err
	}
	if days := gtfs.Days(c.models); days != nil {
		c.date = typicalDay(days)
	}
	c.routes = feed.Routes
	for _, r := range feed.Routes {
		c.routeIDs.Unique(r.ID)
	}
	c.pairStops(feed.Stops)
	shapes := map[string]bool{}
	for _, trip := range c.models {
		shapes[trip.Shape] = true
		for i, call := range trip.Calls {
			station := c.stationOf[call.Stop]
			c.passing[station] = append(c.passing[station], likeTrip{Trip: trip, offset: i})
		}
	}
	c.shapes, err = feed.Shapes(shapes)
	return err
}

// pairStops gives each platform to the station that lists its id or its parent's, or else to one of its name that lists none.
func (c *catalogue) pairStops(stops []*gtfs.Stop) {
	byID := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(c.labels.Stations)) {
		for _, id := range c.labels.Stations[name].IDs {
			byID[id] = name
		}
	}
	for _, stop := range stops {
		c.stopIDs.Unique(stop.ID)
		name := exchange.Clean(top(stop).Name)
		namesake := c.labels.Stations[name]
		if len(namesake.IDs) > 0 || namesake.Located && metres(stop, &gtfs.Stop{Lat: namesake.Lat, Lon: namesake.Lon}) > nearby {
			name = ""
		}
		station := cmp.Or(byID[stationID(stop)], byID[stationID(top(stop))], name)
		c.stationOf[stop] = station
		if stop.Type == gtfs.Platform {
			c.stops[station] = append(c.stops[station], stop)
		}
	}
}

// applyFacts checks the scenario's key "feed", and lets it beat the source.
func (c *catalogue) applyFacts() error {
	f := c.facts
	if f.Date.Given() {
		var err error
		c.date, err = gtfs.ParseDate(f.Date.Value)
		if err != nil {
			return f.Date.Errorf("%q is no date such as 2026-05-06", f.Date.Value)
		}
	}
	if address, err := url.Parse(f.URL.Value); f.URL.Given() && (err != nil || address.Host == "" || !strings.HasPrefix(address.Scheme, "http")) {
		return f.URL.Errorf("%q is no web address such as https://example.org", f.URL.Value)
	}
	if _, err := time.LoadLocation(f.Timezone.Value); f.Timezone.Given() && (err != nil || f.Timezone.Value == "Local") {
		return f.Timezone.Errorf("%q is no time zone such as Europe/Berlin", f.Timezone.Value)
	}
	agencies := c.tables[gtfs.AgencyFile]
	if len(agencies.Rows) == 0 {
		id := "1"
		if len(c.routes) > 0 {
			id = cmp.Or(c.routes[0].Agency, id)
		}
		agencies.Add("agency_id", id)
	}
	for i, row := range agencies.Rows {
		for column, fact := range []spec.Name{f.Agency, f.URL, f.Timezone} {
			name := agencyFacts[column].column
			if fact.Given() && (i == 0 || name == "agency_timezone" || agencies.Cell(row, name) == "") {
				agencies.Set(i, name, fact.Value)
			}
		}
	}
	return nil
}

var agencyFacts = []struct{ column, key string }{
	{"agency_name", "agency: the operator's name"},
	{"agency_url", "url: its web address"},
	{"agency_timezone", "timezone: such as Europe/Berlin"},
}

// complete returns an error that lists what the feed needs and neither the source nor the scenario has.
func (c *catalogue) complete() error {
	var missing []string
	for _, fact := range agencyFacts {
		if c.tables[gtfs.AgencyFile].Values(fact.column)[""] {
			missing = append(missing, "feed."+fact.key)
		}
	}
	if c.models == nil && !c.facts.Date.Given() {
		missing = append(missing, "feed.date: the day on which it runs, such as 2026-05-06")
	}
	if c.unplaced != nil {
		missing = append(missing, "stations: lat and lon of "+exchange.Some(c.unplaced, 8))
	}
	if c.modeless != nil {
		var modes []string
		for _, mode := range gtfs.Modes() {
			modes = append(modes, string(mode))
		}
		missing = append(missing, fmt.Sprintf("mode of %s, or in defaults: one of %s", exchange.Some(c.modeless, 8), strings.Join(modes, ", ")))
	}
	if missing == nil {
		return nil
	}
	return errors.New("a GTFS feed needs facts that the scenario lacks:\n  " + strings.Join(missing, "\n  "))
}

// route returns a line's route: the source's of its id, or one of its name, or else a new one.
func (c *catalogue) route(name string) *gtfs.Route {
	if c.routeOf[name] != nil {
		return c.routeOf[name]
	}
	line, routes := c.labels.Lines[name], c.tables[gtfs.RoutesFile]
	mode := gtfs.Mode(strings.ToLower(line.Mode))
	i := slices.IndexFunc(c.routes, func(r *gtfs.Route) bool { return line.ID != "" && r.ID == line.ID })
	if i < 0 {
		i = slices.IndexFunc(c.routes, func(r *gtfs.Route) bool { return routeOf(r).name == c.labels.RouteName(name) })
	}
	if i < 0 {
		if mode.Type() < 0 {
			c.modeless = append(c.modeless, name)
		}
		agencies := c.tables[gtfs.AgencyFile]
		r := &gtfs.Route{
			ID: c.routeIDs.Unique(cmp.Or(line.ID, exchange.Slug(c.labels.RouteName(name)))), Agency: agencies.Cell(agencies.Rows[0], "agency_id"),
			ShortName: c.labels.RouteName(name), Type: max(0, mode.Type()),
		}
		const longestShortName = 12
		column := "route_short_name"
		if len([]rune(r.ShortName)) > longestShortName {
			column = "route_long_name"
		}
		routes.Add("route_id", r.ID, "agency_id", r.Agency, column, r.ShortName, "route_type", strconv.Itoa(r.Type))
		i, c.routes = len(c.routes), append(c.routes, r)
	}
	if colour := strings.TrimPrefix(line.Colour, "#"); colour != "" && !strings.EqualFold(colour, c.routes[i].Colour) {
		routes.Set(i, "route_color", strings.ToUpper(colour))
		routes.Set(i, "route_text_color", textColour(colour))
	}
	c.routeOf[name] = c.routes[i]
	return c.routes[i]
}

// textColour returns black or white, whichever can be read on a colour of six hexadecimal digits.
func textColour(background string) string {
	rgb, _ := strconv.ParseUint(background, 16, 32)
	if 299*(rgb>>16)+587*(rgb>>8&0xff)+114*(rgb&0xff) > 128_000 {
		return "000000"
	}
	return "FFFFFF"
}

// stop returns the stop for a call of a trip that no imported one is like: the
// platform from which trips leave for the same station, or at which they come from it; or any; or a new one.
func (c *catalogue) stop(calls []trips.Call, i int) *gtfs.Stop {
	name := calls[i].Stop
	for _, side := range []int{1, -1} {
		for _, like := range c.passing[name] {
			here, there := i+side, like.offset+side
			if min(here, there) >= 0 && here < len(calls) && there < len(like.Calls) && c.stationOf[like.Calls[there].Stop] == calls[here].Stop {
				return like.Calls[like.offset].Stop
			}
		}
	}
	if c.stops[name] == nil {
		station := c.labels.Stations[name]
		if !station.Located {
			c.unplaced = append(c.unplaced, name)
		}
		stop := &gtfs.Stop{ID: c.stopIDs.Unique(cmp.Or(append(slices.Clone(station.IDs), exchange.Slug(name))...))}
		c.tables[gtfs.StopsFile].Add("stop_id", stop.ID, "stop_name", name, "stop_lat", table.Number(station.Lat), "stop_lon", table.Number(station.Lon))
		c.stops[name] = []*gtfs.Stop{stop}
	}
	return c.stops[name][0]
}

// shape returns the id of an imported trip's shape. For a part of the trip, it adds that part of the shape.
func (c *catalogue) shape(like likeTrip) string {
	if len(like.calls) == len(like.Calls) {
		return like.Shape
	}
	id := fmt.Sprintf("%s~%s~%d~%d", like.Shape, like.calls[0].Stop.ID, like.offset, len(like.calls))
	if c.cut[id] {
		return id
	}
	c.cut[id] = true
	number := func(row []string, column string) float64 {
		x, _ := strconv.ParseFloat(c.shapes.Cell(row, column), 64)
		return x
	}
	points := slices.DeleteFunc(slices.Clone(c.shapes.Rows), func(row []string) bool { return row[0] != like.Shape })
	slices.SortStableFunc(points, func(a, b []string) int {
		return cmp.Compare(number(a, "shape_pt_sequence"), number(b, "shape_pt_sequence"))
	})
	path := make([]gtfs.Stop, len(points))
	for i, row := range points {
		path[i] = gtfs.Stop{Lat: number(row, "shape_pt_lat"), Lon: number(row, "shape_pt_lon")}
	}
	if places := project(like.Calls, path); places != nil {
		for _, row := range points[places[like.offset] : places[like.offset+len(like.calls)-1]+1] {
			c.shapes.Rows = append(c.shapes.Rows, append([]string{id}, row[1:]...))
		}
	}
	return id
}

// project returns for each call a point of the path, in order, with the least sum of distances. It returns nil if there is no path.
func project(calls []gtfs.Call, path []gtfs.Stop) []int {
	if len(path) == 0 {
		return nil
	}
	// best[i][k] is the point for call i, if it may lie no later than k.
	best, sums := make([][]int, len(calls)), make([]float64, len(path))
	for i, call := range calls {
		best[i] = make([]int, len(path))
		for k := range path {
			best[i][k] = k
			sums[k] += metres(call.Stop, &path[k])
			if k > 0 && sums[k-1] < sums[k] {
				best[i][k], sums[k] = best[i][k-1], sums[k-1]
			}
		}
	}
	places, latest := make([]int, len(calls)), len(path)-1
	for i := range slices.Backward(calls) {
		places[i] = best[i][latest]
		latest = places[i]
	}
	return places
}
