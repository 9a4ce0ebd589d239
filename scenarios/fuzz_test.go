package scenarios

import (
	"io/fs"
	"regexp"
	"strings"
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
		if !strings.Contains(string(text), ".csv") {
			f.Add(uint8(len(texts)), uint16(40), uint16(50), uint16(60), uint16(30))
			texts = append(texts, string(text))
		}
	}
	f.Fuzz(func(t *testing.T, example uint8, a, b, c, d uint16) {
		text := swapWord(swapWord(texts[int(example)%len(texts)], int(a), int(b)), int(c), int(d))
		doc, err := yamldoc.LoadFS(fstest.MapFS{yamldoc.FileName: {Data: []byte(text)}}, yamldoc.FileName)
		if err != nil {
			return
		}
		p, err := compile.Compile(doc)
		if err != nil {
			if !strings.HasPrefix(err.Error(), yamldoc.FileName+":") {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		p.Evaluate(make(tension.Timetable, len(p.Network.Events)))
	})
}

var word = regexp.MustCompile(`[A-Z][a-z]+|[A-Z]+|\d+|true|false`)

func swapWord(text string, target, source int) string {
	words := word.FindAllStringIndex(text, -1)
	to, from := words[target%len(words)], words[source%len(words)]
	return text[:to[0]] + text[from[0]:from[1]] + text[to[1]:]
}
