package compile

import (
	"fmt"
	"strings"
	"testing"

	"heur/portfolio"
)

func TestDoubtfulRoutesAreAnnounced(t *testing.T) {
	for stops, want := range map[string]string{
		"{P: , Q: 5}":             "",
		"{R: , Q: 5, P: 5}":       "",
		"{P: , R: 8}":             "Other does not list Q, so it counts on this track",
		"{P: , Moor: 5, Q: 5}":    "Other is counted on the track between P and Q, although it runs by way of Moor",
		"{P: , Moor: 5, R: 5}":    "Other is not counted on this track, as it runs by way of Moor and not Q",
		"{P: , R: 70}":            "Other is not counted on this track, as it takes too long",
		"{O: , S: 12}":            "Other is not counted on the track between P and Q, although it may use it between O and S",
		"{P: , Q: 5, R: 5, P: 5}": "",
	} {
		p := mustLoad(t, fmt.Sprintf(`
period: 60
lines:
  Main: {stops: {O: , P: 5, Q: 5, R: 5, S: 5}}
  Other: {stops: %s}
headways: {h: {track: [P, Q, R], time: 2}}`, stops))
		if got := strings.Join(p.Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got warnings %q, want %q", stops, got, want)
		}
	}
}

func TestASkippingTrainCrossesWhereTheOtherWaits(t *testing.T) {
	for dwell, want := range map[int]portfolio.Status{1: portfolio.Infeasible, 2: portfolio.Optimal} {
		p := mustLoad(t, fmt.Sprintf(`
period: 60
lines:
  Halts: {one_way: true, stops: {P: , Q: {run: 9, dwell: %d}, R: 9}}
  Flyer: {one_way: true, stops: {R: , P: 14}}
single_tracks: {s: {track: [P, Q, R], crossing: 1}}
windows:
  halts: {departure: Halts, at: P, time: 0}
  flyer: {departure: Flyer, at: R, time: 3}`, dwell))
		if got := solve(t, p).Status; got != want {
			t.Errorf("with a dwell of %d min the status is %s, want %s", dwell, got, want)
		}
	}
}

func TestFrequentLinesMeetInFewActivities(t *testing.T) {
	const lines = "period: 60\nresolution: 1s\ndefaults: {trains: 120}\nlines: {A: {stops: {X: , Y: 5}}, B: {stops: {X: , Y: 5}}}\n"
	added := len(mustLoad(t, lines+"headways: {h: {track: [X, Y], time: 10s}}").Network.Activities) - len(mustLoad(t, lines).Network.Activities)
	if want := 2 * (119 + 119 + 120); added != want { // in each direction: within each line, and between the two
		t.Errorf("the headway takes %d activities, want %d", added, want)
	}
}

func TestCoupledTrainsMayPartAndMeetOthers(t *testing.T) {
	// Long comes back a whole interval after Short, so it is coupled to Short's other vehicle.
	o := best(t, `
period: 60
defaults: {trains: 2, flexible: false}
lines:
  Short: {stops: {P: , Q: 10, R: {run: 5, turnaround: 4-4}}}
  Long: {stops: {P: , Q: 10, S: {run: 20, turnaround: 4-4}}}
couplings: {c: {track: [P, Q], lines: [Short, Long]}}`)
	if o.Vehicles != 2+4 {
		t.Errorf("got %d vehicles, want 6", o.Vehicles)
	}
}

func TestConflictsNameWhatTheyRestOn(t *testing.T) {
	for text, want := range map[string][]string{
		"lines: {A: {stops: {X: , Y: 29}}}\nsingle_tracks: {s: {track: [X, Y], crossing: 2}}": {
			"A runs between X and Y in 29 min", "block it for 62 min", "A to Y and A to X",
		},
		"lines: {A: {trains: 4, tolerance: 2, stops: {X: , Y: 5}}}\nheadways: {h: {track: [X, Y], time: 16}}": {
			"at least 16 min apart", "4 trains",
		},
		"lines: {A: {trains: 3, tolerance: 4, stops: {X: , Y: 5}}}\nheadways: {h: {track: [X, Y], time: 22}}": {"A has 3 trains in 60 min"},
		"lines: {A: {trains: 6, turnaround: 9, stops: {X: {platform: 1}, Y: 5}}}\nplatforms: {clear: 2}": {
			"platform 1 at X holds one train at a time, and takes 2 min to clear", "A turns at X in at least 9 min", "6 trains",
		},
	} {
		p := mustLoad(t, "period: 60\n"+text)
		wantAll(t, fmt.Sprint(p.ExplainConflict(solve(t, p).Conflict.Activities)), want...)
	}
}

func TestTracksOutliveALineThatIsCutBack(t *testing.T) {
	p := mustLoad(t, `
period: 60
stations: [P, Q, R]
lines:
  Cut: {between: [P, Q], stops: {P: , Q: 5, R: 5}}
  Other: {stops: {P: , Q: 5}}
headways:
  kept: {track: [P, Q], lines: [Cut to R, Other], time: 31}
  lost: {track: [Q, R], lines: [Cut to P], time: 2}`)
	wantAll(t, fmt.Sprint(p.Warnings), "Cut is cut back, and no longer runs on this track")
	wantAll(t, fmt.Sprint(p.ExplainConflict(solve(t, p).Conflict.Activities)), "Cut to Q and Other to Q")
}

func TestPartsThatSplitOnASectionNeedNoHeadwayBefore(t *testing.T) {
	o := best(t, `
period: 60
changes: {generate: false}
lines:
  Front: {stops: {P: , Q: {run: 10, dwell: 1-5}, R: 5}}
  Rear: {stops: {P: , Q: {run: 10, dwell: 1-5}, R: 5}}
couplings: {c: {track: [P, Q], lines: [Front, Rear]}}
headways: {h: {track: [P, R], time: 3}}`)
	if o.Stopping != 2*(1+4) {
		t.Errorf("the parts stop for %g min, want 10", o.Stopping)
	}
}

func TestASoftPlatformIsPaidFor(t *testing.T) {
	for start, want := range map[int]float64{0: 0, 6: 0, 8: 7, 12: 7, 15: 0} {
		o := best(t, fmt.Sprintf(`
period: 60
defaults: {passengers: 0}
lines:
  Ends: {stops: {P: , Q: {run: 10, turnaround: 4-14, platform: 1}}}
  Passes: {one_way: true, stops: {R: , Q: {run: 1, dwell: 2, platform: 1}, S: 5}}
platforms: {clear: 1, price: 7}
changes: {generate: false}
windows:
  in: {departure: Ends, at: P, time: 0}
  out: {departure: Ends, at: Q, time: 15}
  through: {departure: Passes, at: R, time: %d}`, start))
		if o.Cost != want {
			t.Errorf("leaving at %d costs %g, want %g", start, o.Cost, want)
		}
	}
}
