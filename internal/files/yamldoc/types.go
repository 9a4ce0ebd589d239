package yamldoc

import (
	"reflect"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/tension"
)

// At is a value with the place where it was written.
type At[T any] struct {
	Value  T
	Source tension.Source
}

// Given reports whether the document has the value.
func (a At[T]) Given() bool { return a.Source.File != "" }

// Errorf returns an [Error] at the value.
func (a At[T]) Errorf(format string, args ...any) error { return Errorf(a.Source, format, args...) }

// UnmarshalNode implements [Unmarshaler].
func (a *At[T]) UnmarshalNode(n *Node) error {
	a.Source = n.Source
	return n.Decode(&a.Value)
}

// JSONSchema implements [Describer].
func (At[T]) JSONSchema() *jsonschema.Schema { return SchemaOf[T]() }

// Named is an entry of a [Map]. Source is the place of the name.
type Named[T any] struct {
	Name   string
	Source tension.Source
	Value  T
}

// Map is a mapping whose keys are names that the user chose, in the file's
// order. An override cannot add a name, so that a misspelt one is caught.
type Map[T any] []Named[T]

// Names returns the keys.
func (m Map[T]) Names() []string {
	names := make([]string, len(m))
	for i, entry := range m {
		names[i] = entry.Name
	}
	return names
}

// UnmarshalNode implements [Unmarshaler].
func (m *Map[T]) UnmarshalNode(n *Node) error {
	if err := n.refuseUnmatched(); err != nil {
		return err
	}
	return (*OpenMap[T])(m).UnmarshalNode(n)
}

func (n *Node) refuseUnmatched() error {
	for _, entry := range n.Entries {
		if entry.unmatched {
			return Errorf(entry.Source, "there is no %q to change%s", entry.Key, Suggest(entry.Key, n.keys()))
		}
	}
	return nil
}

// JSONSchema implements [Describer].
func (Map[T]) JSONSchema() *jsonschema.Schema { return OpenMap[T]{}.JSONSchema() }

// OpenMap is a [Map] to which overrides may add. It suits keys that refer to
// something else, against which the caller checks them.
type OpenMap[T any] []Named[T]

// UnmarshalNode implements [Unmarshaler].
func (m *OpenMap[T]) UnmarshalNode(n *Node) error {
	if err := n.refuseRepeats(); err != nil {
		return err
	}
	return decodeNamed(n, (*[]Named[T])(m))
}

func decodeNamed[T any](n *Node, m *[]Named[T]) error {
	if n.Kind != Mapping {
		return n.mismatch(`names with values, as in "name: value"`)
	}
	*m = make([]Named[T], len(n.Entries))
	for i, entry := range n.Entries {
		named := &(*m)[i]
		named.Name, named.Source = entry.Key, entry.Source
		if err := decodeOptional(entry, reflect.ValueOf(&named.Value).Elem()); err != nil {
			return err
		}
	}
	return nil
}

// JSONSchema implements [Describer].
func (OpenMap[T]) JSONSchema() *jsonschema.Schema {
	return &jsonschema.Schema{Type: "object", AdditionalProperties: nullable(SchemaOf[T]())}
}

// List is a list whose brackets may be left out if it has one item.
type List[T any] []T

// UnmarshalNode implements [Unmarshaler].
func (l *List[T]) UnmarshalNode(n *Node) error {
	if n.Kind != Sequence {
		n = &Node{Kind: Sequence, Items: []*Node{n}, Source: n.Source}
	}
	return n.Decode((*[]T)(l))
}

// JSONSchema implements [Describer].
func (List[T]) JSONSchema() *jsonschema.Schema {
	return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{SchemaOf[T](), SchemaOf[[]T]()}}
}

// Path is the name of a file or folder, resolved by [Node.Path].
type Path string

// UnmarshalNode implements [Unmarshaler].
func (p *Path) UnmarshalNode(n *Node) error {
	if n.Kind != Scalar || n.Text == "" {
		return n.mismatch("a file name")
	}
	*p = Path(n.Path())
	return nil
}
