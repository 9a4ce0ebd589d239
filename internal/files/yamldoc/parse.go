package yamldoc

import (
	"errors"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"heur/tension"
)

// The limits of one file.
const (
	maxBytes = 1 << 20
	maxDepth = 32
	maxKeys  = 20_000
	maxNodes = 500_000 // with aliases expanded
)

// converter turns the parser's tree into nodes.
type converter struct {
	file     string
	folder   string
	numbered bool // whether sources have lines
	anchors  map[string]ast.Node
	nodes    int
}

// parse reads one YAML document.
func (c *converter) parse(text string) (root *Node, err error) {
	defer func() {
		if recover() != nil { // the parser trips over some malformed input
			root, err = nil, Errorf(c.source(nil), "this is not valid YAML")
		}
	}()
	tokens := lexer.Tokenize(text)
	if err := c.checkSize(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, Errorf(c.source(syntax.GetToken()), "not valid YAML: %.200s", syntax.GetMessage())
	} else if err != nil {
		return nil, Errorf(c.source(nil), "not valid YAML: %w", err)
	}
	var body ast.Node
	for _, document := range file.Docs {
		if document.Body == nil || document.Body.Type() == ast.DirectiveType {
			continue
		}
		if body != nil {
			return nil, Errorf(c.source(document.Body.GetToken()), "a second YAML document starts here; a file holds one")
		}
		body = document.Body
	}
	if body == nil {
		return &Node{Source: c.source(nil)}, nil
	}
	c.anchors = map[string]ast.Node{}
	return c.convert(body, 0)
}

// checkSize refuses what would keep the parser busy for long: its cost is quadratic
// in a mapping's keys, and in the depth of brackets or of a row of dashes.
func (c *converter) checkSize(tokens token.Tokens) error {
	keys, brackets, dashes, line := 0, 0, 0, 0
	for _, t := range tokens {
		if t.Position.Line != line {
			dashes, line = 0, t.Position.Line
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType, token.MappingKeyType:
			dashes++
		case token.MappingValueType:
			keys++
		}
		if brackets+dashes > maxDepth {
			return c.depthError(t)
		}
		if keys > maxKeys {
			return Errorf(c.source(t), "the file has more than %d keys; move long tables to CSV files", maxKeys)
		}
	}
	return nil
}

func (c *converter) convert(from ast.Node, depth int) (*Node, error) {
	if depth > maxDepth {
		return nil, c.depthError(from.GetToken())
	}
	node := &Node{Source: c.source(from.GetToken()), folder: c.folder}
	if c.nodes++; c.nodes > maxNodes {
		return nil, node.Errorf("the file has more than %d values once its aliases are expanded", maxNodes)
	}
	switch from := from.(type) {
	case *ast.AnchorNode:
		c.anchors[from.Name.GetToken().Value] = from.Value
		return c.convert(from.Value, depth)
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if c.anchors[name] == nil {
			return nil, node.Errorf("no anchor &%s comes before this alias; put text that starts with * in quotes", name)
		}
		return c.convert(c.anchors[name], depth+1)
	case *ast.TagNode:
		return nil, node.Errorf("tags such as %s are not supported; put text that starts with ! in quotes", from.Start.Value)
	case *ast.MappingNode:
		return node, c.fillMapping(node, from, depth+1)
	case *ast.SequenceNode:
		node.Kind = Sequence
		for _, value := range from.Values {
			item, err := c.convert(value, depth+1)
			if err != nil {
				return nil, err
			}
			node.Items = append(node.Items, item)
		}
	case *ast.NullNode:
		if from.Token.Type != token.ImplicitNullType {
			node.Text = from.Token.Value
		}
	case *ast.LiteralNode:
		node.Kind, node.Text = Scalar, from.Value.Value
	case ast.ScalarNode:
		node.Kind, node.Text = Scalar, from.GetToken().Value
	default:
		return nil, node.Errorf("this kind of YAML value is not supported")
	}
	return node, nil
}

func (c *converter) fillMapping(node *Node, from *ast.MappingNode, depth int) error {
	node.Kind = Mapping
	seen := map[string]tension.Source{}
	var merged []*Node
	for _, pair := range from.Values {
		key, err := c.convert(pair.Key, depth)
		if err != nil {
			return err
		}
		if key.Text == "" {
			return key.mismatch("a name as the key")
		}
		if first, repeated := seen[key.Text]; repeated && pair.Key.IsMergeKey() {
			return repeatError(key.Text, key.Source, first)
		}
		seen[key.Text] = key.Source
		value, err := c.convert(pair.Value, depth)
		switch {
		case err != nil:
			return err
		case !pair.Key.IsMergeKey():
			node.Entries = append(node.Entries, Entry{Key: key.Text, Source: key.Source, Value: value})
		case value.Kind == Sequence:
			merged = value.Items
		default:
			merged = []*Node{value}
		}
	}
	for _, other := range merged {
		if other.Kind != Mapping {
			return other.mismatch("keys with values after <<")
		}
		for _, entry := range other.Entries {
			if _, taken := seen[entry.Key]; !taken {
				node.Entries = append(node.Entries, entry)
			}
		}
		for _, entry := range other.Entries {
			seen[entry.Key] = entry.Source
		}
	}
	return nil
}

func (c *converter) source(t *token.Token) tension.Source {
	if t == nil || !c.numbered {
		return tension.Source{File: c.file}
	}
	return tension.Source{File: c.file, Line: t.Position.Line}
}

func (c *converter) depthError(t *token.Token) error {
	return Errorf(c.source(t), "values are nested more than %d deep", maxDepth)
}
