package compile

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"heur/internal/cyclic"
	"heur/internal/scenario/describe"
	"heur/tension"
)

var spreadGiven = []tension.Kind{tension.Sync}

func TestRunningAndStopping(t *testing.T) {
	p := mustLoad(t, `
period: 5
lines: {A: {one_way: true, stops: {X: , Y: {run: 6-7, dwell: 1-3, passengers: 10, through: 4}, Z: {run: 2, passengers: 7}}}}`)
	run := func(v view) int { return v.until(v.dep("A>", "X"), v.arr("A>", "Y"), 6) }
	dwell := func(v view) int { return v.until(v.arr("A>", "Y"), v.dep("A>", "Y"), 1) }
	agree(t, p, meaning{
		cost: func(v view) float64 { return float64(10*(run(v)-6) + 4*(dwell(v)-1)) },
		also: func(v view, o *describe.Outcome) bool {
			return o.Running == float64(run(v)+2) && o.Stopping == float64(dwell(v))
		},
	})
	for a := range p.Network.Activities {
		p.Network.Activities[a].Kind = kindBound // so that nothing is taken for granted
	}
	agree(t, p, meaning{
		valid: func(v view) bool {
			return run(v) <= 7 && dwell(v) <= 3 && v.until(v.dep("A>", "Y"), v.arr("A>", "Z"), 0) == 2
		},
	})
}

func TestEvenSpread(t *testing.T) {
	for _, c := range []struct{ period, trains, tolerance int }{{12, 3, 0}, {12, 3, 1}, {10, 3, 1}, {12, 4, 1}} {
		p := mustLoad(t, fmt.Sprintf("period: %d\nlines: {A: {one_way: true, trains: %d, tolerance: %d, stops: {X: , Y: 2-3}}}", c.period, c.trains, c.tolerance))
		even := func(v view, times []int) bool {
			for k := range times {
				for l := range k {
					ideal := float64((k-l)*c.period) / float64(c.trains)
					if math.Abs(float64(v.until(times[l], times[k], 0))-ideal) > float64(c.tolerance) {
						return false
					}
				}
			}
			return true
		}
		agree(t, p, meaning{valid: func(v view) bool { return even(v, v.departures("A>", "X")) && even(v, v.arrivals("A>", "Y")) }})
	}
}

const threeOnATrack = `
period: 12
defaults: {passengers: 0}
lines:
  A: {one_way: true, stops: {X: , Y: 2}}
  B: {one_way: true, stops: {X: , Y: 2}}
  C: {one_way: true, stops: {X: , Y: 3}}
changes: {generate: false}
`

func leavingX(v view) []int { return []int{v.dep("A>", "X"), v.dep("B>", "X"), v.dep("C>", "X")} }

func tooClose(v view, times []int, gap int) float64 {
	return float64(v.count(times, times, 1-gap, gap-1)-len(times)) / 2
}

func TestBalance(t *testing.T) {
	agree(t, mustLoad(t, threeOnATrack+"balances: {b: {track: [X, Y], tolerance: 1}}"),
		meaning{valid: func(v view) bool { return tooClose(v, leavingX(v), 3) == 0 }})
	agree(t, mustLoad(t, threeOnATrack+"balances: {b: {track: [Y, X], price: 7}}"),
		meaning{cost: func(v view) float64 { return 7 * tooClose(v, leavingX(v), 4) }})
}

func TestBundle(t *testing.T) {
	outside := func(v view) int {
		most := 0
		for start := range v.period {
			most = max(most, v.count([]int{start}, leavingX(v), 0, 5))
		}
		return 3 - most
	}
	agree(t, mustLoad(t, threeOnATrack+"bundles: {b: {track: [X, Y], within: 5}}"), meaning{valid: func(v view) bool { return outside(v) == 0 }})
	agree(t, mustLoad(t, threeOnATrack+"bundles: {b: {track: [X, Y], within: 5, price: 9}}"), meaning{cost: func(v view) float64 { return float64(9 * outside(v)) }})
}

func TestHeadwayWithoutOvertaking(t *testing.T) {
	runs := []window{{3, 3}, {9, 9}, {3, 4}, {2, 5}, {4, 9}, {13, 16}}
	for first, second := range product(runs, runs) {
		for headway := 1; headway <= 3; headway++ {
			if max(first.lo-second.hi, second.lo-first.hi) > 14-2*headway || headway == 1 && max(first.span(), second.span()) > 3 {
				continue // impossible, or too many helper events to enumerate
			}
			t.Run(fmt.Sprint(first, second, headway), func(t *testing.T) {
				p := mustLoad(t, fmt.Sprintf(`
period: 14
lines: {A: {one_way: true, stops: {X: , Y: %d-%d}}, B: {one_way: true, stops: {X: , Y: %d-%d}}}
headways: {h: {track: [X, Y], time: %d}}`, first.lo, first.hi, second.lo, second.hi, headway))
				agree(t, p, meaning{valid: func(v view) bool {
					leaveA, leaveB := v.dep("A>", "X"), v.dep("B>", "X")
					reachA, reachB := leaveA+v.until(leaveA, v.arr("A>", "Y"), first.lo), leaveB+v.until(leaveB, v.arr("B>", "Y"), second.lo)
					for shift := -3 * v.period; shift <= 3*v.period; shift += v.period {
						atX, atY := leaveB+shift-leaveA, reachB+shift-reachA
						if min(atX, atY) < headway && max(atX, atY) > -headway {
							return false
						}
					}
					return true
				}})
			})
		}
	}
}

