package workbook

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// names hands out sheet names that Excel accepts. It holds those that are taken, with case folded.
type names map[string]bool

func newNames(taken ...string) names {
	n := names{fold("History"): true} // Excel's own
	for _, name := range taken {
		n[fold(name)] = true
	}
	return n
}

func fold(name string) string { return strings.ToLower(strings.ToUpper(name)) }

// take returns the free name that is nearest to the wish.
func (n names) take(wish string) string {
	wish = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) || !unicode.IsGraphic(r) {
			return '-'
		}
		return r
	}, wish)
	name := clip(wish, excelize.MaxSheetNameLength)
	for i := 2; n[fold(name)]; i++ {
		suffix := fmt.Sprintf(" (%d)", i)
		name = clip(wish, excelize.MaxSheetNameLength-len(suffix)) + suffix
	}
	n[fold(name)] = true
	return name
}

// clip cuts a name to so many UTF-16 units, and takes off what may not stand at its ends.
func clip(name string, units int) string {
	for i, r := range name {
		units -= utf16.RuneLen(r)
		if units < 0 {
			name = name[:i]
			break
		}
	}
	return cmp.Or(strings.Trim(name, "' "), "Line")
}
