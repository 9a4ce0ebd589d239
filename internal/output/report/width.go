package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// The font of a drawing is the browser's. So labels get the room that they need
// in DejaVu Sans, the widest in common use, at 12 pixels.
var characterWidths = map[float64]string{
	3.5: "'ijl", 4: " ,.IJ·′’", 4.5: `-/:;\f|`, 5: "!()[]rt″", 6: "\"*_`–", 6.5: "?sz", 7: "FLck", 7.5: "PTYaeovxyøł",
	7.7: "0123456789bdghnpquß", 8: "$EKS{}", 8.5: "ABCRVXZ", 9: "NU", 9.5: "&DGHOQ", 10: "w", 10.5: "#+<=>M^~−→",
	12: "%@Wm…æœжфшщюмы", 13.5: "ÆŒЖШЩЮ",
}

// boldness is how much wider bold text is.
const boldness = 1.17

var widthOf = func() map[rune]float64 {
	widths := map[rune]float64{}
	for width, characters := range characterWidths {
		for _, r := range characters {
			widths[r] = width
		}
	}
	return widths
}()

// textWidth estimates a label's width in a drawing, and errs on the wide side.
func textWidth(text string) float64 {
	var width float64
	for _, r := range norm.NFD.String(text) {
		width += runeWidth(r)
	}
	return width
}

func runeWidth(r rune) float64 {
	switch {
	case widthOf[r] > 0:
		return widthOf[r]
	case unicode.Is(unicode.Mn, r): // an accent
		return 0
	case r >= '\u2000':
		return 12
	case unicode.IsLower(r):
		return 8.5
	}
	return 10.5
}

// width is [textWidth] in this style.
func (s style) width(text string) float64 {
	if strings.Contains(string(s), string(strong)) {
		return boldness * textWidth(text)
	}
	return textWidth(text)
}

// fit cuts text to a width.
func fit(text string, width float64) string {
	for limit := maxName; textWidth(text) > width && limit > 1; {
		limit = min(limit, utf8.RuneCountInString(text)) - 1
		text = shorten(text, max(limit, 1))
	}
	return text
}

// fitLegibly is [fit], but keeps enough of a name to tell it by, even if that is too wide.
func fitLegibly(name string, width float64) string {
	const leastCharacters = 5
	return fit(name, max(width, textWidth(shorten(name, leastCharacters))))
}
