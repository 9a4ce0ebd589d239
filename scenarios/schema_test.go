package scenarios

import (
	"encoding/json"
	"flag"
	"io/fs"
	"os"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/adjust"
	"heur/internal/scenario/spec"
)

var update = flag.Bool("update", false, "rewrite the JSON Schema")

func TestSchemaIsInStep(t *testing.T) {
	want, err := yamldoc.Schema("heur scenario", yamldoc.SchemaOf[spec.Scenario](), adjust.Schema())
	if err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile(SchemaFile, want, 0o666); err != nil {
			t.Fatal(err)
		}
	} else if Schema() != string(want) {
		t.Errorf("%s is out of date: run go test ./scenarios -run InStep -update", SchemaFile)
	}
}

func validate(t *testing.T, text []byte) error {
	t.Helper()
	var parsed jsonschema.Schema
	if err := json.Unmarshal([]byte(Schema()), &parsed); err != nil {
		t.Fatal(err)
	}
	resolved, err := parsed.Resolve(nil)
	if err != nil {
		t.Fatal(err)
	}
	var document any
	if err := yaml.Unmarshal(text, &document); err != nil {
		t.Fatal(err)
	}
	return resolved.Validate(document)
}

func TestSchemaAcceptsTheExamples(t *testing.T) {
	for _, name := range Names() {
		text, err := fs.ReadFile(files, name+"/"+yamldoc.FileName)
		if err != nil {
			t.Fatal(err)
		}
		if err := validate(t, text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSchemaRefusesAMisspeltKey(t *testing.T) {
	if validate(t, []byte("version: 1\nlines: {A: {turnround: 5}}")) == nil {
		t.Error("the schema accepts the key turnround")
	}
}
