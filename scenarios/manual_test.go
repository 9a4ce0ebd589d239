package scenarios

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"

	"github.com/google/jsonschema-go/jsonschema"
)

func manual(t *testing.T) string {
	t.Helper()
	var text []byte
	for _, name := range []string{"scenarios.md", "requirements.md"} {
		page, err := os.ReadFile(filepath.Join("..", "docs", name))
		if err != nil {
			t.Fatal(err)
		}
		text = append(text, page...)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// The pages promise that each example fits the first scenario.
func TestManualExamplesHaveTimetables(t *testing.T) {
	dir := t.TempDir()
	for i, block := range regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(manual(t), -1) {
		file, text := filepath.Join(dir, "first.yaml"), block[1]
		if i > 0 {
			file, text = filepath.Join(dir, "next.yaml"), "extends: first.yaml\n"+text
		}
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		t.Run(strings.Fields(block[1])[0], func(t *testing.T) { solve(t, compiled(t, file), 10) })
	}
}

func TestManualHasEveryKeyAndExample(t *testing.T) {
	page := manual(t)
	var visit func(*jsonschema.Schema)
	visit = func(schema *jsonschema.Schema) {
		if schema == nil {
			return
		}
		for key, property := range schema.Properties {
			if !strings.Contains(page, key+":") && !strings.Contains(page, "`"+key+"`") {
				t.Errorf("the manual lacks the key %s", key)
			}
			visit(property)
		}
		for _, part := range append(schema.AnyOf, schema.Items, schema.AdditionalProperties) {
			visit(part)
		}
	}
	visit(yamldoc.SchemaOf[spec.Scenario]())
	for _, name := range Names() {
		if name != Starter && !strings.Contains(page, "`"+name+"`") {
			t.Errorf("the manual lacks the example %s", name)
		}
	}
}
