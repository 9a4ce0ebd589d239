package spec

import (
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/yamldoc"
)

// Station holds what a scenario may say of a station besides its name.
type Station struct {
	Lat        yamldoc.At[float64] `yaml:"lat" doc:"The latitude, in degrees."`
	Lon        yamldoc.At[float64] `yaml:"lon" doc:"The longitude, in degrees."`
	X          yamldoc.At[float64] `yaml:"x" doc:"The place in a drawing, from the left, for a map without true distances."`
	Y          yamldoc.At[float64] `yaml:"y" doc:"The place in a drawing, from the top."`
	ID         IDs                 `yaml:"id" doc:"The ids by which the source or a demand table names the station, with | between them."`
	Departures Amount              `yaml:"departures" doc:"Its weight as an origin in an assumed demand. Its departures in a period if not given."`
	Arrivals   Amount              `yaml:"arrivals" doc:"Its weight as a destination in an assumed demand. Its arrivals in a period if not given."`
}

// IDs are a list of texts, or one text with | between them.
type IDs []string

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (ids *IDs) UnmarshalNode(n *yamldoc.Node) error {
	if n.Kind != yamldoc.Scalar {
		return n.Decode((*[]string)(ids))
	}
	*ids = strings.Split(n.Text, "|")
	return nil
}

// JSONSchema implements [yamldoc.Describer].
func (IDs) JSONSchema() *jsonschema.Schema { return yamldoc.SchemaOf[yamldoc.List[string]]() }

// Stations are a list of names, a mapping by name, or a table in a file of its own.
type Stations struct {
	List yamldoc.OpenMap[Station]
	rows Rows[stationRow]
}

type stationRow struct {
	Name Name `yaml:"station,required"`
	Station
}

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (s *Stations) UnmarshalNode(n *yamldoc.Node) error {
	switch n.Kind {
	case yamldoc.Scalar:
		return n.Decode(&s.rows)
	case yamldoc.Mapping:
		return n.Decode(&s.List)
	}
	var names []Name
	err := n.Decode(&names)
	for _, name := range names {
		s.List = append(s.List, yamldoc.Named[Station]{Name: name.Value, Source: name.Source})
	}
	return err
}

// JSONSchema implements [yamldoc.Describer].
func (Stations) JSONSchema() *jsonschema.Schema {
	return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{
		yamldoc.SchemaOf[[]Name](), yamldoc.SchemaOf[yamldoc.OpenMap[Station]](), {Type: "string"},
	}}
}

func (s *Stations) load(tables *Tables) error {
	if err := s.rows.load(tables); err != nil {
		return err
	}
	seen := map[string]bool{}
	for _, row := range s.rows.List {
		if err := refuseTotal(row.Name); err != nil {
			return err
		}
		if seen[row.Name.Value] {
			return row.Name.Errorf("the station %q is listed twice", row.Name.Value)
		}
		seen[row.Name.Value] = true
		s.List = append(s.List, yamldoc.Named[Station]{Name: row.Name.Value, Source: row.Name.Source, Value: row.Station})
	}
	return nil
}
