package netzgrafik

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"heur/tension"
)

// document is valid JSON that is read in place, so that each value knows its
// line and can be replaced without touching the rest. It keeps the first error.
type document struct {
	name string
	text []byte
	err  error
}

// value is a part of a document's text. It is empty if its key is missing, and then lies where the object starts.
type value struct {
	*document
	key        string
	start, end int
}

var byteOrderMark = []byte("\ufeff")

// asUTF8 converts a text that is marked as UTF-16, and returns any other as it is.
func asUTF8(text []byte) []byte {
	if !bytes.HasPrefix(text, []byte{0xff, 0xfe}) && !bytes.HasPrefix(text, []byte{0xfe, 0xff}) {
		return text
	}
	converted, _, _ := transform.Bytes(unicode.BOMOverride(transform.Nop), text) // what is damaged is replaced
	return converted
}

// parseJSON returns the outermost value.
func parseJSON(name string, content []byte) (value, error) {
	d := &document{name: name, text: asUTF8(content)}
	body := bytes.TrimPrefix(d.text, byteOrderMark)
	start := len(d.text) - len(body)
	if !utf8.Valid(body) {
		return value{}, d.errorAt(start+validUTF8(body), "the text is not UTF-8: export the drawing again, or save it in that encoding")
	}
	root := d.valueAt("the file", start)
	if d.err != nil || json.Valid(body) {
		return root, d.err
	}
	err := json.Unmarshal(body, new(struct{}))
	var syntax *json.SyntaxError
	if errors.As(err, &syntax) {
		start += max(0, int(syntax.Offset)-1)
	}
	return value{}, d.errorAt(start, "this is not valid JSON: %v", err)
}

// validUTF8 returns the length of the text's valid start.
func validUTF8(text []byte) int {
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		if r == utf8.RuneError && size == 1 {
			return i
		}
		i += size
	}
	return len(text)
}

func (d *document) errorAt(offset int, format string, args ...any) error {
	source := tension.Source{File: d.name, Line: 1 + bytes.Count(d.text[:offset], []byte("\n"))}
	return fmt.Errorf("%s: %s", source, fmt.Sprintf(format, args...))
}

func (v value) failf(format string, args ...any) {
	if v.err == nil {
		v.err = v.errorAt(v.start, format, args...)
	}
}

func isFiller(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

// valueAt returns the next value from an offset on. At the end of an object or a list it is empty.
func (d *document) valueAt(key string, offset int) value {
	for offset < len(d.text) && isFiller(d.text[offset]) {
		offset++
	}
	v := value{d, key, offset, offset}
	depth, quoted := 0, false
	for ; v.end < len(d.text); v.end++ {
		c := d.text[v.end]
		switch {
		case quoted && c == '\\':
			v.end++
		case quoted || c == '"':
			quoted = quoted != (c == '"')
		case depth == 0 && (isFiller(c) || c == '}' || c == ']'):
			return v
		case c == '}' || c == ']':
			depth--
		case (c == '{' || c == '[') && depth == maxDepth:
			value{d, key, v.end, v.end}.failf("values are nested deeper than the limit of %d", maxDepth)
			return v
		case c == '{' || c == '[':
			depth++
		}
	}
	return v
}

func (v value) raw() []byte { return v.text[v.start:v.end] }

// given reports whether the value is there, and is not null.
func (v value) given() bool { return v.start < v.end && v.text[v.start] != 'n' }

func (v value) want(what string) {
	if !v.given() {
		v.failf("%s is missing; it must be %s", v.key, what)
		return
	}
	v.failf("%s must be %s, not %.40q", v.key, what, bytes.Trim(v.raw(), `"`))
}

// inner yields what lies within the brackets, at most so many values. A value that is not given has none.
func (v value) inner(bracket byte, what string, most int) iter.Seq[value] {
	return func(yield func(value) bool) {
		if !v.given() {
			return
		}
		if v.text[v.start] != bracket {
			v.want(what)
			return
		}
		key, item := "an item of "+v.key, value{end: v.start + 1}
		for count := 0; v.err == nil; count++ {
			item = v.valueAt(key, item.end)
			if item.start == item.end {
				return
			}
			if count == most {
				item.failf("%s has more than the limit of %d entries", v.key, most)
				return
			}
			if !yield(item) {
				return
			}
		}
	}
}

func (v value) items(most int) iter.Seq[value] { return v.inner('[', "a list", most) }

// object has the members of a value by their keys in lower case, as the editor's manual spells one so.
type object struct {
	value
	members map[string]value
}

func (v value) object() object {
	const mostKeys = 500
	o := object{v, map[string]value{}}
	key, isKey := "", true
	for part := range v.inner('{', "an object", 2*mostKeys) {
		if isKey {
			key = strings.ToLower(part.string())
		} else {
			o.members[key] = part
		}
		isKey = !isKey
	}
	return o
}

func (o object) get(key string) value {
	member, found := o.members[strings.ToLower(key)]
	if !found {
		member = value{o.document, key, o.start, o.start}
	}
	member.key = key
	return member
}

// string returns a text, or a number as it is written.
func (v value) string() string {
	raw := v.raw()
	switch {
	case !v.given():
		return ""
	case raw[0] == '{' || raw[0] == '[':
		v.want("a text")
		return ""
	case raw[0] != '"':
		return string(raw)
	case !bytes.Contains(raw, []byte{'\\'}):
		return string(raw[1 : len(raw)-1])
	}
	var text string
	_ = json.Unmarshal(raw, &text) // the document is valid
	return text
}

// number also takes one in quotes, as the editor's forms have stored them.
func (v value) number() float64 {
	number, err := strconv.ParseFloat(string(bytes.Trim(v.raw(), `" `)), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		v.want("a number")
		return 0
	}
	return number
}

func (v value) id() int {
	number := v.number()
	if number != math.Trunc(number) || math.Abs(number) > 1<<53 {
		v.want("a whole number")
		return 0
	}
	return int(number)
}

// blank also holds for a field of the editor's forms that was emptied.
func (v value) blank() bool { return !v.given() || string(v.raw()) == `""` }

// seconds reads minutes, up to a day either way.
func (v value) seconds() int {
	minutes := v.number()
	if math.Abs(minutes) > day/minute {
		v.want(fmt.Sprintf("at most %d minutes", day/minute))
		return 0
	}
	return int(math.Round(minutes * minute))
}

// duration reads minutes that are not negative, as seconds.
func (v value) duration(otherwise int) int {
	if v.blank() {
		return otherwise
	}
	seconds := v.seconds()
	if seconds < 0 {
		v.want("0 or more")
	}
	return seconds
}

func (v value) flag(otherwise bool) bool {
	if !v.given() {
		return otherwise
	}
	text := v.string()
	if text != "true" && text != "false" {
		v.want("true or false")
	}
	return text == "true"
}
