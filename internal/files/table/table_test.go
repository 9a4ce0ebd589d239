package table

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"heur/internal/testnet"
)

var stops = Layout{Columns: []Column{
	{Name: "stop", Aliases: []string{"station"}},
	{Name: "dwell time", Number: true},
	{Name: "load", Number: true, Optional: true},
}}

// read returns the rows as one line of text, and the warnings.
func read(content string, layout Layout) (string, []string, error) {
	f, err := Parse("t.csv", []byte(content))
	if err != nil {
		return "", nil, err
	}
	rows, err := f.Rows(layout)
	if err != nil {
		return "", nil, err
	}
	var all []string
	for rows.Next() {
		row := fmt.Sprintf("%s/%d", rows.Text(0), rows.Int(1))
		if rows.Has(2) {
			row += "/" + Number(rows.Float(2))
		}
		all = append(all, row)
	}
	return strings.Join(all, " "), f.Warnings, rows.Err()
}

func TestSameTableHoweverSaved(t *testing.T) {
	const clean, want = "stop;dwell time;load\nZürich;2;1234.5\nBern;3;-7\n", "Zürich/2/1234.5 Bern/3/-7"
	in := func(e encoding.Encoding) string {
		encoded, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	_, body, _ := strings.Cut(clean, "\n")
	for name, content := range map[string]string{
		"clean":                clean,
		"commas":               with(";", ","),
		"tabs":                 with(";", "\t"),
		"aligned with tabs":    with(";", ";\t\t"),
		"spaces":               strings.ReplaceAll(body, ";", "   "),
		"stated separator":     "sep=|\n" + with(";", "|"),
		"byte-order mark":      "\ufeff" + clean,
		"UTF-16":               in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 without mark":  in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":               in(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"Windows-1252":         in(charmap.Windows1252),
		"separate accent":      with("ü", "u\u0308"),
		"Windows line ends":    with("\n", "\r\n") + "\x1a",
		"Mac line ends":        with("\n", "\r"),
		"no last line end":     strings.TrimSpace(clean),
		"empty rows":           with("\n", "\n;;\n \n"),
		"empty last column":    with("\n", ";\n"),
		"no header":            body,
		"title":                "Stops, as of May;2024\n\n" + clean,
		"title, no header":     "Stops, as of May\n" + body,
		"comments":             "# a; b\n" + with(".5", ".5 # busy, at times", "-7", "-7; # odd"),
		"code fence":           "```csv\n" + clean + "```\n",
		"other names":          with("stop", "STATION ", "dwell time", "Dwell_Time (min)"),
		"other order":          "load;note;dwell time;stop\n1234.5;\"two\nlines\";2;Zürich\n-7;;3;Bern\n",
		"order in a comment":   "# load; dwell time; stop\n1234.5;2;Zürich\n-7;3;Bern\n",
		"quotes":               with("Bern", ` "Bern" `, ";2", `; "2"`),
		"decimal commas":       with(".", ",", ";2;", ";2,0;", ";3;", ";3,0;", "-7", "-7,0"),
		"quoted decimal comma": with(";", ",", "1234.5", `"1234,5"`),
		"thousands points":     with("1234.5", "1.234,5"),
		"thousands commas":     with("1234.5", "1,234.5"),
		"thousands spaces":     with("1234.5", "1\u00a0234,5"),
		"Swiss thousands":      with("1234.5", "1'234.5"),
		"exponent":             with("1234.5", "1.2345E+03"),
		"typographic minus":    with("-", "−"),
	} {
		got, warnings, err := read(content, stops)
		if got != want || err != nil || (len(warnings) > 0) != (name == "Windows-1252") {
			t.Errorf("%s: got %q, warnings %q, error %v", name, got, warnings, err)
		}
	}
}

func TestOtherNumbersSettleAnAmbiguousOne(t *testing.T) {
	for content, want := range map[string]string{
		"a;1;1.234\nb;1;0.5":       "a/1/1.234 b/1/0.5",
		"a;1;1.234\nb;1;0,5":       "a/1/1234 b/1/0.5",
		"a;1;1,234\nb;1;0,125":     "a/1/1.234 b/1/0.125",
		"a;1;1,234\nb;1;1,000,000": "a/1/1234 b/1/1000000",
		"a,1,1.234":                "a/1/1.234",
	} {
		if got, _, err := read(content, stops); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestStandardLayoutGoesByPosition(t *testing.T) {
	layout := stops
	layout.Standard = true
	for _, content := range []string{"# load; dwell time; stop\na;1;1.234", "Halt;Zeit;Last\na;1;1.234", "a;1;1.234;more"} {
		if got, warnings, err := read(content, layout); got != "a/1/1.234" || err != nil || (warnings != nil) != (content[0] == '#') {
			t.Errorf("%q: got %q, warnings %q, error %v", content, got, warnings, err)
		}
	}
}

func TestHashInNames(t *testing.T) {
	got, warnings, err := read("stop;dwell time\nTrack #2;1\n\"#3\";1\n#4;1\n", stops)
	if got != "Track #2/1 #3/1" || err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "t.csv:4:") {
		t.Errorf("got %q, warnings %q, error %v", got, warnings, err)
	}
}

func TestErrorsNameLineAndCause(t *testing.T) {
	limited := stops
	limited.MaxRows = 3
	for content, want := range map[string]string{
		"a;1;1.234":                         `t.csv:1: load "1.234" is ambiguous: write 1234, or 1.2340`,
		"a;1;1,234\nb;1;0.5\nc;1;0,5":       `t.csv:1: load "1,234" is ambiguous`,
		"a;1\r\n\r\nb;x":                    `t.csv:3: dwell time "x" is not a number`,
		"\"a\nb\";1\nc;1.5":                 `t.csv:3: dwell time "1.5" is not a whole number`,
		"a;1;NaN":                           `load "NaN" is not a number`,
		"a;1;1e999":                         `load "1e999" is not a number`,
		"a;0x10;1":                          `dwell time "0x10" is not a number`,
		"a;99999999999999999999":            "is too large",
		"a;1;2\nb;1":                        "t.csv:2: load is missing: the row has 2 of 3 cells",
		"a;1\nb;1;2":                        "t.csv:2: the row has 3 cells, but the table has 2 columns",
		"a,1,2,5":                           "a cell with a comma needs quotes",
		"a;1\nstop;dwell time\nb;1":         `t.csv:2: dwell time "dwell time" is not a number`,
		"7\na;1":                            "t.csv:1: dwell time is missing",
		"a;1\n;1":                           "t.csv:2: stop is empty",
		"a;1\n#REF!;1":                      `t.csv:2: stop "#REF!" is a spreadsheet's error value`,
		"a;1\n\"b;1\n\"c\";1":               "t.csv:2: the quote in",
		"stop;dwel\na;1":                    `t.csv:1: the header has no column "dwell time"`,
		"stop;station;dwell time\na;b;1":    `t.csv:1: the columns "stop" and "station" both mean stop`,
		"a;1\nb\x00;1":                      "t.csv:2: not a text file",
		"PK\x03\x04":                        "save a workbook as CSV",
		"a;1\nb;1\nc;1\nd;1":                "t.csv: 4 rows are more than the limit of 3",
		"\n" + strings.Repeat("a", 1<<16+1): "t.csv:2: the line is longer than the limit",
		strings.Repeat("title\n", 300):      "t.csv:201: no table starts",
	} {
		if _, _, err := read(content, limited); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", content, err, want)
		}
	}
}

func TestLargeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sparse.csv")
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, maxFileSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(path); err == nil || !strings.Contains(err.Error(), "limit of 512 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestWriteKeepsFormulasText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	for want, row := range map[string][]string{
		"a,b\n'=1+1,'@x,'-2+3,'+A1\n":   {"=1+1", "@x", "-2+3", "+A1"},
		"a,b\n-2.5,+3%,1e-3,\n":         {"-2.5", "+3%", "1e-3", ""},
		"a,b\n\"x;=1\",\"\"\"q\"\"\"\n": {"x;=1", `"q"`},
		"\ufeffa,b\nZürich,\"'\t=1\"\n": {"Zürich", "\t=1"},
	} {
		if err := Write(path, []string{"a", "b"}, slices.Values([][]string{row})); err != nil {
			t.Fatal(err)
		}
		if got, err := os.ReadFile(path); string(got) != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestWrittenTextReadsBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	name := rapid.StringOfN(rapid.RuneFrom([]rune("a1ü ,;\t\n\"'#=-@`")), 1, 6, -1).Filter(func(s string) bool { return s == strings.TrimSpace(s) })
	testnet.Check(t, func(t *rapid.T) {
		var rows [][]string
		var want []string
		for _, stop := range rapid.SliceOfN(name, 1, 4).Draw(t, "stops") {
			rows, want = append(rows, []string{stop, "-1"}), append(want, stop+"/-1")
		}
		header := []string{"stop", "dwell time"}
		err := Write(path, header, slices.Values(rows))
		if rapid.Bool().Draw(t, "standard") {
			err = WriteStandard(path, header, slices.Values(rows))
		}
		content, _ := os.ReadFile(path)
		if got, _, readErr := read(string(content), stops); got != strings.Join(want, " ") || err != nil || readErr != nil {
			t.Fatalf("%q: got %q, errors %v and %v", content, got, err, readErr)
		}
	})
}

func FuzzRows(f *testing.F) {
	for _, seed := range []string{"stop;dwell time\na;1\n", "\"a\"\"\",1,\"1,5\" # c\r\n", "sep=|\n# x\na|1.234|2", "\xff\xfea\x00\t\x001\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if _, _, err := read(content, stops); err != nil && !strings.HasPrefix(err.Error(), "t.csv:") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
