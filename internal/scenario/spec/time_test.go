package spec

import (
	"testing"

	"heur/internal/files/yamldoc"
)

func TestRangesAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string][3]int{
		"3": {180, 180}, "2.5": {150, 150}, "2,5": {150, 150}, ".5": {30, 30}, "0.1": {6, 6}, "2:30": {150, 150}, ":05": {300, 300},
		"0:02:30": {150, 150}, "90s": {90, 90}, "90 sec": {90, 90}, "1h 5min": {3900, 3900},
		"5-10": {300, 600, int(Between)}, "5 – 10 min": {300, 600, int(Between)}, "0.5..1:30": {30, 90, int(Between)},
		"0-90s": {0, 90, int(Between)}, "58-2": {3480, 120, int(Between)}, "5+": {300, 300, int(AtLeast)},
	} {
		var r Range
		err := r.UnmarshalNode(&yamldoc.Node{Kind: yamldoc.Scalar, Text: text})
		if got := [3]int{r.Min.Seconds, r.Max.Seconds, int(r.Form)}; err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-3", "5-", "2:75", "2:3", "0.333", "soon", "30-90s", "1e9", "999999999999999999999", "1-2-3", "05-Oct"} {
		if new(Range).UnmarshalNode(&yamldoc.Node{Kind: yamldoc.Scalar, Text: text}) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestFormattedTimesReadBack(t *testing.T) {
	for seconds := range 4000 {
		if got, err := parseTime(FormatTime(seconds)); got != seconds || err != nil {
			t.Fatalf("%d is written %s and read as %d, %v", seconds, FormatTime(seconds), got, err)
		}
	}
}
