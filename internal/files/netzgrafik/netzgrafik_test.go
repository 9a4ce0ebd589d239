package netzgrafik

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// twoHourly is invented. Its train is counted from Weir, which lies further left, though its first section points there.
const twoHourly = `{"nodes": [
{"id": 1, "betriebspunktName": "Weir", "positionX": 0, "positionY": 0, "connectionTime": "3", "ports": [{"id": 11, "trainrunSectionId": 1}]},
{"id": 2, "betriebspunktName": "Br\u00fcck \"]", "positionX": 90, "positionY": 0, "ports": [{"id": 21, "trainrunSectionId": 1}, {"id": 22, "trainrunSectionId": 2}],
 "transitions": [{"id": 7, "port1Id": 21, "port2Id": 22}]},
{"id": 3, "betriebspunktName": "Moor", "positionX": 200, "positionY": 0, "ports": [{"id": 31, "trainrunSectionId": 2}]}],
"trainrunSections": [
{"id": 1, "trainrunId": 5, "sourceNodeId": 2, "sourcePortId": 21, "targetNodeId": 1, "travelTime": {"time": 70},
 "targetDeparture": {"time": 10.0, "consecutiveTime": 10}, "sourceArrival": {"time": "20"}, "sourceDeparture": {"time": 40}, "targetArrival": {"time": 50}},
{"id": 2, "trainrunId": 5, "sourceNodeId": 2, "targetNodeId": 3, "travelTime": {"time": 8.50},
 "sourceDeparture": {"time": 21.5}, "targetArrival": {"time": 30}, "targetDeparture": {"time": 30}, "sourceArrival": {"time": 38.5}}],
"trainruns": [{"id": 5, "name": 12, "categoryId": 0, "frequencyId": 4}],
"metadata": {"trainrunCategories": [{"id": 0}],
 "trainrunFrequencies": [{"id": 4, "frequency": 120}, {"id": 9, "frequency": 120, "offset": 60}]}}`

func inSeconds(minutes ...float64) []int {
	var seconds []int
	for _, m := range minutes {
		seconds = append(seconds, int(m*minute))
	}
	return seconds
}

func TestTimesFollowTheTransitionsAndTheHour(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(twoHourly)
	for form, text := range map[string]string{
		"plain": twoHourly, "marked": "\ufeff" + twoHourly, "UTF-16": utf16, "CRLF": strings.ReplaceAll(twoHourly, "\n", "\r\n"),
		"lower case": strings.Replace(twoHourly, "trainrunSections", "trainrunsections", 1),
		"no ports":   strings.NewReplacer(`"ports"`, `"x"`, `"transitions"`, `"y"`).Replace(twoHourly),
	} {
		d, err := Parse("d.json", []byte(text))
		if err != nil {
			t.Fatal(form, err)
		}
		out, back := d.Routes[0].Times()
		if !slices.Equal(out, inSeconds(10, 80, 81.5, 90)) || !slices.Equal(back, inSeconds(30, 38.5, 40, 110)) || d.Nodes[1].Name != `Brück "]` {
			t.Errorf("%s: got %v, %v and %q", form, out, back, d.Nodes[1].Name)
		}
	}
}

func TestOnlyTheTimesAreWritten(t *testing.T) {
	d, err := Parse("d.json", []byte(twoHourly))
	if err != nil {
		t.Fatal(err)
	}
	if !d.Retime(d.Routes[0], inSeconds(69, 139, 141.5, 150), inSeconds(90, 98.5, 101, 171)) {
		t.Error("the other hour was not found")
	}
	want := strings.NewReplacer(`10.0, "consecutiveTime": 10`, `9.0, "consecutiveTime": 69`, `"20"`, `"19"`,
		`"time": 40`, `"time": 41`, `"time": 50`, `"time": 51`, `"frequencyId": 4`, `"frequencyId": 9`).Replace(twoHourly)
	if got := string(d.Encode()); got != want {
		t.Errorf("got\n%s", got)
	}
	if d.Retime(d.Routes[0], inSeconds(10, 80, 81.5, 90), inSeconds(90, 98.5, 100, 170)) {
		t.Error("a train cannot return in an hour that is not its mirror image")
	}
}

func TestErrorsNameFileLineAndCause(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"targetNodeId": 3`, `"targetNodeId": 8`, "d.json:9: section 2 has targetNodeId 8, but there is no such node"},
		{`"trainrunId": 5`, `"trainrunId": 6`, "d.json:7: section 1 has trainrunId 6, but there is no such trainrun"},
		{`"frequencyId": 4`, `"frequencyId": 3`, "d.json:11: trainrun 5 has frequencyId 3, but there is no such frequency"},
		{`"categoryId": 0`, `"categoryId": 2`, "d.json:11: trainrun 5 has categoryId 2, but there is no such category"},
		{`"port2Id": 22`, `"port2Id": 31`, "d.json:4: transition 7 has port2Id 31, but there is no such port at this node"},
		{`"sourcePortId": 21`, `"sourcePortId": 29`, "d.json:7: section 1 has sourcePortId 29"},
		{`"trainrunSectionId": 1`, `"trainrunSectionId": 2`, "d.json:2: port 11 of node 1 has section 2, which does not end there"},
		{`{"id": 3,`, `{"id": 1,`, "d.json:5: node 1 is there twice"},
		{`21.5`, `null`, "d.json:10: sourceDeparture.time is missing"},
		{`21.5`, `1e9`, "d.json:10: sourceDeparture.time must be at most 1440 minutes"},
		{`"frequency": 120`, `"frequency": 0`, "d.json:13: frequency must be at least 1 minute"},
		{`"trainruns"`, `"trains"`, `d.json:1: the drawing lacks "trainruns"`},
		{`"Moor",`, `"Moor"`, "d.json:5: this is not valid JSON"},
		{`Moor`, "Mo\xf6r", "d.json:5: the text is not UTF-8"},
		{`"Moor"`, strings.Repeat("[", 1e5), "d.json:5: values are nested deeper than the limit of 64"},
		{`"trainruns": [`, `"trainruns": [` + strings.Repeat(" ", maxBytes), "d.json: the file is larger than the limit of 64 MiB"},
	} {
		_, err := Parse("d.json", []byte(strings.Replace(twoHourly, c.old, c.new, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
