package trips

import (
	"cmp"
	"strconv"
	"strings"
)

// Named puts a noun before a name that is only a number.
func Named(noun, name string) string {
	if _, err := strconv.Atoi(name); err == nil {
		return noun + " " + name
	}
	return name
}

// CompareNames orders names by the alphabet, and the numbers in them by value: S2 comes before S10.
func CompareNames(a, b string) int {
	for x, y := a, b; x != y && x != "" && y != ""; {
		p, q := leadingRun(x), leadingRun(y)
		order := strings.Compare(strings.ToLower(p), strings.ToLower(q))
		if isDigit(rune(p[0])) && isDigit(rune(q[0])) {
			order = cmp.Or(len(p)-len(q), order)
		}
		if order != 0 {
			return order
		}
		x, y = x[len(p):], y[len(q):]
	}
	return cmp.Or(len(a)-len(b), strings.Compare(a, b))
}

// leadingRun returns the digits that text starts with, or else all up to its first digit.
func leadingRun(text string) string {
	end := strings.IndexFunc(text, func(r rune) bool { return isDigit(r) != isDigit(rune(text[0])) })
	if end < 0 {
		return text
	}
	return text[:end]
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }
