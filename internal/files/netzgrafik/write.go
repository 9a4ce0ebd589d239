package netzgrafik

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"

	"heur/internal/cyclic"
)

// Retime gives the route's events other times, as [Route.Times] has them, and reports
// whether the drawing can say so. If only another hour does, the trainrun gets the frequency with that
// offset. A one-way train has no times back; those in the drawing move as their mirror images do.
func (d *Drawing) Retime(r *Route, out, back []int) bool {
	if r.OneWay {
		var before []int
		before, back = r.Times()
		for i := range back {
			image := len(out) - 1 - i
			back[i] -= out[image] - before[image]
		}
	}
	runs := map[*End]int{} // as they were: in an old file both directions share one travel time
	for _, e := range slices.Concat(r.Out, r.Back) {
		runs[e] = e.Run()
	}
	r.Back.retime(back, runs)
	r.Out.retime(out, runs)

	own := r.Frequency
	same := func(x, y int) bool { return cyclic.Mod(x-y, own.Every) == 0 }
	for _, f := range d.Alternatives(r.Trainrun) {
		r.Frequency = f
		drawnOut, drawnBack := r.Times()
		if slices.EqualFunc(drawnOut, out, same) && (r.OneWay || slices.EqualFunc(drawnBack, back, same)) {
			return true
		}
	}
	r.Frequency = own
	return false
}

func (w Way) retime(times []int, runs map[*End]int) {
	for i, e := range w {
		departure, arrival := times[2*i], times[2*i+1]
		e.Departure.Seconds, e.Far.Arrival.Seconds = cyclic.Mod(departure, Hour), cyclic.Mod(arrival, Hour)
		if arrival-departure != runs[e] {
			e.Travel.Seconds = max(0, arrival-departure)
		}
	}
}

// Alternatives returns the trainrun's frequency, and those that differ from it only in the
// hour. A train that is drawn with gaps has no others, since its routes would all move.
func (d *Drawing) Alternatives(t *Trainrun) []*Frequency {
	all := []*Frequency{t.Frequency}
	for _, f := range d.Frequencies {
		if len(t.Routes) == 1 && f.Every == t.Frequency.Every && f.Every > Hour && f.Offset != t.Frequency.Offset && f.Offset%Hour == 0 {
			all = append(all, f)
		}
	}
	return all
}

// edit puts a number in the place of another.
type edit struct {
	value
	number float64
}

// Encode returns the file as it was read, but for the numbers that [Drawing.Retime] has changed.
func (d *Drawing) Encode() []byte {
	var edits []edit
	for _, t := range d.Trainruns {
		edits = append(edits, t.edits()...)
	}
	slices.SortFunc(edits, func(x, y edit) int { return cmp.Compare(x.start, y.start) })
	text, done := d.document.text, 0
	content := make([]byte, 0, len(text)+len(edits))
	for _, e := range edits {
		if e.start >= done {
			content, done = e.appendTo(append(content, text[done:e.start]...)), e.end
		}
	}
	return append(content, text[done:]...)
}

// edits includes the consecutive times of a train that has moved, for programs that do not work them out anew.
func (t *Trainrun) edits() []edit {
	var edits, consecutive []edit
	if t.Frequency.ID != t.frequencyID.id() {
		edits = append(edits, edit{t.frequencyID, float64(t.Frequency.ID)})
	}
	note := func(time *Time) {
		if time.Seconds != time.read && time.time.given() {
			edits = append(edits, edit{time.time, minutes(time.Seconds)})
		}
	}
	for _, r := range t.Routes {
		out, back := r.Times()
		times := slices.Concat(out, back)
		for i, event := range slices.Concat(r.Out.Events(), r.Back.Events()) {
			note(event)
			if event.consecutive.given() {
				consecutive = append(consecutive, edit{event.consecutive, minutes(times[i])})
			}
		}
		for _, e := range slices.Concat(r.Out, r.Back) {
			note(e.Travel)
		}
	}
	if edits == nil {
		return nil
	}
	return append(edits, consecutive...)
}

// minutes has as many decimals as tell the seconds.
func minutes(seconds int) float64 { return math.Round(float64(seconds)*1000/minute) / 1000 }

// appendTo writes the number in the form of the old one: in quotes, or with ".0".
func (e edit) appendTo(content []byte) []byte {
	old, quote := bytes.Trim(e.raw(), `"`), ""
	if len(old) < len(e.raw()) {
		quote = `"`
	}
	text := strconv.FormatFloat(e.number, 'f', -1, 64)
	if bytes.HasSuffix(old, []byte(".0")) && e.number == math.Trunc(e.number) {
		text += ".0"
	}
	return append(content, quote+text+quote...)
}
