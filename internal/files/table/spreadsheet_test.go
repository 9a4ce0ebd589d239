package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestCodePagesAreRecognised(t *testing.T) {
	for name, samples := range map[string][]string{
		"Windows-1252": {"Zürich", "Genève;Tromsø", "Århus;Køge;Næstved", "São João;Évora", "L’Haÿ;Créteil", "Cefalù;Forlì", "A Coruña;León",
			"Gießen;Köln – Süd", "Þórshöfn;Ísafjörður", "Hämeenlinna;Töölö", "Liège;Besançon;Malmö;Logroño;Bodø", "GENÈVE"},
		"Windows-1250": {"Horní Měřín;Třebíč", "Łódź;Częstochowa", "Győr;Hódmezővásárhely;Gödöllő", "Čakovec;Peščenica;Karlovčić", "PÓŁWIEŚ", "Iaşi;Bacău;Galaţi"},
		"Windows-1251": {"Москва;Тверь", "Київ;Львів", "Пловдив"},
		"Windows-1253": {"Αθήνα;Πειραιάς;Λάρισα"},
		"Windows-1254": {"Kadıköy;Üsküdar;Beşiktaş"},
		"Windows-1257": {"Rīga;Liepāja;Cēsis;Ķegums", "Šiauliai;Panevėžys;Kėdainiai;Mažeikių"},
		"Windows-1255": {"תל אביב;חיפה;ירושלים;באר שבע"},
		"Windows-1256": {"القاهرة;الإسكندرية;أسوان"},
		"ISO-8859-2":   {"Świnoujście;Elbląg"},
		"CP850":        {"Zürich;Köln"},
		"Macintosh":    {"Zürich;Genève;Köln"},
		"CP866":        {"Москва;Тверь"},
		"KOI8-R":       {"Москва;Тверь"},
		"Shift_JIS":    {"東京;新宿;さいたま"},
		"EUC-KR":       {"서울;부산;대전;광주"},
		"GBK":          {"北京;上海;天津西;郑州"},
		"Big5":         {"台北;新竹;高雄;台中"},
	} {
		page := codePages[slices.IndexFunc(codePages, func(p codePage) bool { return p.name == name })]
		for _, names := range samples {
			want := "stop\n" + strings.ReplaceAll(names, ";", ";1\n")
			content, err := page.encoding.NewEncoder().Bytes([]byte(want))
			if err != nil {
				t.Fatal(names, err)
			}
			f := &File{Name: "t.csv"}
			if got, err := f.decode(content, ""); got != want || err != nil || !strings.Contains(f.Warnings[0], "t.csv:2: not UTF-8, so "+name) {
				t.Errorf("%s: got %q, %v, %q", name, got, err, f.Warnings)
			}
		}
	}
}

// opened returns the cells and warnings of a file with that content, or the error.
func opened(t *testing.T, content []byte, detail string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "no#1.dat")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	f, err := Open(path + detail)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(f.Top(), f.Warnings)
}

func TestStatedCodePage(t *testing.T) {
	for detail, want := range map[string]string{
		"":              `Windows-1252 was assumed, which gives "Plzeò"`,
		"#windows-1250": "[{1 [Plzeň] false}] []",
		"#CP852":        "[{1 [Plze˛] false}] []",
		"#utf-8":        ":1: this is not utf-8 text",
		"#czech":        `"czech" is not a code page`,
	} {
		if got := opened(t, []byte("Plze\xf2"), detail); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", detail, got, want)
		}
	}
}

// formatted is a number with the id or the code of its format.
type formatted struct {
	value float64
	id    int
	code  string
}

// workbook has an empty first sheet, and then one for each table.
func workbook(tb testing.TB, tables ...[][]any) []byte {
	tb.Helper()
	must := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	book := excelize.NewFile()
	for s, rows := range tables {
		sheet := fmt.Sprint("Line ", s+1)
		_, err := book.NewSheet(sheet)
		must(err)
		for y, row := range rows {
			for x, value := range row {
				cell, _ := excelize.CoordinatesToCellName(x+1, y+1)
				if number, ok := value.(formatted); ok {
					style := &excelize.Style{NumFmt: number.id}
					if number.code != "" {
						style.CustomNumFmt = &number.code
					}
					id, err := book.NewStyle(style)
					must(err)
					must(book.SetCellStyle(sheet, cell, cell, id))
					value = number.value
				}
				must(book.SetCellValue(sheet, cell, value))
			}
		}
	}
	content, err := book.WriteToBuffer()
	must(err)
	return content.Bytes()
}

