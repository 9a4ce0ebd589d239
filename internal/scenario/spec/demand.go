package spec

import (
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/tension"
)

// Demand is the passengers who choose their own routes, and the rules by which they do.
type Demand struct {
	Table   Trips      `yaml:"table,required,short" doc:"A table of origin, destination and passengers; assumed, for a demand from the service and the distances; or equal."`
	Total   Amount     `yaml:"total" doc:"Scales the demand to so many passengers in each period."`
	Penalty Time       `yaml:"penalty" doc:"Added to a journey for each change. 5 if not given."`
	Seated  Time       `yaml:"seated" doc:"The longest turnaround through which passengers stay on board. 10 if not given."`
	Longest Time       `yaml:"longest" doc:"The most that a journey counts, also one without a route. If not given, those without a route are left out."`
	Walk    Amount     `yaml:"walk" doc:"How far passengers walk between stations, in metres in a straight line. 250 if not given."`
	Speed   Amount     `yaml:"speed" doc:"Their speed, in metres a second. 1 if not given."`
	Walks   Rows[Walk] `yaml:"walks" doc:"Further walks, as a list or a table."`
	Source  tension.Source
}

// maxTrips limits the rows of a demand table.
const maxTrips = 10_000_000

// Trips are listed, or follow from a rule.
type Trips struct {
	Assumed, Equal bool
	// Places are the stations as the list spells them, each where it first appears.
	Places []Name
	Flows  []Flow

	rows   Rows[Trip]
	number map[string]int32 // of each place
}

// Flow is a [Trip] between two indices into [Trips.Places].
type Flow struct {
	From, To   int32
	Passengers float64
}

// Trip is a row of a demand table.
type Trip struct {
	Origin      Name   `yaml:"origin,required" doc:"The station where the passengers set out, by name or id."`
	Destination Name   `yaml:"destination,required" doc:"The station that they want to reach."`
	Passengers  Amount `yaml:"passengers,required" doc:"Passengers in each period."`
}

// Walk joins two stations, in both directions.
type Walk struct {
	From Name `yaml:"from,required" doc:"One station."`
	To   Name `yaml:"to,required" doc:"The other."`
	Time Time `yaml:"time,required" doc:"The time that the walk takes."`
}

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (t *Trips) UnmarshalNode(n *yamldoc.Node) error {
	t.Assumed, t.Equal = n.Text == "assumed", n.Text == "equal"
	if t.Assumed || t.Equal {
		return nil
	}
	return n.Decode(&t.rows)
}

// JSONSchema implements [yamldoc.Describer].
func (Trips) JSONSchema() *jsonschema.Schema { return yamldoc.SchemaOf[Rows[Trip]]() }

func (d *Demand) load(tables *Tables) error {
	if err := d.Table.load(tables); err != nil {
		return err
	}
	return d.Walks.load(tables)
}

func (t *Trips) load(tables *Tables) error {
	t.number = map[string]int32{}
	for _, trip := range t.rows.List {
		t.Flows = append(t.Flows, Flow{t.place(trip.Origin), t.place(trip.Destination), trip.Passengers.Value})
	}
	if !t.rows.file.Given() {
		return nil
	}
	return tables.read(t.rows.file, t.read)
}

func (t *Trips) place(name Name) int32 {
	number, known := t.number[name.Value]
	if !known {
		name.Value, number = strings.Clone(name.Value), int32(len(t.Places)) // the file's text is let go
		t.Places, t.number[name.Value] = append(t.Places, name), number
	}
	return number
}

// TripColumns are those of a demand table: origin, destination and passengers.
var TripColumns = []table.Column{
	{Name: "origin", Aliases: []string{"from", "origin id", "from stop id"}},
	{Name: "destination", Aliases: []string{"to", "destination id", "to stop id"}},
	{Name: "passengers", Aliases: []string{"trips", "demand", "customers", "riders"}, Number: true},
}

// read takes the cells as they are, not as nodes: a city's table has millions of rows.
func (t *Trips) read(file *table.File) error {
	const origin, destination, passengers = 0, 1, 2
	rows, err := file.Rows(table.Layout{MaxRows: maxTrips, Columns: TripColumns})
	if err != nil {
		return err
	}
	if err := rows.SkipOwnColumns(); err != nil {
		return err
	}
	t.Flows = make([]Flow, 0, rows.Capacity())
	for rows.Next() {
		from, to := Name{Value: rows.Text(origin), Source: rows.Source()}, Name{Value: rows.Text(destination), Source: rows.Source()}
		flow := Flow{t.place(from), t.place(to), rows.Float(passengers)}
		if flow.Passengers < 0 || flow.Passengers > maxAmount {
			rows.Failf("%g passengers is not between 0 and %.0f", flow.Passengers, maxAmount)
		}
		t.Flows = append(t.Flows, flow)
	}
	if len(t.Flows) == 0 && rows.Err() == nil {
		return file.Errorf(0, "the table has no rows of origin, destination and passengers")
	}
	return rows.Err()
}
