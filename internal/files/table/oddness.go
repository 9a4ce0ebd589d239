package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// What it costs a reading to have each trait. Only their proportions matter.
const (
	unusual    = 1.0 // happens in real names, but less often than by misreading
	newTongue  = 2.0 // the letters need one more language
	misshapen  = 3.0 // hardly happens in real names
	impossible = 6.0
)

// alphabets lists the letters beyond ASCII of the languages written in Latin script.
var alphabets = []string{
	"äöüßé", "àâçèéêëîïôùûüÿœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "àçèéíïòóúü", "åäöé", "åæøé", "áæðéíóöúýþ",
	"áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţșț", "âçğıöşü",
	"äõöüšž", "āčēģīķļņšūž", "ąčęėįšųūž",
}

// frequent lists the letters that make up most of a Cyrillic, Greek, Hebrew or Arabic text.
const frequent = "оеаинтсрвлкмдпуяыгзбчйіь" + "αοιετσνηυρπκμλςάέίόήύωγδ" + "יוהלארתבמשנעםדקחפןג" + "اليمونرتبةعدسفهكقأحج"

// oddness says how unlike real names a text is that was decoded by p.
func (p codePage) oddness(text string) float64 {
	runes := []rune("  " + text + " ")
	var cost float64
	var accented []rune
	for i, r := range runes {
		if r <= unicode.MaxASCII {
			continue
		}
		before, after := runes[i-1], runes[i+1]
		if unicode.IsLower(before) && unicode.IsUpper(r) || unicode.IsUpper(before) && unicode.IsUpper(r) && unicode.IsLower(after) {
			cost += misshapen
		}
		switch {
		case !unicode.IsLetter(r):
			cost += signOddness(before, r, after)
		case isLatin(r):
			cost += latinOddness(runes[i-2], before, r, after)
			accented = append(accented, unicode.ToLower(r))
		case isLatin(before) || isLatin(after):
			cost += misshapen
		case p.everyday != [2]byte{}:
			cost += p.ideographOddness(r)
		case !strings.ContainsRune(frequent, unicode.ToLower(r)):
			cost += unusual
		case unicode.IsLower(r) && !unicode.IsLetter(before):
			cost += unusual / 2 // names start with a capital
		}
	}
	return cost + languageOddness(accented)
}

func isLatin(r rune) bool { return unicode.Is(unicode.Latin, r) }

func signOddness(before, sign, after rune) float64 {
	switch {
	case unicode.IsControl(sign):
		return impossible
	case strings.ContainsRune("’´·–—\u00a0・　（）", sign):
		return 0
	case unicode.IsLetter(before) && unicode.IsLetter(after):
		return impossible
	case strings.ContainsRune("€°§«»„“”‘…×", sign):
		return 0
	case unicode.IsLetter(before) || unicode.IsLetter(after):
		return misshapen
	}
	return unusual
}

// latinOddness expects vowels and consonants to alternate, and few accents in a row.
func latinOddness(earlier, before, letter, after rune) float64 {
	var cost float64
	switch {
	case letter == 'è' && before == 'i': // as in Liège
	case letter == 'ń' && isVowel(after): // a misread ñ
		cost = misshapen
	case isVowel(letter) == (isVowel(before) || isVowel(after)):
		cost = unusual
	}
	if earlier > unicode.MaxASCII && before > unicode.MaxASCII {
		cost += misshapen
	}
	return cost
}

func isVowel(r rune) bool {
	base := []rune(norm.NFD.String(string(unicode.ToLower(r))))[0]
	return strings.ContainsRune("aeiouyæøœı", base)
}

func (p codePage) ideographOddness(r rune) float64 {
	code, _ := p.encoding.NewEncoder().String(string(r)) // a failure leaves it empty
	if len(code) == 2 && p.everyday[0] <= code[0] && code[0] <= p.everyday[1] {
		return 0
	}
	return misshapen
}

// languageOddness covers the letters with few alphabets, greedily. The first is free.
func languageOddness(letters []rune) float64 {
	letters = slices.DeleteFunc(letters, func(r rune) bool { return r <= unicode.MaxASCII }) // from İ
	for cost := 0.0; ; cost += newTongue {
		rest := letters
		for _, alphabet := range alphabets {
			others := slices.DeleteFunc(slices.Clone(letters), func(r rune) bool { return strings.ContainsRune(alphabet, r) })
			if len(others) < len(rest) {
				rest = others
			}
		}
		if len(rest) == 0 || len(rest) == len(letters) {
			return cost + misshapen*float64(len(rest))
		}
		letters = rest
	}
}
