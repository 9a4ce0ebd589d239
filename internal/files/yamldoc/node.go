// Package yamldoc reads scenario files. [LoadFS] turns a file, the files that it
// extends and some overrides into one tree in which each node knows its file and
// line. [Node.Decode] fills structs from the tree, strictly, and [Schema]
// describes the same structs to editors.
package yamldoc

import (
	"fmt"
	"path/filepath"
	"slices"

	"heur/tension"
)

// Kind is the shape of a [Node].
type Kind int

// The shapes of YAML values.
const (
	Null Kind = iota
	Scalar
	Sequence
	Mapping
)

// Node is a YAML value. Scalars stay text until they are decoded, so a station
// may be called "No" or "010". Nodes are shared between trees: do not change them.
type Node struct {
	Kind    Kind
	Text    string // a scalar's value, or how a null was spelt
	Items   []*Node
	Entries []Entry
	// Source is where the value was written. For an override, File is its text.
	Source tension.Source

	folder string // what file names in the value are relative to
}

// Entry is a key of a mapping, with its value.
type Entry struct {
	Key    string
	Source tension.Source
	Value  *Node

	// unmatched says that the key was meant to change or remove an entry and met
	// none. That is fine for an optional setting, and a mistake for a name.
	unmatched bool
}

// Get returns the value of a mapping's key, or nil if it has none or a null.
func (n *Node) Get(key string) *Node {
	if i := n.index(key); i >= 0 && n.Entries[i].Value.Kind != Null {
		return n.Entries[i].Value
	}
	return nil
}

// Path returns a scalar as a file name. A relative one starts at the file that wrote it.
func (n *Node) Path() string {
	name := filepath.FromSlash(n.Text)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(n.folder, name)
}

// Errorf returns an [Error] at the node.
func (n *Node) Errorf(format string, args ...any) error {
	return Errorf(n.Source, format, args...)
}

func (n *Node) index(key string) int {
	return slices.IndexFunc(n.Entries, func(e Entry) bool { return e.Key == key })
}

// keys returns the keys that a file has written.
func (n *Node) keys() []string {
	var keys []string
	for _, entry := range n.Entries {
		if !entry.unmatched {
			keys = append(keys, entry.Key)
		}
	}
	return keys
}

// clone returns a copy whose items and entries may be replaced.
func (n *Node) clone() *Node {
	c := *n
	c.Items, c.Entries = slices.Clone(n.Items), slices.Clone(n.Entries)
	return &c
}

// mismatch returns the error for a node that is not what was wanted.
func (n *Node) mismatch(wanted string) error {
	found := [...]string{Null: "nothing", Scalar: fmt.Sprintf("%.60q", n.Text), Sequence: "a list", Mapping: "keys with values"}
	return n.Errorf("expected %s, found %s", wanted, found[n.Kind])
}

// Error is a fault at a place in a file.
type Error struct {
	Source tension.Source
	Err    error
}

// Errorf returns an [Error] at source.
func Errorf(source tension.Source, format string, args ...any) error {
	return &Error{source, fmt.Errorf(format, args...)}
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %v", e.Source, e.Err) }
func (e *Error) Unwrap() error { return e.Err }
