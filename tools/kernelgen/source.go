package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
)

// Type is a Go type as the package's source spells it.
type Type string

// The types of lanes. Scalars may also be of the other integer types.
const (
	Uint16  Type = "uint16"
	Int32   Type = "int32"
	Int64   Type = "int64"
	Float32 Type = "float32"
	Float64 Type = "float64"
)

var sizes = map[Type]int{
	"bool": 1, "byte": 1, "uint8": 1, "int8": 1, Uint16: 2, "int16": 2,
	"uint32": 4, Int32: 4, Float32: 4, "int": 8, Int64: 8, "uint64": 8, Float64: 8,
}

// target returns what a pointer or a slice points at.
func (t Type) target() (Type, bool) {
	for _, prefix := range []string{"*", "[]"} {
		rest, found := strings.CutPrefix(string(t), prefix)
		if found {
			return Type(rest), true
		}
	}
	return "", false
}

func (t Type) isSlice() bool { return strings.HasPrefix(string(t), "[]") }
func (t Type) signed() bool  { return strings.HasPrefix(string(t), "int") }

// size returns the bytes of a number, a pointer or a slice's base, and 0 for a struct.
func (t Type) size() int {
	_, points := t.target()
	if points {
		return 8
	}
	return sizes[t]
}

// source has the declarations of a package. Only the types of fields are read
// here: their offsets come from the compiler, through go_asm.h.
type source struct {
	name      string
	functions map[string]*ast.FuncType
	fields    map[string]Type // by their names in go_asm.h
}

func readSource(dir string) (*source, error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return nil, err
	}
	s := &source{functions: map[string]*ast.FuncType{}, fields: map[string]Type{}}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		s.name = file.Name.Name
		ast.Inspect(file, s.note)
	}
	return s, nil
}

func (s *source) note(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.FuncDecl:
		s.functions[node.Name.Name] = node.Type
		return false
	case *ast.TypeSpec:
		record, isStruct := node.Type.(*ast.StructType)
		if isStruct {
			for _, v := range variables(record.Fields) {
				s.fields[node.Name.Name+"_"+v.name] = v.typ
			}
		}
	}
	return true
}

type variable struct {
	name string
	typ  Type
}

// variables lists fields, parameters or results. One without a name is "ret", as go vet has it.
func variables(list *ast.FieldList) []variable {
	if list == nil {
		return nil
	}
	var all []variable
	for _, field := range list.List {
		typ := Type(types.ExprString(field.Type))
		if field.Names == nil {
			all = append(all, variable{"ret", typ})
		}
		for _, name := range field.Names {
			all = append(all, variable{name.Name, typ})
		}
	}
	return all
}