func TestSoftHeadway(t *testing.T) {
	agree(t, mustLoad(t, threeOnATrack+"headways: {h: {track: [X, Y], time: 3, price: 5}}"), meaning{cost: func(v view) float64 {
		return 5 * (tooClose(v, leavingX(v), 3) + tooClose(v, []int{v.arr("A>", "Y"), v.arr("B>", "Y"), v.arr("C>", "Y")}, 3))
	}})
}

func TestSingleTrack(t *testing.T) {
	for _, c := range []struct{ lo, hi, crossing int }{{3, 3, 0}, {3, 3, 2}, {3, 5, 1}, {2, 4, 1}, {4, 7, 0}} {
		text := fmt.Sprintf("period: 12\nlines: {A: {passengers: 0, stops: {X: , Y: %d-%d}}}\nsingle_tracks:\n  s:\n    track: [X, Y]\n    crossing: %d", c.lo, c.hi, c.crossing)
		apart := func(v view) bool {
			blocked := map[int]bool{}
			for _, run := range [][2]int{{v.dep("A>", "X"), v.arr("A>", "Y")}, {v.dep("A<", "Y"), v.arr("A<", "X")}} {
				for minute := range v.until(run[0], run[1], 0) + c.crossing {
					if blocked[(run[0]+minute)%v.period] {
						return false
					}
					blocked[(run[0]+minute)%v.period] = true
				}
			}
			return true
		}
		agree(t, mustLoad(t, text), meaning{valid: apart})
		soft := meaning{also: func(v view, o *describe.Outcome) bool { return apart(v) == (len(o.GivenUp) == 0) }}
		if c.lo == c.hi {
			soft.cost = func(v view) float64 { return price(8, apart(v)) }
		}
		agree(t, mustLoad(t, text+"\n    price: 8"), soft)
	}
}

func TestWindows(t *testing.T) {
	const line = "period: 20\nlines: {A: {one_way: true, passengers: 0, trains: %d, tolerance: %d, stops: {X: , Y: 3}}}\nwindows: {w: {arrival: A, at: Y, time: %s}}"
	some := func(v view, minutes ...int) bool {
		return slices.ContainsFunc(v.arrivals("A>", "Y"), func(time int) bool { return slices.Contains(minutes, time) })
	}
	for _, c := range []struct {
		trains, tolerance int
		time              string
		minutes           []int
	}{{1, 0, "7", []int{7}}, {1, 0, "[19-1, 5, 6-7]", []int{19, 0, 1, 5, 6, 7}}, {2, 0, "[3, 15]", []int{3, 15}}, {2, 2, "19-1", []int{19, 0, 1}}} {
		agree(t, mustLoad(t, fmt.Sprintf(line, c.trains, c.tolerance, c.time)),
			meaning{given: spreadGiven, valid: func(v view) bool { return some(v, c.minutes...) }})
		agree(t, mustLoad(t, fmt.Sprintf(line, c.trains, c.tolerance, c.time+", price: 30")),
			meaning{given: spreadGiven, cost: func(v view) float64 { return price(30, some(v, c.minutes...)) }})
	}
}

func TestHub(t *testing.T) {
	p := mustLoad(t, `
period: 10
lines: {A: {one_way: true, dwell: 0-7, stops: {X: , H: 2, Y: 2}}, B: {stops: {H: , Z: 3}}}
hubs: {H: {time: 1, within: 1-2}}`)
	agree(t, p, meaning{valid: func(v view) bool {
		in, out := []int{v.arr("A>", "H"), v.arr("B<", "H")}, []int{v.dep("A>", "H"), v.dep("B>", "H")}
		return v.count(in, []int{1}, 1, 2) == 2 && v.count([]int{1}, out, 1, 2) == 2
	}})
}

func TestChoiceOfIntervals(t *testing.T) {
	p := mustLoad(t, threeOnATrack+"intervals: {i: {from: {arrival: A, at: Y}, to: {departure: C, at: X}, time: [1-2, 5, 8-9, 9-10]}}")
	agree(t, p, meaning{valid: func(v view) bool {
		return slices.Contains([]int{1, 2, 5, 8, 9, 10}, v.until(v.arr("A>", "Y"), v.dep("C>", "X"), 0))
	}})
}

