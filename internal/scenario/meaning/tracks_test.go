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

// users returns the legs that run from one station to the other, with whatever stops in between.
func (w *town) users(from, to string) (users []user) {
	for _, g := range w.legs {
		for _, p := range g.visits(from) {
			for _, q := range g.visits(to) {
				if p.at >= q.at {
					continue
				}
				u := user{leg: g, passage: func(run trip) passage { return passage{run.departure[p.at], run.arrival[q.at]} }}
				for i := p.at + 1; i <= q.at; i++ {
					u.varies = u.varies || len(g.stops[i].runs) > 1 || i < q.at && len(g.stops[i].dwells) > 1
				}
				users = append(users, u)
			}
		}
	}
	return users
}

func forPairs[T any](items []T, breaches func(x, y T) int) (sum int) {
	for i, x := range items {
		for _, y := range items[:i] {
			sum += breaches(x, y)
		}
	}
	return sum
}

func (w *town) drawHeadway() {
	from, to := w.drawSection()
	headway := pick(w, 1, 1, 1, 2)
	price, soft := w.price()
	w.add("headways", "track: [%s, %s], time: %d%s", from, to, headway, soft)
	for _, users := range [][]user{w.users(from, to), w.users(to, from)} {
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
	from, to := w.drawSection()
	crossing := pick(w, 0, 0, 1)
	there, back := w.users(from, to), w.users(to, from)
	price, soft := w.price()
	if slices.ContainsFunc(slices.Concat(there, back), func(u user) bool { return u.varies }) {
		price, soft = 0, ""
	}
	w.add("single_tracks", "track: [%s, %s], crossing: %d%s", from, to, crossing, soft)
	w.require("single track", price, func(t timetable) (breaches int) {
		for _, x := range passages(there, t) {
			for _, y := range passages(back, t) {
				breaches += count(w.meet(x, y, crossing))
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
