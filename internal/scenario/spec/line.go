package spec

import (
	"regexp"
	"slices"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/yamldoc"
)

// Service holds what a line can take from the defaults.
type Service struct {
	Trains     yamldoc.At[int]    `yaml:"trains" doc:"Trains in each period and direction. 1 if not given."`
	Every      yamldoc.List[Time] `yaml:"every" doc:"The time between two trains, in the place of trains; or a list of gaps that repeat, such as [20, 40]."`
	Tolerance  Time               `yaml:"tolerance" doc:"How far the time between two trains may be from what trains or every make it."`
	Dwell      Range              `yaml:"dwell" doc:"The stopping time at each station on the way. 0 if not given."`
	Passengers Amount             `yaml:"passengers" doc:"Passengers on board in each period and direction. 1 if not given."`
	Turnaround Range              `yaml:"turnaround" doc:"The time at each terminus. A single time is a minimum."`
	Buffer     Time               `yaml:"buffer" doc:"Added to the least turnaround time."`
	Flexible   yamldoc.At[bool]   `yaml:"flexible" doc:"false keeps each train in a circulation of its own. Otherwise a vehicle takes the departure that suits."`
	Mode       Name               `yaml:"mode" doc:"The kind of vehicle: bus, tram, metro, rail, ferry and so on."`
}

// Line is a sequence of calls that trains make, and the way back.
type Line struct {
	Stops     Stops  `yaml:"stops,required" doc:"The stations in order, each with the running time to it; or a table. A ring ends where it starts."`
	StopsBack Stops  `yaml:"stops_back" doc:"The stations of the way back, in running order, if it is not the way out in reverse."`
	Between   []Name `yaml:"between" doc:"Cuts the line back to the part between these two of its stations."`
	Service
	EveryBack yamldoc.List[Time] `yaml:"every_back" doc:"The gaps between the trains on the way back, if they differ."`
	OneWay    bool               `yaml:"one_way" doc:"The line has no way back. Its vehicles count if it is a ring, or if turnarounds close their circulation."`
	External  bool               `yaml:"external" doc:"Another operator's line: its vehicles are not counted, and the scenario's symmetry does not apply."`
	Symmetry  Symmetry           `yaml:"symmetry" doc:"false to free this line of the scenario's symmetry, or an axis of its own."`
	Route     string             `yaml:"route" doc:"The name that passengers know, which branches and short turns share. The line's own if not given."`
	Colour    Colour             `yaml:"colour" doc:"The line's colour, as six hexadecimal digits, such as e30613."`
	ID        string             `yaml:"id" doc:"The id of its route or train in the source."`
}

// Stop is a call of a line, with the section that leads to it. The keys that end
// in "back" are for the way back, unless the line lists that itself.
type Stop struct {
	Run          Range            `yaml:"run,short" doc:"The running time from the station before."`
	RunBack      Range            `yaml:"run_back" doc:"The running time to the station before, if it differs."`
	Passengers   Amount           `yaml:"passengers" doc:"Passengers on board between the station before and this one."`
	Dwell        Range            `yaml:"dwell" doc:"The stopping time."`
	DwellBack    Range            `yaml:"dwell_back" doc:"The stopping time on the way back, if it differs."`
	Through      Amount           `yaml:"through" doc:"Passengers who stay on board here. If not given, those of the emptier section beside it."`
	Turnaround   Range            `yaml:"turnaround" doc:"The turnaround time, at a terminus."`
	Pass         bool             `yaml:"pass" doc:"Nobody gets on or off here: a junction, a passing loop, a station that is skipped."`
	Board        yamldoc.At[bool] `yaml:"board" doc:"false if passengers may only get off here."`
	BoardBack    yamldoc.At[bool] `yaml:"board_back" doc:"The same for the way back, if it differs."`
	Alight       yamldoc.At[bool] `yaml:"alight" doc:"false if passengers may only get on here."`
	AlightBack   yamldoc.At[bool] `yaml:"alight_back" doc:"The same for the way back, if it differs."`
	Platform     Name             `yaml:"platform" doc:"The platform, which holds one train at a time."`
	PlatformBack Name             `yaml:"platform_back" doc:"The platform on the way back, if it differs."`
	Asymmetric   Side             `yaml:"asymmetric" enum:"before,after,both" doc:"Frees this station's times of symmetry: those of the section before it, after it, or both."`
	Optional     bool             `yaml:"optional" doc:"The solver chooses between passing and losing the dwell time."`
	Price        Amount           `yaml:"price" doc:"The price for each train that makes the optional stop."`
	ID           string           `yaml:"id" doc:"The id of this stop or platform in the source."`
}

