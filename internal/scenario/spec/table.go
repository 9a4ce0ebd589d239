package spec

import (
	"io/fs"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
)

const maxRows = 1_000_000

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
type Tables struct {
	Files, Warnings []string
	from            fs.FS
}

// read opens a table for use, and keeps its name and warnings.
func (t *Tables) read(path yamldoc.At[yamldoc.Path], use func(*table.File) error) error {
	file, err := table.OpenFS(t.from, string(path.Value))
	if err != nil {
		return path.Errorf("cannot read the table %w", err)
	}
	err = use(file)
	t.Files = append(t.Files, file.Name)
	t.Warnings = append(t.Warnings, file.Warnings...)
	return err
}

// load reads the file, if there is one.
func (r *Rows[T]) load(tables *Tables) error {
	if !r.file.Given() {
		return nil
	}
	return tables.read(r.file, func(file *table.File) (err error) {
		r.List, err = readTable[T](file)
		return err
	})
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
	columns, readers := columnsOf[T]()
	rows, err := file.Rows(table.Layout{Columns: columns, MaxRows: maxRows})
	if err != nil {
		return nil, err
	}
	if err := checkHeader(file, rows, columns); err != nil {
		return nil, err
	}
	for rows.Next() {
		var item T
		node := mapping(rows, columns, readers)
		if rows.Err() == nil {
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

// cellReader returns a cell as YAML would spell it.
type cellReader func(rows *table.Rows, column int) string

func readNumber(rows *table.Rows, column int) string { return table.Number(rows.Float(column)) }
func readBool(rows *table.Rows, column int) string   { return strconv.FormatBool(rows.Bool(column)) }

func columnsOf[T any]() (columns []table.Column, readers []cellReader) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		key, options, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		if key == "" || key == "-" {
			continue
		}
		column := table.Column{Name: key, Optional: options != "required", Minutes: strings.HasPrefix(key, "run"), Degrees: key == "lat" || key == "lon"}
		read := (*table.Rows).Text
		switch field.Type {
		case reflect.TypeFor[Amount](), reflect.TypeFor[int](), reflect.TypeFor[yamldoc.At[float64]]():
			column.Number, read = true, readNumber
		case reflect.TypeFor[bool](), reflect.TypeFor[yamldoc.At[bool]]():
			read = readBool
		case reflect.TypeFor[Time](), reflect.TypeFor[Range]():
			read = (*table.Rows).Time
		}
		columns, readers = append(columns, column), append(readers, read)
	}
	return columns, readers
}

var otherUnit = regexp.MustCompile(`(?i)[(\[]\s*(s|secs?|seconds|h|hours)\s*[)\]]`)

// checkHeader refuses what would be misread or lost. Most columns are optional, so their order says nothing.
func checkHeader(file *table.File, rows *table.Rows, columns []table.Column) error {
	if !rows.Named() {
		var known []string
		for _, column := range columns {
			known = append(known, column.Name)
		}
		return file.Errorf(0, "the table needs a header, with columns out of %s", strings.Join(known, ", "))
	}
	_, header := rows.Unknown()
	for i := range columns {
		if otherUnit.MatchString(rows.Heading(i)) {
			return file.Errorf(header.Line, "column %q: a bare number is minutes, so put the unit in each cell, as in 90s", rows.Heading(i))
		}
	}
	return rows.SkipOwnColumns()
}

// mapping returns the current row's cells that are not empty.
func mapping(rows *table.Rows, columns []table.Column, readers []cellReader) *yamldoc.Node {
	source := rows.Source()
	node := &yamldoc.Node{Kind: yamldoc.Mapping, Source: source}
	for i, column := range columns {
		if rows.Empty(i) && column.Optional {
			continue
		}
		text := readers[i](rows, i)
		node.Entries = append(node.Entries, yamldoc.Entry{Key: column.Name, Source: source, Value: &yamldoc.Node{Kind: yamldoc.Scalar, Text: text, Source: source}})
	}
	return node
}