func TestWorkbookGivesValuesNotTheirLooks(t *testing.T) {
	const minute = 1.0 / 24 / 60
	for want, value := range map[string]any{
		"2.5":          formatted{value: 2.5, id: 1},
		"1234567.125":  formatted{value: 1234567.125, id: 3},
		"7.5":          formatted{value: 7.5, code: `0 "days";[Red]0\h`},
		"0.3":          0.30000000000000004,
		"123456789012": 123456789012,
		"0:05:00":      formatted{value: 5 * minute, id: 20},
		"0:02:30":      formatted{value: 2.5 * minute, id: 45},
		"2:30:00":      formatted{value: 150 * minute, code: "[$-F400]h:mm AM/PM"},
		"30:15:00":     formatted{value: 1815 * minute, code: "[h]:mm"},
		"2024-03-02":   formatted{value: 45353, id: 16},
		"2024-05-01":   formatted{value: 45413, code: `dd\.mmm`},
		"TRUE":         true,
		`#4; "a" b`:    "#4; \"a\"\nb",
	} {
		if got := opened(t, workbook(t, [][]any{nil, {value, 1}}), ""); got != fmt.Sprintf("[{2 [%s 1] false}] []", want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWorkbookReadsLikeText(t *testing.T) {
	rows := [][]any{{"# as of May"}, {"Stops"}, nil, {nil, "load", "Stop", "dwell time"}, {nil, 1.234, "Zürich", 2}, {nil, "0,5", "Bern", "3"}}
	if got, warnings, err := read(string(workbook(t, rows)), stops); got != "Zürich/2/1.234 Bern/3/0.5" || warnings != nil || err != nil {
		t.Errorf("got %q, %q, %v", got, warnings, err)
	}
	for column := 1; column <= 2; column++ {
		rows[5] = []any{nil, 1, "Bern", 3}
		rows[5][column] = formatted{value: 45353, id: 16}
		if _, _, err := read(string(workbook(t, rows)), stops); err == nil || !strings.HasPrefix(err.Error(), "t.csv:6: ") || !strings.Contains(err.Error(), dateAdvice) {
			t.Errorf("a date in column %d: got %v", column, err)
		}
	}
}

func TestSheets(t *testing.T) {
	content := workbook(t, [][]any{{"a"}}, [][]any{{"b"}})
	for detail, want := range map[string]string{
		"":        `only the sheet "Line 1" was read; to choose one, put it after the file's name, as in no#1.dat#Line 2`,
		"#line 2": "[{1 [b] false}] []",
		"#Line 3": `no sheet "Line 3"; choose from Sheet1, Line 1, Line 2`,
	} {
		if got := opened(t, content, detail); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", detail, got, want)
		}
	}
}

// withPart returns a copy of a workbook in which a part has other content.
func withPart(tb testing.TB, book []byte, name, content string) []byte {
	tb.Helper()
	var changed bytes.Buffer
	writer := zip.NewWriter(&changed)
	for _, part := range openWorkbook(book).File {
		if part.Name != name {
			_ = writer.Copy(part) // Close reports it
		}
	}
	part, _ := writer.Create(name)
	_, _ = io.WriteString(part, content)
	if err := writer.Close(); err != nil {
		tb.Fatal(err)
	}
	return changed.Bytes()
}

const sheetPart = "xl/worksheets/sheet2.xml"

func TestBadWorkbooksAreRefused(t *testing.T) {
	book := workbook(t, [][]any{{strings.Repeat("long", 8000)}})
	sheet := func(rows string) []byte {
		return withPart(t, book, sheetPart, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	flipped := sheet("<row><c><v>1</v></c></row>")
	flipped[bytes.Index(flipped, []byte(sheetPart))+len(sheetPart)+9] ^= 1
	for _, c := range []struct {
		content []byte
		want    string
	}{
		{sheet(strings.Repeat(" ", maxWorkbookSize)), "larger than the limit of 64 MiB"},
		{sheet(strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 3000)), "larger than the limit of 64 MiB"},
		{sheet(strings.Repeat("<row></row>", maxWorkbookRows+1)), "250001 rows are more than the limit"},
		{sheet(`<row><c r="XFD1"><v>1</v></c></row>`), "more columns than the limit"},
		{sheet("<row><c><v>1</v></x></row><row><c><v>2</v></c></row>"), "damaged"},
		{flipped, "damaged"},
		{book[:len(book)/2], "not a text file"},
	} {
		if _, err := Parse("t.xlsx", c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	book := workbook(f, [][]any{{"stop", "dwell time"}, {"a", formatted{value: 0.5, code: "h:mm"}}})
	parts := openWorkbook(book).File
	for i, part := range parts {
		reader, _ := part.Open()
		content, _ := io.ReadAll(reader)
		f.Add(uint8(i), string(content))
	}
	f.Fuzz(func(t *testing.T, part uint8, content string) {
		changed := withPart(t, book, parts[int(part)%len(parts)].Name, content)
		if _, _, err := read(string(changed), stops); err != nil && !strings.HasPrefix(err.Error(), "t.csv:") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

// calls reads a table of stops with times and flags, and returns its cells, warnings and error.
func calls(content string) string {
	f, _ := Parse("t.csv", []byte(content))
	rows, err := f.Rows(Layout{Columns: []Column{
		{Name: "stop"}, {Name: "run", Optional: true, Minutes: true}, {Name: "dwell", Optional: true}, {Name: "pass", Optional: true}}})
	if err == nil {
		err = rows.SkipOwnColumns()
	}
	if err != nil {
		return err.Error()
	}
	var cells []string
	for rows.Next() {
		cells = append(cells, rows.Time(1)+rows.Time(2))
		if !rows.Empty(3) {
			cells[len(cells)-1] += fmt.Sprint(rows.Bool(3))
		}
	}
	return fmt.Sprint(cells, f.Warnings, rows.Err())
}

func TestWhatSpreadsheetsDoToCells(t *testing.T) {
	for content, want := range map[string]string{
		"stop;pass\na;WAHR\nb;Faux\nc;FAŁSZ\nd;ИСТИНА\ne;YANLIŞ\nf;ΑΛΗΘΕΣ": "[true false false true false true] [] <nil>",
		"stop;pass\na;maybe": `t.csv:2: pass "maybe" is neither true nor false`,
		"stop;run\na;2:30\nb;0:02:30\nc;00:05:00\nd;5. min": "[2:30 0:02:30 00:05:00 5. min] [] <nil>",
		"stop;dwell\na;0:30":                               "[0:30] [] <nil>",
		"stop;run\na;0:07":                                 `[0:07] [t.csv:2: run "0:07" is read as 7 s, but may mean 7 min: head the column "run (h:mm)" for`,
		"stop;dwell\na;01:30\nb;02:00":                     `"01:30" is read as 1 min 30 s, but may mean 1 h 30 min: head the column "dwell (h:mm)" for hours and minutes, or "dwell (m:ss)" for minutes and seconds] <nil>`,
		"stop;run\na;03:15:00":                             `[03:15:00] [t.csv:2: run "03:15:00" is read as 3 h 15 min, but may mean 3 min 15 s`,
		"stop;run (hh:mm)\na;00:07-00:09\nb;01:15:00":      "[0:07:00-0:09:00 1:15:00] [] <nil>",
		"stop;run [m:ss]\na;03:15:00\nb;00:45:00\nc;00:07": "[3:15 0:45 00:07] [] <nil>",
		"stop;run (m:ss)\na;0:02:30\nb;0:04:00":            "[0:02:30 0:04:00] [] <nil>",
		"stop;run\na;02. Mrz":                              `t.csv:2: run "02. Mrz" looks like a date`,
		"stop;run\na;3/2/2024":                             "looks like a date",
		"stop;km;run;Notes;zone\na;1,5;2;x;A":              `[2] [t.csv:1: columns left out as your own: "km", "zone"; the table could also have dwell, pass] <nil>`,
		"stop;run;rum\na;1;2":                              `[1] [t.csv:1: columns left out as your own: "rum"`,
		"stop;dwel\na;1":                                   `t.csv:1: unknown column "dwel"; did you mean "dwell"?`,
		"stop;RNU\na;1":                                    `did you mean "run"?`,
	} {
		if got := calls(content); !strings.Contains(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
	}
}
