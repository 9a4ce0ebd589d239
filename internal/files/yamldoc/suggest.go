package yamldoc

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Suggest returns the end of a message about an unknown word: `; did you mean
// "x"?` if a known word is close, a list if there are few, and otherwise nothing.
func Suggest(word string, known []string) string {
	const maxListed, maxLength = 12, 100
	length := utf8.RuneCountInString(word)
	closest, least := "", min(length-1, max(2, length/3))+1
	for _, candidate := range known {
		if length > maxLength || len(candidate) > utf8.UTFMax*maxLength {
			continue
		}
		if distance := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(candidate)); distance < least {
			closest, least = candidate, distance
		}
	}
	switch {
	case closest != "":
		return fmt.Sprintf("; did you mean %q?", closest)
	case len(known) > 0 && len(known) <= maxListed:
		return "; choose from " + strings.Join(known, ", ")
	}
	return ""
}
