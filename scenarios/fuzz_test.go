package scenarios

import (
	"io/fs"
	"path"
	"regexp"
	"testing"
	"testing/fstest"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/compile"
	"heur/tension"
)

// FuzzCompile puts one word of an example in the place of another. The result
// must be refused with its place, or give a network on which timetables can be measured.
func FuzzCompile(f *testing.F) {
	var texts []string
	for _, name := range Names() {
		text, err := fs.ReadFile(files, name+"/"+yamldoc.FileName)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(uint8(len(texts)), uint16(40), uint16(50), uint16(60), uint16(30))
		texts = append(texts, string(text))
	}
	f.Fuzz(func(t *testing.T, example uint8, a, b, c, d uint16) {
		i := int(example) % len(texts)
		compileAndMeasure(t, Names()[i], swapWord(swapWord(texts[i], int(a), int(b)), int(c), int(d)))
	})
}

// FuzzScenario changes the text of lines with every shape freely.
func FuzzScenario(f *testing.F) {
	f.Add("symmetry: {axis: 1, every: 30}\nlines: {A: {every: [20, 40], flexible: false, stops: [X, Y: 5, Z: 4, Y: 3, X: 5]}}\nhubs: {Y#2: 9}")
	f.Add("period: 12\nlines: {A: {trains: 2, between: [X, Y], stops: {X: , Y: 5, Z: 1}, stops_back: {Y: , W: 3, X: 2}}, B: {stops: {Y: , V: 2}}}\n" +
		"turnarounds: {t: {at: Y, from: [A train 1, B], to: [B, A back train 2], time: 1-4, flexible: false}}\nchanges: {time: 3, within: 2}\nvehicles: {max: 4}")
	f.Add("stations: {X: {lat: 1, lon: 2, id: a|b}, Y: {lat: 1.01, lon: 2}}\nlines: {A: {every: 15, stops: {a: , Y: {run: 5, platform: 1}}}}\ndemand: assumed\n" +
		"connections: {c: {at: X, to_station: Y, from: A train 1, to: A via X, time: 2-9}}")
	f.Fuzz(func(t *testing.T, text string) { compileAndMeasure(t, Starter, "version: 1\n"+text) })
}

var place = regexp.MustCompile(`^[\w.]+\.(yaml|csv):`)

// compileAndMeasure puts the text in the place of an example's, beside its tables.
func compileAndMeasure(t *testing.T, example, text string) {
	t.Helper()
	folder := fstest.MapFS{yamldoc.FileName: {Data: []byte(text)}}
	tables, _ := fs.Glob(files, example+"/*.csv") // the pattern is well formed
	for _, name := range tables {
		content, err := fs.ReadFile(files, name)
		if err != nil {
			t.Fatal(err)
		}
		folder[path.Base(name)] = &fstest.MapFile{Data: content}
	}
	doc, err := yamldoc.LoadFS(folder, yamldoc.FileName)
	if err != nil {
		return
	}
	p, err := compile.Compile(doc)
	if err != nil {
		if !place.MatchString(err.Error()) {
			t.Fatalf("an error without a place: %v", err)
		}
		return
	}
	p.Evaluate(make(tension.Timetable, len(p.Network.Events)))
}

var word = regexp.MustCompile(`[A-Z][a-z]+|[A-Z]+|\d+|true|false`)

func swapWord(text string, target, source int) string {
	words := word.FindAllStringIndex(text, -1)
	to, from := words[target%len(words)], words[source%len(words)]
	return text[:to[0]] + text[from[0]:from[1]] + text[to[1]:]
}
