package certificate

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"heur/tension"
)

// triangle has an optimum of 8.
func triangle() *tension.Network {
	n := &tension.Network{Period: 10, Events: []tension.Event{{ID: "a"}, {ID: "b"}, {ID: "c"}}}
	for e := range n.Events {
		n.Activities = append(n.Activities, tension.Activity{Tail: e, Head: (e + 1) % 3, Lower: 2, Upper: 5, Weight: 2})
	}
	return n
}

const sample = heading + "\n# grid: 5\n1; a; b; 2; 0 1.5 3.0625\n1; b; a; -1; 0.001 -4\n2; c; c; 0; 1e+20\n"

func TestWriteInvertsParse(t *testing.T) {
	c, err := Parse("c.csv", []byte(sample), triangle())
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := c.Write(&out, triangle()); err != nil || out.String() != sample {
		t.Errorf("wrote %q, with error %v", out.String(), err)
	}
	for _, saved := range []string{
		"\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"), strings.ReplaceAll(sample, "; ", ","), strings.ReplaceAll(sample, "\n", ";;\n\n"),
	} {
		again, err := Parse("c.csv", []byte(saved), triangle())
		if err != nil || !reflect.DeepEqual(again, c) || !Recognise([]byte(saved)) {
			t.Errorf("%q: got %v and error %v", saved, again, err)
		}
	}
}

func TestEventsWithAwkwardIDsGoByPosition(t *testing.T) {
	n := triangle()
	n.Events[1].ID = "north; platform 2"
	if got := eventNames(n); !reflect.DeepEqual(got, []string{"1", "2", "3"}) {
		t.Errorf("got %q", got)
	}
}

func TestRecognise(t *testing.T) {
	for text, want := range map[string]bool{
		heading: true, "# made elsewhere\n1; 4; 7; 0; 0 2.5\n": true,
		"": false, "# event; time\n1; 5\n": false, "Red; >; 1; Old Mill; 12 min\n": false,
	} {
		if Recognise([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestParseNamesLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "c.csv: not a certificate",
		"1; a; b; 0\n":                           "c.csv:1: a row has the 5 cells",
		"\n1; a; z; 0; 1\n":                      `c.csv:2: the network has no event "z"`,
		"1; a; a; x; 1\n":                        `c.csv:1: the first difference "x"`,
		"1; a; a; 0; 1 NaN\n":                    `c.csv:1: the share "NaN"`,
		"1; a; b; 0; 1\n1; c; a; 0; 1\n":         "c.csv:2: cycle 1 has a gap",
		"1; a; b; 0; 1\n\n":                      "c.csv:1: cycle 1 does not close",
		"1; a; b; 0; 1\n2; b; a; 0; 1\n":         "c.csv:2: cycle 1 does not close",
		"# grid: 2\n1; a; a; 0; 1 2 3\n":         "c.csv:2: a step has 3 shares",
		"# grid: 99999999\n":                     "c.csv:1: a grid of 99999999",
		"1; a; a; 0; 1\n# grid: 5\n":             "c.csv:2: the grid must come before",
		"1;a;a;0;" + strings.Repeat(" 1", 5_000): "c.csv:1: a step goes past the limit",
	} {
		if _, err := Parse("c.csv", []byte(text), triangle()); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("1; a; b; 2; 0 2 4 6\n1; b; c; 2; 0 2 4 6\n1; c; a; 2; 0 2 4 6\n"))
	f.Add([]byte("1; a; b; -9223372036854775808; 1e308 -1e308\n1; b; a; 9223372036854775807; 0\n"))
	f.Fuzz(func(t *testing.T, content []byte) {
		Recognise(content)
		c, err := Parse("c.csv", content, triangle())
		if err != nil {
			return
		}
		if bound := check(t, triangle(), c); bound.Value > 8 {
			t.Errorf("bound %v, but the optimum is 8", bound.Value)
		}
	})
}
