package exchange

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"heur/internal/files/table"
	"heur/internal/scenario/spec"
)

// Clean makes an outside name fit for a scenario, where it must be the same in
// YAML and in a table: one line, with single spaces and nothing invisible.
func Clean(name string) string {
	return strings.Join(strings.FieldsFunc(table.Normalize(strings.ToValidUTF8(name, "?")), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == unicode.ReplacementChar
	}), " ")
}

// Unmistakable puts a name in brackets if a scenario's tables would refuse it, as a row of totals or a spreadsheet's error.
func Unmistakable(name string) string {
	if spec.LooksLikeTotal(name) || table.IsErrorValue(name) {
		return "(" + name + ")"
	}
	return name
}

var (
	plainText = regexp.MustCompile(`^\pL([\pL\pN ./()-]*[\pL\pN.)])?$`)
	yamlWord  = regexp.MustCompile(`(?i)^(true|false|null|yes|no|on|off|y|n)$`)
)

// Quote returns a YAML scalar that every reader takes for this text, as a key
// or a value, also within brackets.
func Quote(text string) string {
	if plainText.MatchString(text) && !yamlWord.MatchString(text) {
		return text
	}
	return strconv.Quote(text)
}

// List returns the texts as a YAML list on one line.
func List(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = Quote(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// Namer hands out names that differ by more than their letter case.
type Namer struct {
	// Pattern numbers a name that is taken. It is "%s (%d)" if empty.
	Pattern string
	uses    map[string]int
}

// Unique returns the name, with a number if it is taken.
func (n *Namer) Unique(name string) string {
	if n.uses == nil {
		n.uses = map[string]int{}
	}
	if n.Pattern == "" {
		n.Pattern = "%s (%d)"
	}
	key, free := strings.ToLower(name), name
	for n.uses[strings.ToLower(free)] > 0 {
		n.uses[key]++
		free = fmt.Sprintf(n.Pattern, name, n.uses[key])
	}
	n.uses[strings.ToLower(free)] = 1
	return free
}

var (
	unsafeInFileName = regexp.MustCompile(`[^\pL\pN]+`)
	windowsDevice    = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d|)$`)
)

// Slug returns a short stem for a file's name that is safe on every system.
func Slug(name string) string {
	letters := []rune(unsafeInFileName.ReplaceAllString(strings.ToLower(name), "-"))
	slug := strings.Trim(string(letters[:min(len(letters), 40)]), "-")
	if windowsDevice.MatchString(slug) {
		return "line" + slug
	}
	return slug
}
