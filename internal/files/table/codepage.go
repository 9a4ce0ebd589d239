package table

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// codePage is an encoding that a file does not mark.
type codePage struct {
	name     string
	encoding encoding.Encoding
	// handicap is by how much less odd than Windows-1252 its reading must be.
	handicap float64
	// everyday is the range of first bytes of the commonly used characters, in a page of two-byte ones.
	everyday [2]byte
}

// codePages are those that are recognised. The first among equals wins.
var codePages = []codePage{
	{name: "Windows-1252", encoding: charmap.Windows1252},
	{name: "Windows-1250", encoding: charmap.Windows1250, handicap: 1.5},
	{name: "Windows-1251", encoding: charmap.Windows1251, handicap: 1.5},
	{name: "Windows-1253", encoding: charmap.Windows1253, handicap: 1.5},
	{name: "Windows-1254", encoding: charmap.Windows1254, handicap: 1.5},
	{name: "Windows-1257", encoding: charmap.Windows1257, handicap: 2},
	{name: "Windows-1255", encoding: charmap.Windows1255, handicap: 2},
	{name: "Windows-1256", encoding: charmap.Windows1256, handicap: 2},
	{name: "ISO-8859-2", encoding: charmap.ISO8859_2, handicap: 2},
	{name: "CP850", encoding: charmap.CodePage850, handicap: 2.5},
	{name: "Macintosh", encoding: charmap.Macintosh, handicap: 2.5},
	{name: "CP852", encoding: charmap.CodePage852, handicap: 2.5},
	{name: "CP866", encoding: charmap.CodePage866, handicap: 2.5},
	{name: "KOI8-R", encoding: charmap.KOI8R, handicap: 2.5},
	{name: "Shift_JIS", encoding: japanese.ShiftJIS, handicap: 2.5, everyday: [2]byte{0x81, 0x98}},
	{name: "EUC-KR", encoding: korean.EUCKR, handicap: 2.5, everyday: [2]byte{0xb0, 0xc8}},
	{name: "GBK", encoding: simplifiedchinese.GBK, handicap: 2.5, everyday: [2]byte{0xb0, 0xd7}},
	{name: "Big5", encoding: traditionalchinese.Big5, handicap: 2.5, everyday: [2]byte{0xa4, 0xc6}},
}

// namedCodePage knows the names that browsers and the IANA registry know.
func namedCodePage(name string) (codePage, error) {
	found, err := htmlindex.Get(name)
	if err != nil {
		found, _ = ianaindex.IANA.Encoding(name) // nil if it is unknown, or known only by name
	}
	if found == nil {
		return codePage{}, fmt.Errorf("%.40q is not a code page, such as windows-1250, iso-8859-2 or cp850", name)
	}
	return codePage{name: name, encoding: found}, nil
}

// decode leaves what is valid UTF-8 alone under Windows-1252, as files get patched together from both.
func (p codePage) decode(text string) string {
	if p.encoding != charmap.Windows1252 {
		decoded, _ := p.encoding.NewDecoder().String(text) // bytes without a meaning become U+FFFD
		return decoded
	}
	var decoded strings.Builder
	decoded.Grow(len(text))
	for at, r := range text {
		if isStray(text, at, r) {
			r = charmap.Windows1252.DecodeByte(text[at])
			if r == utf8.RuneError {
				r = rune(text[at]) // different names stay different
			}
		}
		decoded.WriteRune(r)
	}
	return decoded.String()
}

// isStray reports whether the rune that ranging over text gives at an offset stands for a byte that is not UTF-8.
func isStray(text string, at int, r rune) bool {
	return r == utf8.RuneError && !strings.HasPrefix(text[at:], string(utf8.RuneError))
}

// fromCodePage decodes text that is not UTF-8, by the stated code page or else the likeliest.
func (f *File) fromCodePage(text, stated string) (string, error) {
	if stated == "" {
		return f.guessCodePage(text).decode(text), nil
	}
	page, err := namedCodePage(stated)
	if err != nil {
		return "", f.Errorf(0, "%w", err)
	}
	decoded := page.decode(text)
	if at := strings.IndexRune(decoded, utf8.RuneError); at >= 0 {
		return "", f.Errorf(lineAt(decoded, at), "this is not %s text", stated)
	}
	return decoded, nil
}

// guessCodePage takes the page under which the text looks least odd, and warns of that.
func (f *File) guessCodePage(text string) codePage {
	type reading struct {
		codePage
		text    string
		oddness float64
	}
	sample, offset := strayLines(text)
	var readings []reading
	for i, page := range codePages {
		decoded := page.decode(sample)
		if i == 0 || !strings.ContainsRune(decoded, utf8.RuneError) {
			readings = append(readings, reading{page, decoded, page.handicap + page.oddness(decoded)})
		}
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(a.oddness, b.oddness) })
	best, rival := readings[0], readings[0]
	if i := slices.IndexFunc(readings, func(r reading) bool { return r.text != best.text }); i >= 0 {
		rival = readings[i]
	}
	f.Warnf(lineAt(text, offset), "not UTF-8, so %s was assumed, which gives %s; if names look wrong, save the file as UTF-8, or put its code page after its name, as in %s#%s",
		best.name, excerpt(firstForeignCell(best.text)), filepath.Base(f.Name), strings.ToLower(rival.name))
	return best.codePage
}

// strayLines returns a sample of the lines that are not UTF-8, and the offset of the first.
func strayLines(text string) (sample string, offset int) {
	const enough = 32 << 10
	var lines strings.Builder
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if utf8.ValidString(line) {
			continue
		}
		if lines.Len() == 0 {
			offset = strings.Index(text, line)
		}
		lines.WriteString(line[:min(len(line), maxLineSize)] + "\n")
		if lines.Len() > enough {
			break
		}
	}
	return lines.String(), offset
}

func firstForeignCell(text string) string {
	for cell := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(";,\t\n\"", r) }) {
		if strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII }) {
			return strings.TrimSpace(cell)
		}
	}
	return ""
}
