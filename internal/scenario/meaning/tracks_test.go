package meaning

import (
	"slices"
)

// passage is a train's run from one station of a track to the next.
type passage struct{ enter, leave int }

// user is a leg's way over a section.
type user struct {
	*leg
	passage func(trip) passage
	varies  bool
}

func passages(users []user, t timetable) (all []passage) {
	for _, u := range users {
		all = append(all, each(t[u.index], u.passage)...)
	}
	return all
}

// drawSection returns two stations that follow one another on some line.
func (w *town) drawSection() (from, to string) {
	g := pick(w, w.legs...)
	i := w.IntN(g.end().at)
	return g.stops[i].station, g.stops[i+1].station
}

// users returns the legs that run from one station to the other, with whatever stops in
// between. Of several ways that a leg has between the two, only the most direct is the track.
func (w *town) users(from, to string) (users []user) {
	for _, g := range w.legs {
		var ways [][2]int
		fewest, last := len(g.stops), -1
		for i, s := range g.stops {
			if s.station != from && s.station != to {
				continue
			}
			if last >= 0 && g.stops[last].station != s.station {
				ways, fewest = append(ways, [2]int{last, i}), min(fewest, i-last)
			}
			last = i
		}
		for _, way := range ways {
			if way[1]-way[0] == fewest && g.stops[way[0]].station == from {
				users = append(users, g.user(way[0], way[1]))
			}
		}
	}
	return users
}

func (g *leg) user(from, to int) user {
	u := user{leg: g, passage: func(run trip) passage { return passage{run.departure[from], run.arrival[to]} }}
	for i := from + 1; i <= to; i++ {
		u.varies = u.varies || len(g.stops[i].runs) > 1 || i < to && len(g.stops[i].dwells) > 1
	}
	return u
}

// drawTrack returns a track's stations, and the users of each of its sections in both directions.
// On the track from A over B to C, trains between A and C pass B.
func (w *town) drawTrack() (stations string, sections [][2][]user) {
	if w.chance(50) || w.users("A", "B") == nil || w.users("B", "C") == nil {
		from, to := w.drawSection()
		return from + ", " + to, [][2][]user{{w.users(from, to), w.users(to, from)}}
	}
	sections = [][2][]user{{w.users("A", "B"), w.users("B", "A")}, {w.users("B", "C"), w.users("C", "B")}}
	for _, g := range w.legs {
		for i, s := range g.stops[1:] {
			way := slices.Index([]string{"AC", "CA"}, g.stops[i].station+s.station)
			if way < 0 || g.ring {
				continue
			}
			if !slices.Contains(w.skips, place{g, i}) {
				w.skips = append(w.skips, place{g, i})
			}
			before := user{g, func(run trip) passage { return passage{run.departure[i], run.departure[i] + run.passing[i]} }, true}
			after := user{g, func(run trip) passage { return passage{run.departure[i] + run.passing[i], run.arrival[i+1]} }, true}
			sections[way][way], sections[1-way][way] = append(sections[way][way], before), append(sections[1-way][way], after)
		}
	}
	return "A, B, C", sections
}

func forPairs[T any](items []T, breaches func(x, y T) int) (sum int) {
	for i, x := range items {
		for _, y := range items[:i] {
			sum += breaches(x, y)
		}
	}
	return sum
}

func ways(sections [][2][]user) (all [][]user) {
	for _, s := range sections {
		all = append(all, s[:]...)
	}
	return all
}

func (w *town) drawHeadway() {
	track, sections := w.drawTrack()
	headway := pick(w, 1, 1, 1, 2)
	price, soft := w.price()
	w.add("headways", "track: [%s], time: %d%s", track, headway, soft)
	for _, users := range ways(sections) {
		w.require("headway", price, func(t timetable) int {
			return forPairs(passages(users, t), func(x, y passage) int {
				ahead := w.mod(y.enter-x.enter) + (y.leave - y.enter) - (x.leave - x.enter)
				overtakes := price == 0 && (ahead < 0 || ahead > w.period)
				return count(w.gap(x.enter, y.enter) < headway) + count(w.gap(x.leave, y.leave) < headway) + count(overtakes)
			})
		})
	}
}

// meet reports whether two trains hold one place at the same time, if each keeps it for a while after it has left.
func (w *town) meet(x, y passage, while int) bool {
	after := w.mod(y.enter - x.enter)
	return after < x.leave-x.enter+while || w.period-after < y.leave-y.enter+while
}

func (w *town) drawSingleTrack() {
	track, sections := w.drawTrack()
	crossing := pick(w, 0, 0, 1)
	price, soft := w.price()
	if slices.ContainsFunc(slices.Concat(ways(sections)...), func(u user) bool { return u.varies }) {
		price, soft = 0, ""
	}
	w.add("single_tracks", "track: [%s], crossing: %d%s", track, crossing, soft)
	w.require("single track", price, func(t timetable) (breaches int) {
		for _, s := range sections {
			for _, x := range passages(s[0], t) {
				for _, y := range passages(s[1], t) {
					breaches += count(w.meet(x, y, crossing))
				}
			}
		}
		return breaches
	})
}

func (w *town) drawBalance() {
	from, to := w.drawSection()
	tolerance := w.between(0, 2)
	price, soft := w.price()
	w.add("balances", "track: [%s, %s], tolerance: %d%s", from, to, tolerance, soft)
	for _, users := range [][]user{w.users(from, to), w.users(to, from)} {
		w.require("balance", price, func(t timetable) int {
			trains := passages(users, t)
			return forPairs(trains, func(x, y passage) int { return count(w.gap(x.enter, y.enter) < w.period/len(trains)-tolerance) })
		})
	}
}

func (w *town) drawBundle() {
	from, to := w.drawSection()
	within := w.between(0, 2)
	price, soft := w.price()
	w.add("bundles", "track: [%s, %s], within: %d%s", from, to, within, soft)
	for _, users := range [][]user{w.users(from, to), w.users(to, from)} {
		w.require("bundle", price, func(t timetable) int {
			return slices.Min(each(span{0, w.period - 1}.all(), func(start int) (left int) {
				for _, u := range users {
					left += count(!slices.ContainsFunc(t[u.index], func(run trip) bool { return w.mod(u.passage(run).enter-start) <= within }))
				}
				return left
			}))
		})
	}
}

// drawCoupling reports whether it has found two lines to run as one train from one station to the next.
func (w *town) drawCoupling() bool {
	from, to := w.drawSection()
	var pairs [][]user
	for _, users := range [][]user{w.users(from, to), w.users(to, from)} {
		if len(users) > 1 {
			pairs = append(pairs, users)
		}
	}
	unlike := func(u user) bool {
		return u.trains != w.lines[0].trains || u.tolerance > 0 || u.uneven() || len(u.stops) > 2
	}
	if len(w.lines) != 2 || pairs == nil || slices.ContainsFunc(slices.Concat(pairs...), unlike) {
		return false
	}
	w.add("couplings", "track: [%s, %s], lines: [Red, Blue]", from, to)
	w.require("coupling", 0, func(t timetable) (breaches int) {
		for _, users := range pairs {
			for _, x := range passages(users[:1], t) {
				breaches += count(!slices.Contains(passages(users[1:], t), x))
			}
		}
		return breaches
	})
	return true
}
