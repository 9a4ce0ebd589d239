package yamldoc

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"heur/tension"
)

// Override sets one value of a document from outside.
//
// Key is a path with dots between its steps. A step is a key, the number of a
// list's item counted from 1, or * for every entry or item. A key with a dot in
// it stands in double quotes, and one that is repeated is numbered: see [Series]. Value is YAML, and merges as in a file that
// extends another: null removes.
type Override struct {
	Key, Value string
}

const stepPattern = `"[^"]+"|[^".=]+`

var (
	stepSyntax     = regexp.MustCompile(stepPattern)
	overrideSyntax = regexp.MustCompile(`(?s)^((?:` + stepPattern + `)(?:\.(?:` + stepPattern + `))*)=(.*\S.*)$`)
)

// ParseOverride reads KEY=VALUE.
func ParseOverride(text string) (Override, error) {
	match := overrideSyntax.FindStringSubmatch(text)
	if match == nil {
		return Override{}, fmt.Errorf("%q is not of the form KEY=VALUE, with dots between the parts of KEY", text)
	}
	return Override{strings.TrimSpace(match[1]), strings.TrimSpace(match[2])}, nil
}

// String returns KEY=VALUE.
func (o Override) String() string { return o.Key + "=" + o.Value }

// With returns a copy of the tree with the overrides applied in order.
func (n *Node) With(overrides ...Override) (_ *Node, err error) {
	for _, override := range overrides {
		if n, err = override.apply(n); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (o Override) apply(root *Node) (*Node, error) {
	if _, err := ParseOverride(o.String()); err != nil {
		return nil, err
	}
	value, err := (&converter{file: o.String()}).parse(o.Value)
	if err != nil {
		return nil, err
	}
	value.Source = tension.Source{File: o.String()}
	if steps := stepSyntax.FindAllString(o.Key, -1); steps[0] != "extends" && steps[0] != "version" {
		return set(root, steps, value)
	}
	return nil, value.Errorf("this key can only be set in the file")
}

// set returns a copy of node with value at the end of the path.
func set(node *Node, path []string, value *Node) (*Node, error) {
	if len(path) == 0 {
		return merge(node, value)
	}
	switch node.Kind {
	case Scalar:
		return nil, value.Errorf("%q is not a part of the single value %q at %s; set that value as a whole", path[0], node.Text, node.Source)
	case Sequence:
		return setItems(node.clone(), path, value)
	case Null:
		node = &Node{Kind: Mapping, Source: value.Source}
	}
	return setEntries(node.clone(), path, value)
}

func setEntries(node *Node, path []string, value *Node) (*Node, error) {
	from, to := 0, len(node.Entries)
	if path[0] != "*" {
		key := strings.Trim(path[0], `"`)
		i, err := node.find(key, value.Source)
		if err != nil {
			return nil, err
		}
		if i < 0 {
			added, err := set(&Node{}, path[1:], value)
			node.Entries = append(node.Entries, Entry{Key: key, Source: value.Source, Value: added, unmatched: true})
			return node, err
		}
		from, to = i, i+1
	}
	if from == to {
		return nil, value.Errorf("* matches nothing here")
	}
	if len(path) == 1 && value.Kind == Null {
		node.Entries = slices.Delete(node.Entries, from, to)
		return node, nil
	}
	for i := from; i < to; i++ {
		changed, err := set(node.Entries[i].Value, path[1:], value)
		if err != nil {
			return nil, err
		}
		node.Entries[i].Value = changed
	}
	return node, nil
}

func setItems(node *Node, path []string, value *Node) (_ *Node, err error) {
	from, to := 0, len(node.Items)
	if path[0] != "*" {
		to, _ = strconv.Atoi(path[0]) // anything else is out of range below
		from = to - 1
	}
	if from < 0 || from >= to || to > len(node.Items) {
		return nil, value.Errorf("%q is not an item of the list at %s, which has %d; give a number from 1, or *", path[0], node.Source, len(node.Items))
	}
	if len(path) == 1 && value.Kind == Null {
		node.Items = slices.Delete(node.Items, from, to)
		return node, nil
	}
	for i := from; i < to; i++ {
		if node.Items[i], err = set(node.Items[i], path[1:], value); err != nil {
			return nil, err
		}
	}
	return node, nil
}
