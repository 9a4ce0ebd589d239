package yamldoc

import (
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/tension"
)

// Series is a [Map] in which a name may come again, as a station does on a ring.
// Every other type refuses a repeated key.
//
// An override, or a file that extends, changes one of a name's entries as
// "name#2". A mapping that repeats a key states an order, and so replaces the
// one that it would otherwise be merged into.
type Series[T any] []Named[T]

// UnmarshalNode implements [Unmarshaler].
func (s *Series[T]) UnmarshalNode(n *Node) error {
	if err := n.refuseUnmatched(); err != nil {
		return err
	}
	return decodeNamed(n, (*[]Named[T])(s))
}

// JSONSchema implements [Describer].
func (Series[T]) JSONSchema() *jsonschema.Schema { return OpenMap[T]{}.JSONSchema() }

// refuseRepeats returns an error if a mapping has a key twice.
func (n *Node) refuseRepeats() error {
	seen := make(map[string]tension.Source, len(n.Entries))
	for _, entry := range n.Entries {
		if first, repeated := seen[entry.Key]; repeated {
			return repeatError(entry.Key, entry.Source, first)
		}
		seen[entry.Key] = entry.Source
	}
	return nil
}

func repeatError(key string, source, first tension.Source) error {
	return Errorf(source, "the key %q is repeated; it first stands at %s", key, first)
}

// find returns the index of the entry that a change written at source means by key, or -1.
func (n *Node) find(key string, source tension.Source) (int, error) {
	switch places := n.places(key); {
	case len(places) == 1:
		return places[0], nil
	case len(places) > 1:
		return -1, Errorf(source, "%q stands %d times at %s; say which is meant, as in %q", key, len(places), n.Source, key+"#2")
	}
	mark := strings.LastIndexByte(key, '#')
	if mark < 0 {
		return -1, nil
	}
	name := strings.TrimSpace(key[:mark])
	places := n.places(name)
	nth, err := strconv.Atoi(key[mark+1:])
	switch {
	case err != nil || len(places) < 2:
		return -1, nil //nolint:nilerr // just a name with that sign in it
	case nth < 1 || nth > len(places):
		return -1, Errorf(source, "there is no %q: %q stands %d times at %s", key, name, len(places), n.Source)
	}
	return places[nth-1], nil
}

// places returns the indices of the entries with that key.
func (n *Node) places(key string) []int {
	var places []int
	for i, entry := range n.Entries {
		if entry.Key == key {
			places = append(places, i)
		}
	}
	return places
}
