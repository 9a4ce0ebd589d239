package report

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"

	"heur/internal/output/trips"
)

// The longest texts that a page shows, in characters.
const (
	maxName     = 120
	maxSentence = 600
)

var english = message.NewPrinter(language.English)

// format groups thousands, and keeps the decimals that matter at the number's size.
func format[N int | float64](n N) string {
	switch size := math.Abs(float64(n)); {
	case size >= 1000:
		return decimal(float64(n), 0)
	case size >= 100:
		return decimal(float64(n), 1)
	case size >= 0.1 || size == 0:
		return decimal(float64(n), 2)
	}
	return strconv.FormatFloat(float64(n), 'g', 2, 64)
}

// formatDown is [format] for a lower bound, which rounding must not raise.
func formatDown(x float64) string {
	steps := 100.0
	if math.Abs(x) >= 100 {
		steps = 1
	}
	return format(math.Floor(steps*x) / steps)
}

// decimal rounds to at most so many decimals.
func decimal(x float64, decimals int) string {
	if math.Abs(x) >= 1e15 {
		return strconv.FormatFloat(x, 'g', 6, 64)
	}
	text := english.Sprint(number.Decimal(x, number.MaxFractionDigits(decimals)))
	if text == "-0" {
		return "0"
	}
	return strings.Replace(text, "-", "−", 1)
}

func percent(share float64) string { return decimal(100*share, 1) + "%" }

func seconds(d time.Duration) string {
	if d < time.Second {
		return decimal(math.Ceil(d.Seconds()*1000), 0) + " ms"
	}
	return decimal(d.Seconds(), 1) + " s"
}

// count returns "1 line" or "2 lines".
func count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ty"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return format(n) + " " + noun
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(strings.Fields(strings.Join(all, " ")), " ")
}

// shorten cuts text to at most limit characters.
func shorten(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	return string([]rune(text)[:limit-1]) + "…"
}

// named puts a noun before a name that is only a number.
func named(noun, name string) string { return shorten(trips.Named(noun, name), maxName) }
