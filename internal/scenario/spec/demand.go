package spec

import (
	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// Demand is the passengers who choose their own routes, and the rules by which they do.
type Demand struct {
	Table   Trips      `yaml:"table,required,short" doc:"A table of origin, destination and passengers; assumed, for a demand from the service and the distances; or equal."`
	Penalty Time       `yaml:"penalty" doc:"Added to a journey for each change. 5 if not given."`
	Seated  Time       `yaml:"seated" doc:"The longest turnaround through which passengers stay on board. 10 if not given."`
	Walk    Amount     `yaml:"walk" doc:"How far passengers walk between stations, in metres in a straight line. 250 if not given."`
	Speed   Amount     `yaml:"speed" doc:"Their speed, in metres a second. 1 if not given."`
	Walks   Rows[Walk] `yaml:"walks" doc:"Further walks, as a list or a table."`
	Source  tension.Source
}

// Trips are listed, or follow from a rule.
type Trips struct {
	Rows[Trip]
	Assumed, Equal bool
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
	return n.Decode(&t.Rows)
}

// JSONSchema implements [yamldoc.Describer].
func (Trips) JSONSchema() *jsonschema.Schema { return yamldoc.SchemaOf[Rows[Trip]]() }

func (d *Demand) load(tables *Tables) error {
	if err := d.Table.load(tables); err != nil {
		return err
	}
	return d.Walks.load(tables)
}
