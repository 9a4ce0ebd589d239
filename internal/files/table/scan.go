package table

import (
	"regexp"
	"slices"
	"strings"
)

// scanner splits text into rows. Unlike encoding/csv it knows comments after a
// row and spaces round quotes, which LinTim's files have, and it copies nothing.
type scanner struct {
	file      *File
	rest      string
	line      int // of rest
	separator byte
	row       Row
	err       error
}

// findSeparator picks what the typical line has: semicolons, tabs, commas or,
// failing those, spaces. Tabs also align and commas also mark decimals, so each
// must be more than twice as frequent as the ones before it.
func findSeparator(text string) byte {
	const candidates = ";\t,"
	var counts [len(candidates)][]int
	for line := range strings.Lines(quotedCell.ReplaceAllString(sample(text), "$1")) {
		bare, _, _ := strings.Cut(line, " # ")
		if !strings.ContainsAny(bare, candidates) {
			continue
		}
		for c := range counts {
			counts[c] = append(counts[c], strings.Count(bare, candidates[c:c+1]))
		}
	}
	best, most := byte(' '), 0
	for c, perLine := range counts {
		slices.Sort(perLine)
		if len(perLine) > 0 && perLine[len(perLine)/2] > 2*most {
			best, most = candidates[c], perLine[len(perLine)/2]
		}
	}
	return best
}

var quotedCell = regexp.MustCompile(`(?m)(^|[;\t,]) *(?:"[^"]*")+`)

// sample returns the first lines that are neither empty nor comments.
func sample(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		if trimmed := strings.TrimSpace(line); trimmed != "" && !isComment(trimmed) {
			if lines = append(lines, line); len(lines) == topRows {
				break
			}
		}
	}
	return strings.Join(lines, "")
}

// next moves to the next row that is not empty.
func (s *scanner) next() bool {
	for s.rest != "" && s.err == nil {
		s.row = Row{Line: s.line, Cells: s.row.Cells[:0]}
		if s.skipSpace(); isComment(s.rest) {
			s.comment()
		} else {
			for more := true; more; {
				more = s.cell()
			}
		}
		for len(s.row.Cells) > 0 && s.row.Cells[len(s.row.Cells)-1] == "" {
			s.row.Cells = s.row.Cells[:len(s.row.Cells)-1]
		}
		if len(s.row.Cells) > 0 {
			return s.err == nil
		}
	}
	return false
}

// isComment is also true for the fences round a table that was copied from Markdown.
func isComment(text string) bool {
	return strings.HasPrefix(text, "#") && !IsErrorValue(text) || strings.HasPrefix(text, "```")
}

// IsErrorValue reports whether text starts like a spreadsheet's error value, which [Rows.Text] refuses.
func IsErrorValue(text string) bool {
	return strings.HasPrefix(text, "#") && slices.ContainsFunc(
		[]string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"},
		func(name string) bool { return strings.HasPrefix(text, name) })
}

// comment splits a comment into cells, since it may be a header.
func (s *scanner) comment() {
	s.row.Comment = true
	text := strings.TrimSpace(strings.TrimLeft(s.restOfLine(), "#"))
	for cell := range strings.SplitSeq(text, string(rune(s.separator))) {
		if cell = strings.Trim(cell, " \t\""); cell != "" || s.separator != ' ' {
			s.row.Cells = append(s.row.Cells, cell)
		}
	}
}

// cell reads a cell and what ends it, and reports whether the row goes on.
func (s *scanner) cell() bool {
	s.skipSpace()
	text, quoted := s.quoted()
	if !quoted {
		text = s.bare()
		if strings.HasPrefix(text, `"`) && strings.Count(text, `"`)%2 == 1 {
			s.err = s.file.Errorf(s.line, "the quote in %s is not closed", excerpt(text))
		}
	}
	s.row.Cells = append(s.row.Cells, strings.TrimSpace(text))
	if s.rest != "" && s.rest[0] == s.separator {
		s.rest = s.rest[1:]
		return true
	}
	s.restOfLine()
	return false
}

// bare reads a cell without quotes. A "#" starts a comment after a number, or
// with a space in place of a cell; in "Track #2" it does not.
func (s *scanner) bare() string {
	end := 0
	for ; end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n'; end++ {
		if s.rest[end] == '#' && (strings.HasPrefix(s.rest, "# ") || isFigures(s.rest[:end])) {
			break
		}
	}
	text := s.rest[:end]
	s.rest = s.rest[end:]
	return text
}

func isFigures(text string) bool {
	return text != "" && strings.TrimLeft(text, "0123456789.,+- \t") == ""
}

// quoted reads a cell in quotes, if the next one is that from start to end.
func (s *scanner) quoted() (string, bool) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", false
	}
	end := 1
	for {
		length := strings.IndexByte(s.rest[end:], '"')
		if end += length + 1; length < 0 || end > maxLineSize {
			return "", false
		}
		if !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	after := s.rest[end:]
	if s.separator != ' ' {
		after = s.withoutSpace(after)
	}
	if after != "" && after[0] != s.separator && after[0] != '\n' && after[0] != '#' {
		return "", false
	}
	text := s.rest[1 : end-1]
	s.rest, s.line = after, s.line+strings.Count(text, "\n")
	return strings.ReplaceAll(text, `""`, `"`), true
}

func (s *scanner) skipSpace() { s.rest = s.withoutSpace(s.rest) }

func (s *scanner) withoutSpace(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && s.separator != '\t') {
		text = text[1:]
	}
	return text
}

func (s *scanner) restOfLine() (line string) {
	line, s.rest, _ = strings.Cut(s.rest, "\n")
	s.line++
	return line
}

// countRows returns an upper bound on the rows to come, without splitting them.
func (s *scanner) countRows() int {
	count := 0
	for line := range strings.Lines(s.rest) {
		if line = strings.TrimLeft(line, " \t;,\n"); line != "" && !isComment(line) {
			count++
		}
	}
	return count
}
