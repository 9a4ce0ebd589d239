package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// What spreadsheets write for true and false in the common languages, and what people type.
var (
	trueWords = strings.Fields(`true yes y on x 1 ✓ ✔ wahr ja vrai oui vero sì verdadero sí si verdadeiro sim waar sant sann sand tosi kyllä
		prawda tak pravda ano áno da igaz igen adevărat doğru evet истина істина да так αληθες αληθές ναι 是 はい 예`)
	falseWords = strings.Fields(`false no n off 0 - falsch nein faux non falso não onwaar nee falskt usann falsk nej nei epätosi ei
		fałsz nie nepravda ne hamis nem fals nu yanlış yanliş hayır ложь хибність нет ні ψευδες ψευδές όχι 否 いいえ 아니요`)
)

// Bool returns a cell that must say true or false, in any common language.
func (r *Rows) Bool(column int) bool {
	word := strings.ToLower(r.filled(column))
	isWord := func(known string) bool { return strings.EqualFold(known, word) }
	value := slices.ContainsFunc(trueWords, isWord)
	if !value && !slices.ContainsFunc(falseWords, isWord) {
		r.reject(column, "is neither true nor false")
	}
	return value
}

// date matches what a spreadsheet makes of 2-3 or 1.5: 2024-03-02, 02.03.2024, 3/2/24, 2-Mar, 01. Mai or Mar-02.
var date = regexp.MustCompile(`^(?:\d{1,4}-\d\d?-\d{1,4}|\d\d?[./]\d\d?[./]\d{2,4}|\d\d?(?:-|\. ?)\pL{3,5}\.?|\pL{3,5}\.?[- ]\d\d)$`)

// workbookDate matches a workbook's date as [showTrueValues] has it shown.
var workbookDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)

const dateAdvice = "looks like a date, which a spreadsheet makes of 2-3 or 1.5: format the cell as text, and type it again"

var (
	clock = regexp.MustCompile(`\b(\d+):(\d\d)(?::(\d\d))?\b`)
	// notation finds how a heading says that its column's times are written.
	notation = regexp.MustCompile(`(?i)[(\[]\s*(?:(hh?:mm:ss)|(hh?:mm)|(mm?:ss))\s*[)\]]`)
	withUnit = regexp.MustCompile(`(?i)\d\.? ?(min|sec)s?$`)
)

// Time returns a cell that holds a time or a range of times, spelt so that 2:30
// is minutes and seconds, and 0:02:30 is the same.
//
// A spreadsheet takes 2:30 for hours and minutes, and saves it as 02:30 or
// 02:30:00. A heading such as "run (h:mm)" or "run (m:ss)" says what is meant.
// Without one, the first doubtful cell of a column gets a warning.
func (r *Rows) Time(column int) string {
	cell := r.Text(column)
	if date.MatchString(cell) && !withUnit.MatchString(cell) {
		r.reject(column, dateAdvice)
	}
	if !strings.Contains(cell, ":") {
		return cell
	}
	stated := notation.FindStringSubmatch(r.Heading(column))
	return clock.ReplaceAllStringFunc(cell, func(text string) string {
		parts := clock.FindStringSubmatch(text)
		first, _ := strconv.Atoi(parts[1]) // the largest int if it is too long, which the caller refuses
		second, third := parts[2], parts[3]
		maybeMinutes := third == "00" && first > 0
		switch {
		case stated == nil:
			if maybeMinutes || third == "" && r.maybeHours(column, parts[1]) {
				r.warnOfHours(column, first, second, maybeMinutes)
			}
		case stated[3] == "":
			return fmt.Sprintf("%d:%s:%s", first, second, cmp.Or(third, "00"))
		case maybeMinutes, third == "00" && r.hasHours(column):
			return fmt.Sprintf("%d:%s", first, second)
		}
		return text
	})
}

// maybeHours reports whether a time of two parts that starts so is likely to be a spreadsheet's hours and minutes.
func (r *Rows) maybeHours(column int, first string) bool {
	return len(first) == 2 && first[0] == '0' || first == "0" && r.layout.Columns[column].Minutes
}

// hasHours reports whether a spreadsheet has made hours of the column's minutes,
// so that its 0:30:00 was typed as 0:30. It has, unless some cell shows seconds.
func (r *Rows) hasHours(column int) bool {
	turned, known := r.turnedToHours[column]
	if known {
		return turned
	}
	turned = true
	for s := r.first; turned && s.next(); {
		parts := clock.FindStringSubmatch(r.raw(s.row, column))
		turned = s.row.Comment || parts == nil || parts[3] == "" || parts[3] == "00"
	}
	r.turnedToHours[column] = turned
	return turned
}

func (r *Rows) warnOfHours(column, first int, second string, readAsHours bool) {
	if r.doubted[column] {
		return
	}
	r.doubted[column] = true
	name, second := r.layout.Columns[column].Name, strings.TrimPrefix(second, "0")
	taken, other := fmt.Sprintf("%d min %s s", first, second), fmt.Sprintf("%d h %s min", first, second)
	if first == 0 {
		taken, other = second+" s", second+" min"
	}
	if readAsHours {
		taken, other = other, taken
	}
	r.file.Warnf(r.row.Line, `%s %s is read as %s, but may mean %s: head the column "%[1]s (h:mm)" for hours and minutes, or "%[1]s (m:ss)" for minutes and seconds`,
		name, excerpt(r.raw(r.row, column)), taken, other)
}
