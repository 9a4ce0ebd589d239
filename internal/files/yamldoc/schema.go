package yamldoc

import (
	"encoding"
	"encoding/json"
	"reflect"

	"github.com/google/jsonschema-go/jsonschema"
)

// Describer is a type that states its own JSON Schema, as most [Unmarshaler]s must.
type Describer interface {
	JSONSchema() *jsonschema.Schema
}

// Schema returns the JSON Schema file for documents that have one of the given
// forms, each from [SchemaOf] for a struct. It adds the key "extends".
func Schema(title string, forms ...*jsonschema.Schema) ([]byte, error) {
	for _, form := range forms {
		form.Properties["extends"] = &jsonschema.Schema{
			Type:        "string",
			Description: "The scenario, a folder or a file, from which this one takes all that it does not state.",
		}
	}
	root := &jsonschema.Schema{AnyOf: forms}
	if len(forms) == 1 {
		root = forms[0]
	}
	root.Schema, root.Title = "http://json-schema.org/draft-07/schema#", title
	text, err := json.MarshalIndent(root, "", "  ")
	return append(text, '\n'), err
}

// SchemaOf describes what [Node.Decode] accepts for T, which must not contain
// itself. No key is required and each may be null, because a file that extends
// another states only a part.
func SchemaOf[T any]() *jsonschema.Schema { return describe(reflect.TypeFor[T]()) }

func describe(t reflect.Type) *jsonschema.Schema {
	text := &jsonschema.Schema{Types: []string{"string", "number"}}
	switch custom := reflect.New(t).Interface().(type) {
	case Describer:
		return custom.JSONSchema()
	case encoding.TextUnmarshaler:
		return text
	}
	switch t.Kind() {
	case reflect.Pointer:
		return describe(t.Elem())
	case reflect.Struct:
		return describeStruct(t)
	case reflect.Slice:
		return &jsonschema.Schema{Type: "array", Items: describe(t.Elem())}
	case reflect.String:
		return text
	case reflect.Bool:
		return &jsonschema.Schema{Type: "boolean"}
	case reflect.Float32, reflect.Float64:
		return &jsonschema.Schema{Type: "number"}
	}
	return &jsonschema.Schema{Type: "integer"}
}

func describeStruct(t reflect.Type) *jsonschema.Schema {
	object := &jsonschema.Schema{
		Type:                 "object",
		Properties:           map[string]*jsonschema.Schema{},
		AdditionalProperties: &jsonschema.Schema{Not: &jsonschema.Schema{}},
	}
	whole := object
	for _, f := range fieldsOf(t) {
		property := nullable(f.describe())
		if doc := f.Tag.Get("doc"); doc != "" {
			property.Description = doc
		}
		object.Properties[f.key] = property
		object.PropertyOrder = append(object.PropertyOrder, f.key)
		if f.short {
			whole = &jsonschema.Schema{AnyOf: []*jsonschema.Schema{f.describe(), object}}
		}
	}
	return whole
}

func (f field) describe() *jsonschema.Schema {
	if len(f.enum) == 0 {
		return describe(f.Type)
	}
	schema := &jsonschema.Schema{}
	for _, value := range f.enum {
		schema.Enum = append(schema.Enum, value)
	}
	return schema
}

// nullable makes schema accept null too.
func nullable(schema *jsonschema.Schema) *jsonschema.Schema {
	if schema.Type != "" {
		schema.Type, schema.Types = "", []string{schema.Type}
	}
	if schema.Types != nil {
		schema.Types = append(schema.Types, "null")
	}
	if schema.Enum != nil {
		schema.Enum = append(schema.Enum, nil)
	}
	if schema.AnyOf != nil {
		schema.AnyOf = append(schema.AnyOf, &jsonschema.Schema{Type: "null"})
	}
	return schema
}
