package spec

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
)

const maxRows = 200_000

// Rows is a list that is written in place, or as a table in a file of its own.
type Rows[T any] struct {
	List []T
	file yamldoc.At[yamldoc.Path]
}

// Given reports whether the scenario has the list, even an empty one.
func (r Rows[T]) Given() bool { return r.List != nil || r.file.Given() }

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (r *Rows[T]) UnmarshalNode(n *yamldoc.Node) error {
	if n.Kind == yamldoc.Scalar {
		return n.Decode(&r.file)
	}
	return n.Decode(&r.List)
}

// JSONSchema implements [yamldoc.Describer].
func (Rows[T]) JSONSchema() *jsonschema.Schema { return orFile(yamldoc.SchemaOf[[]T]()) }

func orFile(inPlace *jsonschema.Schema) *jsonschema.Schema {
	return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{inPlace, {Type: "string"}}}
}

// Tables tells of the files that a scenario's lists were read from.
type Tables struct{ Files, Warnings []string }

// load reads the file, if there is one.
func (r *Rows[T]) load(tables *Tables) error {
	if !r.file.Given() {
		return nil
	}
	file, err := table.Open(string(r.file.Value))
	if err != nil {
		return r.file.Errorf("cannot read the table %w", err)
	}
	r.List, err = readTable[T](file)
	tables.Files, tables.Warnings = append(tables.Files, file.Name), append(tables.Warnings, file.Warnings...)
	return err
}

// HasCalls reports whether the file is a table of arrivals and departures, by its header.
func HasCalls(file *table.File) bool {
	return slices.ContainsFunc(file.Top(), func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells, table.Column{Name: "line"}.Matches) && slices.ContainsFunc(row.Cells, table.Column{Name: "station"}.Matches)
	})
}

// ReadCalls reads a table of arrivals and departures.
func ReadCalls(file *table.File) ([]Call, error) { return readTable[Call](file) }

// readTable takes T's keys for the columns, and decodes each row like a mapping.
func readTable[T any](file *table.File) (list []T, err error) {
	columns := columnsOf[T]()
	rows, err := file.Rows(table.Layout{Columns: append(slices.Clone(columns), remarks), MaxRows: maxRows})
	if err != nil {
		return nil, err
	}
	if err := checkHeader(file, rows, columns); err != nil {
		return nil, err
	}
	for rows.Next() {
		var item T
		if node := mapping(rows, columns); rows.Err() == nil {
			if err := node.Decode(&item); err != nil {
				return nil, err
			}
		}
		list = append(list, item)
	}
	if list == nil && rows.Err() == nil {
		return nil, file.Errorf(0, "the table has no rows")
	}
	return list, rows.Err()
}

// remarks is a column that any table may have, for its author's own use.
var remarks = table.Column{Name: "note", Aliases: []string{"notes", "comment", "comments", "remark", "remarks"}, Optional: true}

func columnsOf[T any]() []table.Column {
	var columns []table.Column
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		if key, options, _ := strings.Cut(field.Tag.Get("yaml"), ","); key != "" {
			columns = append(columns, table.Column{Name: key, Optional: options != "required", Number: field.Type == reflect.TypeFor[Amount]() || field.Type.Kind() == reflect.Int})
		}
	}
	return columns
}

var otherUnit = regexp.MustCompile(`(?i)[(\[]\s*(s|secs?|seconds|h|hours)\s*[)\]]`)

// checkHeader refuses what would be misread or lost. Most columns are optional, so their order says nothing.
func checkHeader(file *table.File, rows *table.Rows, columns []table.Column) error {
	var known []string
	for _, column := range append(slices.Clone(columns), remarks) {
		known = append(known, column.Name)
	}
	unknown, header := rows.Unknown()
	switch {
	case !rows.Named():
		return file.Errorf(0, "the table needs a header, with columns out of %s", strings.Join(known, ", "))
	case unknown != nil:
		return file.Errorf(header.Line, "unknown column %q%s", unknown[0], yamldoc.Suggest(unknown[0], known))
	}
	for i := range columns {
		if otherUnit.MatchString(rows.Heading(i)) {
			return file.Errorf(header.Line, "column %q: a bare number is minutes, so put the unit in each cell, as in 90s", rows.Heading(i))
		}
	}
	return nil
}

// mapping returns the current row's cells that are not empty.
func mapping(rows *table.Rows, columns []table.Column) *yamldoc.Node {
	source := rows.Source()
	node := &yamldoc.Node{Kind: yamldoc.Mapping, Source: source}
	for i, column := range columns {
		if rows.Empty(i) && column.Optional {
			continue
		}
		text := rows.Text(i)
		if column.Number {
			text = table.Number(rows.Float(i))
		}
		node.Entries = append(node.Entries, yamldoc.Entry{Key: column.Name, Source: source, Value: &yamldoc.Node{Kind: yamldoc.Scalar, Text: text, Source: source}})
	}
	return node
}
