package yamldoc

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/goccy/go-yaml"
	"github.com/google/jsonschema-go/jsonschema"
	"golang.org/x/text/encoding/unicode"

	"heur/tension"
)

type sample struct {
	Version int         `yaml:"version,required"`
	Axis    At[float64] `yaml:"axis" doc:"The axis."`
	Table   Path        `yaml:"table"`
	Mode    string      `yaml:"mode" enum:"fixed,flexible"`
	Lines   Map[line]   `yaml:"lines"`
	Ring    Series[int] `yaml:"ring"`
}

type line struct {
	Stops  List[string] `yaml:"stops,required,short"`
	Turn   int          `yaml:"turn"`
	Source tension.Source
}

func (s sample) String() string {
	text := fmt.Sprintf("axis=%g table=%s", s.Axis.Value, filepath.ToSlash(string(s.Table)))
	for _, l := range s.Lines {
		text += fmt.Sprintf(" %s%v%d", l.Name, l.Value.Stops, l.Value.Turn)
	}
	for _, call := range s.Ring {
		text += fmt.Sprintf(" %s:%d", call.Name, call.Value)
	}
	return text
}

const base = `version: 1
axis: 2.5
table: t.csv
lines:
  Red: {stops: [No, 010, "2:30"], turn: 5}
  S.1:
    stops: A
`

// load reads child/scenario.yaml, beside which lies base/scenario.yaml.
func load(child string, settings ...string) (s sample, document *Document, err error) {
	overrides := make([]Override, len(settings))
	for i, setting := range settings {
		if overrides[i], err = ParseOverride(setting); err != nil {
			return s, nil, err
		}
	}
	files := fstest.MapFS{"base/scenario.yaml": {Data: []byte(base)}, "child/scenario.yaml": {Data: []byte(child)}}
	if document, err = LoadFS(files, "child", overrides...); err == nil {
		err = document.Decode(&s)
	}
	return s, document, err
}

func outcome(child string, settings ...string) string {
	s, _, err := load(child, settings...)
	if err != nil {
		return filepath.ToSlash(err.Error())
	}
	return s.String() + "."
}