// Side is a side of a stop, seen on the way out.
type Side string

// The sides of a stop.
const (
	Before Side = "before"
	After  Side = "after"
	Both   Side = "both"
)

// Stops are the calls of one direction: a mapping by station, a list, or a table in a file of its own.
type Stops struct {
	List yamldoc.Series[Stop]
	rows Rows[stopRow]
}

// stopRow is a row of a table of stops.
type stopRow struct {
	Station Name `yaml:"station,required" doc:"The station."`
	Stop
}

// Given reports whether the line has these stops.
func (s Stops) Given() bool { return s.List != nil }

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (s *Stops) UnmarshalNode(n *yamldoc.Node) error {
	switch n.Kind {
	case yamldoc.Scalar:
		return n.Decode(&s.rows)
	case yamldoc.Sequence:
		s.List = yamldoc.Series[Stop]{}
		for _, item := range n.Items {
			if err := s.addItem(item); err != nil {
				return err
			}
		}
		return nil
	}
	return n.Decode(&s.List)
}

// addItem reads "A", "A: 12" or "{station: A, run: 12}".
func (s *Stops) addItem(item *yamldoc.Node) error {
	if item.Kind == yamldoc.Mapping && item.Get("station") == nil {
		if len(item.Entries) != 1 {
			return item.Errorf(`write one stop for each item, as in "- B: 12" or "- {station: B, run: 12}"`)
		}
		var one yamldoc.Series[Stop]
		err := item.Decode(&one)
		s.List = append(s.List, one...)
		return err
	}
	var row stopRow
	var err error
	if item.Kind == yamldoc.Scalar {
		err = item.Decode(&row.Station)
	} else {
		err = item.Decode(&row)
	}
	s.addRow(row)
	return err
}

func (s *Stops) addRow(row stopRow) {
	s.List = append(s.List, yamldoc.Named[Stop]{Name: row.Station.Value, Source: row.Station.Source, Value: row.Stop})
}

// JSONSchema implements [yamldoc.Describer].
func (Stops) JSONSchema() *jsonschema.Schema {
	item := &jsonschema.Schema{Types: []string{"string", "number", "object"}}
	return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{
		yamldoc.SchemaOf[yamldoc.Series[Stop]](), {Type: "array", Items: item}, {Type: "string"},
	}}
}

func (s *Stops) load(tables *Tables) error {
	if err := s.rows.load(tables); err != nil {
		return err
	}
	s.List = slices.Grow(s.List, len(s.rows.List))
	for _, row := range s.rows.List {
		if err := refuseTotal(row.Station); err != nil {
			return err
		}
		s.addRow(row)
	}
	s.rows.List = nil
	return nil
}

// Colour is "#rrggbb", or empty.
type Colour string

var hexColour = regexp.MustCompile(`^#?([0-9a-fA-F]{6})$`)

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (c *Colour) UnmarshalNode(n *yamldoc.Node) error {
	digits := hexColour.FindStringSubmatch(n.Text)
	if digits == nil {
		return n.Errorf(`expected a colour as six hexadecimal digits, such as e30613 or "#e30613"`)
	}
	*c = Colour("#" + digits[1])
	return nil
}

// JSONSchema implements [yamldoc.Describer].
func (Colour) JSONSchema() *jsonschema.Schema { return yamldoc.SchemaOf[string]() }

// Symmetry is false, true, an axis, or an axis with the time after which it repeats.
type Symmetry struct {
	On yamldoc.At[bool]
	Mirror
}

// Mirror is the long form of [Symmetry].
type Mirror struct {
	Axis  Time `yaml:"axis" doc:"The time about which the timetable is symmetric. 0 if not given, or for a line the scenario's."`
	Every Time `yaml:"every" doc:"The axis may be that of any such part of the period, such as 60 for either hour of two. The period if not given."`
}

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (s *Symmetry) UnmarshalNode(n *yamldoc.Node) error {
	if n.Kind == yamldoc.Scalar && n.Decode(&s.Axis) != nil {
		s.Axis = Time{}
		if n.Decode(&s.On) != nil {
			return n.Errorf("expected true, false, or the time of the axis, such as 58:30")
		}
		return nil
	}
	s.On = yamldoc.At[bool]{Value: true, Source: n.Source}
	if n.Kind == yamldoc.Scalar {
		return nil
	}
	return n.Decode(&s.Mirror)
}

// JSONSchema implements [yamldoc.Describer].
func (Symmetry) JSONSchema() *jsonschema.Schema {
	return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{{Types: []string{"boolean", "string", "number"}}, yamldoc.SchemaOf[Mirror]()}}
}
