package yamldoc

import (
	"encoding"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"heur/tension"
)

// Unmarshaler is a type that decodes itself. An error that is no [Error] gets the node's place.
type Unmarshaler interface {
	UnmarshalNode(*Node) error
}

// Decode fills what into points to: a string, bool, integer, float, pointer,
// slice, struct, [Unmarshaler] or [encoding.TextUnmarshaler].
//
// A struct refuses keys that it does not know. A field whose key is absent or
// null keeps its value. Embedded structs are inlined, and a field of type
// [tension.Source] gets the struct's place. Other fields take part by their tags:
//
//	yaml:"key"           the field's key
//	yaml:"key,required"  the key must be there
//	yaml:"key,short"     a scalar or list in the struct's place is this field's value
//	enum:"a,b"           the values allowed
//	doc:"text"           the description in the [Schema]
func (n *Node) Decode(into any) error {
	return decode(n, reflect.ValueOf(into).Elem())
}

func decode(n *Node, into reflect.Value) error {
	switch custom := into.Addr().Interface().(type) {
	case Unmarshaler:
		return n.place(custom.UnmarshalNode(n))
	case encoding.TextUnmarshaler:
		if n.Kind != Scalar {
			return n.mismatch("a single value")
		}
		return n.place(custom.UnmarshalText([]byte(n.Text)))
	}
	switch into.Kind() {
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		return decode(n, into.Elem())
	case reflect.Struct:
		return decodeStruct(n, into)
	case reflect.Slice:
		return decodeSlice(n, into)
	}
	return decodeScalar(n, into)
}

// place gives err the node's place, unless it has one.
func (n *Node) place(err error) error {
	if _, placed := errors.AsType[*Error](err); placed || err == nil {
		return err
	}
	return &Error{n.Source, err}
}

// decodeOptional reads a name without a value as a struct without keys, or as zero.
func decodeOptional(entry Entry, into reflect.Value) error {
	switch {
	case entry.Value.Kind != Null:
		return decode(entry.Value, into)
	case into.Kind() == reflect.Struct && len(fieldsOf(into.Type())) > 0:
		return decodeStruct(&Node{Kind: Mapping, Source: entry.Source}, into)
	}
	return nil
}

func decodeScalar(n *Node, into reflect.Value) error {
	switch {
	case into.Kind() == reflect.String:
		if n.Kind != Scalar {
			return n.mismatch("a name or text")
		}
		into.SetString(n.Text)
	case into.Kind() == reflect.Bool:
		value, ok := map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}[strings.ToLower(n.Text)]
		if !ok {
			return n.mismatch("true or false")
		}
		into.SetBool(value)
	case into.CanInt():
		value, err := strconv.ParseInt(n.Text, 10, into.Type().Bits())
		if err != nil {
			return n.mismatch("a whole number")
		}
		into.SetInt(value)
	default:
		value, err := strconv.ParseFloat(n.Text, into.Type().Bits())
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return n.mismatch("a number")
		}
		into.SetFloat(value)
	}
	return nil
}

func decodeSlice(n *Node, into reflect.Value) error {
	if n.Kind != Sequence {
		return n.mismatch("a list")
	}
	into.Set(reflect.MakeSlice(into.Type(), len(n.Items), len(n.Items)))
	for i, item := range n.Items {
		if err := decode(item, into.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func decodeStruct(n *Node, into reflect.Value) error {
	fields := fieldsOf(into.Type())
	if n.Kind != Mapping {
		short := slices.IndexFunc(fields, func(f field) bool { return f.short })
		if short < 0 || n.Kind == Null {
			return n.mismatch(`keys with values, as in "key: value"`)
		}
		n = &Node{Kind: Mapping, Source: n.Source, Entries: []Entry{{Key: fields[short].key, Source: n.Source, Value: n}}}
	}
	if err := n.refuseRepeats(); err != nil {
		return err
	}
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.key
	}
	for _, entry := range n.Entries {
		if !slices.Contains(keys, entry.Key) {
			return Errorf(entry.Source, "unknown key %q%s", entry.Key, Suggest(entry.Key, keys))
		}
	}
	for _, f := range fields {
		if err := f.decode(n, into.FieldByIndex(f.Index)); err != nil {
			return err
		}
	}
	for _, f := range reflect.VisibleFields(into.Type()) {
		if f.IsExported() && f.Type == reflect.TypeFor[tension.Source]() {
			into.FieldByIndex(f.Index).Set(reflect.ValueOf(n.Source))
		}
	}
	return nil
}

// field is a struct's field that has a key.
type field struct {
	reflect.StructField
	key             string
	required, short bool
	enum            []string
}

// knownFields spares each row of a table the reading of its type's tags.
var knownFields sync.Map

func fieldsOf(t reflect.Type) []field {
	if known, found := knownFields.Load(t); found {
		return known.([]field)
	}
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		words := strings.Split(f.Tag.Get("yaml"), ",")
		if words[0] == "" || words[0] == "-" {
			continue
		}
		fields = append(fields, field{
			StructField: f,
			key:         words[0],
			required:    slices.Contains(words[1:], "required"),
			short:       slices.Contains(words[1:], "short"),
			enum:        strings.FieldsFunc(f.Tag.Get("enum"), func(r rune) bool { return r == ',' }),
		})
	}
	knownFields.Store(t, fields)
	return fields
}

func (f field) decode(parent *Node, into reflect.Value) error {
	value := parent.Get(f.key)
	switch {
	case value == nil && f.required:
		return parent.Errorf("the key %q is missing", f.key)
	case value == nil:
		return nil
	case len(f.enum) > 0 && value.Kind == Scalar && !slices.Contains(f.enum, value.Text):
		return value.Errorf("%s cannot be %q%s", f.key, value.Text, Suggest(value.Text, f.enum))
	}
	return decode(value, into)
}