func TestFiles(t *testing.T) {
	const extends = "extends: ../base\n"
	bomb := "a0: &a0 [x, x, x, x]\n"
	for i := range 10 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	for _, c := range [][2]string{
		{extends, "axis=2.5 table=base/t.csv Red[No 010 2:30]5 S.1[A]0."},
		{extends + "table: u.csv\naxis: null\nlines: {Red: {turn: 4}, S.1: ~, New: [B]}", "axis=0 table=child/u.csv Red[No 010 2:30]4 New[B]0."},
		{"---\nversion: 1\nlines:\n  A: &a {stops: X, turn: 2}\n  B: {<<: *a, turn: 3}\n  C: *a\n", "A[X]2 B[X]3 C[X]2."},
		{extends + "lines:\n  Rde: null", `child/scenario.yaml:3: there is no "Rde" to change; did you mean "Red"?`},
		{extends + "\naxes: 1", `child/scenario.yaml:3: unknown key "axes"; did you mean "axis"?`},
		{extends + "mode: flxible", `:2: mode cannot be "flxible"; did you mean "flexible"?`},
		{extends + "axis: .nan", `:2: expected a number, found ".nan"`},
		{extends + "axis: NaN", `:2: expected a number`},
		{extends + "lines: {Red: {turn: 1.5}}", `:2: expected a whole number, found "1.5"`},
		{extends + "lines:\n  New:\n", `:3: the key "stops" is missing`},
		{"version: 1\naxis: 1\naxis: 2", `:3: the key "axis" is repeated; it first stands at child/scenario.yaml:2`},
		{"version: 2\nnew: 1", ":1: version 2 needs a newer heur"},
		{"axis: 1", `:1: the key "version" is missing`},
		{"# nothing\n", "found nothing"},
		{"extends: .", ":1: scenarios extend one another in a loop"},
		{"extends: ../bsae", `:1: cannot extend "../bsae"`},
		{"version: 1\n---\naxis: 1", ":3: a second YAML document"},
		{"version: 1\nlines: [a\n", ":2: not valid YAML"},
		{"version: 1\ntable: K\xf6ln", ":2: this is not UTF-8"},
		{"version: 1\ntable: *.csv", ":2: no anchor"},
		{"a: &a [*a]", "nested more than 32 deep"},
		{"a: " + strings.Repeat("[", 100_000), "nested more than 32 deep"},
		{strings.Repeat("- ", 100_000), "nested more than 32 deep"},
		{strings.Repeat("a: 1\n", maxKeys+1), "more than 20000 keys"},
		{bomb, "once its aliases are expanded"},
		{strings.Repeat("#", maxBytes+1), "larger than 1 MiB"},
	} {
		if got := outcome(c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%.80q:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestOverrides(t *testing.T) {
	for setting, want := range map[string]string{
		"lines.*.turn=7":         "Red[No 010 2:30]7 S.1[A]7.",
		`lines."S.1".turn=7`:     "Red[No 010 2:30]5 S.1[A]7.",
		"lines.Red={turn: 1}":    "Red[No 010 2:30]1 S.1[A]0.",
		"lines.Red=null":         "t.csv S.1[A]0.",
		"lines.Red.stops.2=B":    "Red[No B 2:30]5",
		"lines.Red.stops.1=null": "Red[010 2:30]5",
		"lines.Red.stops=[A, B]": "Red[A B]5",
		"mode=null":              "axis=2.5",
		"table=here.csv":         "table=here.csv",
		"lines.Rde.turn=1":       `lines.Rde.turn=1: there is no "Rde" to change; did you mean "Red"?`,
		"lines.Rde=null":         `did you mean "Red"?`,
		"lines.*.trun=1":         `lines.*.trun=1: unknown key "trun"; did you mean "turn"?`,
		"axes=null":              `did you mean "axis"?`,
		"lines.Red.stops.4=B":    "which has 3",
		"axis.min=1":             "set that value as a whole",
		"mode.*=1":               "* matches nothing",
		"axis=x":                 `axis=x: expected a number`,
		"version=2":              "can only be set in the file",
		"axis=":                  "not of the form KEY=VALUE",
		"lines..turn=1":          "not of the form KEY=VALUE",
	} {
		if got := outcome("extends: ../base", setting); !strings.Contains(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", setting, got, want)
		}
	}
}

func TestRepeatedKeys(t *testing.T) {
	const ring = "version: 1\nring: {A: , B: 1, A: 2, C: 3}\n"
	for _, c := range [][3]string{
		{"", "axis=1", " A:0 B:1 A:2 C:3."},
		{"", "ring.B=7", " A:0 B:7 A:2 C:3."},
		{"", "ring.*=7", " A:7 B:7 A:7 C:7."},
		{"", "ring.A#2=7", " A:0 B:1 A:7 C:3."},
		{"", "ring.A#1=null", "= B:1 A:2 C:3."},
		{"", "ring={C: , B: 4, C: 5}", "= C:0 B:4 C:5."},
		{"", "ring.A=7", `ring.A=7: "A" stands 2 times at base/scenario.yaml:2; say which is meant, as in "A#2"`},
		{"", "ring.A#3=7", `there is no "A#3": "A" stands 2 times`},
		{"ring: {A#1: null, A#2: 7, B#2: 8}", "axis=1", "= B:1 A:7 C:3 B#2:8."},
		{"ring: {B: , A: 4, B: 5}", "axis=1", "= B:0 A:4 B:5."},
		{"ring: {A: 7}", "axis=1", `child/scenario.yaml:2: "A" stands 2 times`},
		{"lines: {L: a, L: b}", "axis=1", `:2: the key "L" is repeated`},
		{"lines: {L: {stops: a, stops: b}}", "axis=1", `:2: the key "stops" is repeated`},
		{"lines: {L: {<<: {stops: a, stops: b}}}", "axis=1", `:2: the key "stops" is repeated`},
		{"extends: ../other", "axis=1", `:2: the key "extends" is repeated`},
	} {
		files := fstest.MapFS{"base/scenario.yaml": {Data: []byte(ring)}, "child/scenario.yaml": {Data: []byte("extends: ../base\n" + c[0])}}
		override, _ := ParseOverride(c[1])
		var s sample
		document, err := LoadFS(files, "child", override)
		if err == nil {
			err = document.Decode(&s)
		}
		if got := filepath.ToSlash(fmt.Sprintf("%v. %v", s, err)); !strings.Contains(got, c[2]) {
			t.Errorf("%q with %s:\n got %s\nwant %s", c[0], c[1], got, c[2])
		}
	}
}

func TestSourcesNameTheFileThatWroteTheValue(t *testing.T) {
	s, document, err := load("extends: ../base/scenario.yaml\n\naxis: 1")
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(s.Axis.Source, s.Lines[1].Source, s.Lines[0].Value.Source, document.Files)
	want := "child/scenario.yaml:3 base/scenario.yaml:6 base/scenario.yaml:5 [child/scenario.yaml base/scenario.yaml]"
	if filepath.ToSlash(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestEncodings(t *testing.T) {
	want, _, _ := load(base)
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(base)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(base)
	for i, text := range []string{"\ufeff" + base, little, big, strings.ReplaceAll(base, "\n", "\r\n")} {
		if got, _, err := load(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("encoding %d: got %v, %v", i, got, err)
		}
	}
}

func TestSchema(t *testing.T) {
	text, err := Schema("sample", SchemaOf[sample]())
	var schema jsonschema.Schema
	if err != nil || json.Unmarshal(text, &schema) != nil || schema.Properties["axis"].Description != "The axis." {
		t.Fatalf("%v\n%s", err, text)
	}
	resolved, err := schema.Resolve(nil)
	if err != nil {
		t.Fatal(err)
	}
	for document, valid := range map[string]bool{
		base: true,
		"{extends: a, axis: null, mode: fixed, lines: {A: null, B: [x]}}": true,
		"axes: 1":               false,
		"mode: other":           false,
		"lines: {A: {turn: x}}": false,
	} {
		var value map[string]any
		if err := yaml.Unmarshal([]byte(document), &value); err != nil {
			t.Fatal(err)
		}
		if err := resolved.Validate(value); (err == nil) != valid {
			t.Errorf("%s: got %v", document, err)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(base, "lines.*.turn=1")
	f.Add("extends: ../base\nlines: {A: &a [x], B: {<<: {stops: *a}}}\ntable: |\n x", "lines.A.1=null")
	f.Fuzz(func(t *testing.T, text, setting string) {
		if s, _, err := load(text, setting); err == nil && s.Version != Version {
			t.Errorf("accepted version %d", s.Version)
		}
	})
}