func TestSoftRunningTimeOfEachTrain(t *testing.T) {
	p := mustLoad(t, `
period: 12
lines: {A: {one_way: true, trains: 2, tolerance: 1, passengers: 0, stops: {X: , Y: 2-5}}}
intervals: {i: {from: {departure: A, at: X}, to: {arrival: A, at: Y}, time: 2-3, price: 4}}`)
	agree(t, p, meaning{given: spreadGiven, cost: func(v view) float64 {
		from, to := v.departures("A>", "X"), v.arrivals("A>", "Y")
		return price(4, v.until(from[0], to[0], 0) <= 3) + price(4, v.until(from[1], to[1], 0) <= 3)
	}})
}

func TestOptionalStop(t *testing.T) {
	p := mustLoad(t, "period: 10\nlines: {A: {one_way: true, passengers: 2, stops: {X: , L: {run: 2, optional: true, dwell: 3-4, price: 5}, Y: 2}}}")
	lost := func(v view) int { return v.until(v.arr("A>", "L"), v.dep("A>", "L"), 0) }
	agree(t, p, meaning{
		valid: func(v view) bool { return slices.Contains([]int{0, 3, 4}, lost(v)) },
		cost:  func(v view) float64 { return float64(2*lost(v)) + price(5, lost(v) == 0) },
		also:  func(v view, o *describe.Outcome) bool { return o.Choices[0].Taken == (lost(v) > 0) },
	})
}

func TestNewTrack(t *testing.T) {
	p := mustLoad(t, `
period: 10
symmetry: true
lines: {A: {passengers: 3, stops: {X: , Y: 7-8}}}
new_tracks: {n: {track: [X, Y], run: 3-4, price: 50}}`)
	run := func(v view) int { return v.until(v.dep("A>", "X"), v.arr("A>", "Y"), 0) }
	agree(t, p, meaning{
		valid: func(v view) bool {
			mirrored := (v.dep("A>", "X")+v.arr("A<", "X"))%10 == 0 && (v.arr("A>", "Y")+v.dep("A<", "Y"))%10 == 0
			return mirrored && slices.Contains([]int{3, 4, 7, 8}, run(v))
		},
		cost: func(v view) float64 { return float64(2*3*(run(v)-3)) + price(50, run(v) >= 7) },
	})
}

func TestSymmetryAboutAnyAxis(t *testing.T) {
	for axis, sum := range map[string]int{"true": 0, "2": 4, "10:30": 21} {
		p := mustLoad(t, "period: 12\nsymmetry: "+axis+"\nlines: {A: {trains: 3, stops: {X: , Y: 2-3}}}")
		mirrored := func(v view, there, back []int) bool {
			return !slices.ContainsFunc(there, func(time int) bool { return !slices.Contains(back, cyclic.Mod(sum-time, v.period)) })
		}
		// The network also fixes which trains are mirror images, so compare the timetables without their numbering.
		admitted, meant := map[string]bool{}, map[string]bool{}
		symmetry := p.Network.Symmetry
		p.Network.Symmetry = nil
		p.Network.Events[0].ID = "" // so that it moves too
		agree(t, p, meaning{given: spreadGiven, also: func(v view, _ *describe.Outcome) bool {
			key := fmt.Sprint(v.dep("A>", "X")%4, v.arr("A>", "Y")%4, v.dep("A<", "Y")%4, v.arr("A<", "X")%4)
			if mirrored(v, v.departures("A>", "X"), v.arrivals("A<", "X")) && mirrored(v, v.arrivals("A>", "Y"), v.departures("A<", "Y")) {
				meant[key] = true
			}
			n := *p.Network
			if n.Symmetry = symmetry; n.Check(v.times).Valid() {
				admitted[key] = true
			}
			return true
		}})
		if len(meant) == 0 || fmt.Sprint(admitted) != fmt.Sprint(meant) {
			t.Errorf("axis %s: admitted %v, want %v", axis, admitted, meant)
		}
	}
}

func TestCoupling(t *testing.T) {
	p := mustLoad(t, `
period: 9
lines:
  A: {one_way: true, stops: {P: , X: 1, Y: 2, R: 1}}
  B: {one_way: true, stops: {Q: , X: 1, Y: 2, S: 1}}
couplings: {c: {track: [X, Y], lines: [A, B], time: 1-4, headway: 2}}
headways: {h: {track: [X, Y], time: 3}}`)
	agree(t, p, meaning{
		valid: func(v view) bool {
			return v.dep("A>", "X") == v.dep("B>", "X") && v.gap(v.arr("A>", "X"), v.arr("B>", "X")) >= 2 && v.gap(v.dep("A>", "Y"), v.dep("B>", "Y")) >= 2
		},
		also: func(v view, _ *describe.Outcome) bool { return v.until(v.arr("B>", "Y"), v.dep("B>", "Y"), 1) <= 4 },
	})
}
