package gtfs

import (
	"maps"
	"slices"
	"time"
)

// Date is a service day, in days since 1 January 1970.
type Date int32

const secondsInDay = 24 * 3600

// DateOf returns the date of a time in UTC at midnight.
func DateOf(t time.Time) Date { return Date(t.Unix() / secondsInDay) }

// ParseDate reads YYYYMMDD or YYYY-MM-DD.
func ParseDate(text string) (Date, error) {
	layout := "20060102"
	if len(text) == len(time.DateOnly) {
		layout = time.DateOnly
	}
	t, err := time.Parse(layout, text)
	return DateOf(t), err
}

func (d Date) time() time.Time { return time.Unix(int64(d)*secondsInDay, 0).UTC() }

// Weekday returns the day of the week.
func (d Date) Weekday() time.Weekday { return time.Weekday((int(d)%7 + 7 + int(time.Thursday)) % 7) }

// String returns YYYY-MM-DD.
func (d Date) String() string { return d.time().Format(time.DateOnly) }

// Cell returns the date as a feed has it.
func (d Date) Cell() string { return d.time().Format("20060102") }

// Service is a set of days.
type Service struct {
	weekdays    [7]bool
	first, last Date
	exceptions  map[Date]bool
}

// Runs reports whether the day is one of the service's.
func (s *Service) Runs(day Date) bool {
	if runs, stated := s.exceptions[day]; stated {
		return runs
	}
	return s.usuallyRuns(day)
}

func (s *Service) usuallyRuns(day Date) bool {
	return s.first <= day && day <= s.last && s.weekdays[day.Weekday()]
}

// weekdayColumns are calendar.txt's, by [time.Weekday].
var weekdayColumns = [7]string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}

func (f *Feed) readCalendar(s *scanner) {
	id, first, last := s.required("service_id"), s.required("start_date"), s.required("end_date")
	var weekdays [7]column
	for day, name := range weekdayColumns {
		weekdays[day] = s.required(name)
	}
	for s.nextKept() {
		service := &Service{first: s.date(first), last: s.date(last)}
		for day, c := range weekdays {
			service.weekdays[day] = s.count(c) == 1
		}
		define(s, f.services, s.id(id), service)
	}
}

func (f *Feed) readCalendarDates(s *scanner) {
	id, date, kind := s.required("service_id"), s.required("date"), s.required("exception_type")
	for s.nextUpTo(maxKeptCalls) {
		service := f.services[string(s.bytes(id))]
		if service == nil {
			service = &Service{}
			f.services[s.id(id)] = service
		}
		if service.exceptions == nil {
			service.exceptions = map[Date]bool{}
		}
		exception := s.count(kind)
		if exception != 1 && exception != 2 {
			s.reject(kind, "1 or 2")
		}
		service.exceptions[s.date(date)] = exception == 1
	}
}

// Day is a date with its number of trips.
type Day struct {
	Date  Date
	Trips int
}

// Days returns the days on which any of the trips run, in order. It takes time
// in proportion to the services plus the days, not to their product.
func Days(trips []*Trip) []Day {
	counts := map[*Service]int{}
	for _, trip := range trips {
		counts[trip.Service] += trip.departures()
	}
	// Both are changes to the number of trips: from a day on in every week, and for that day alone.
	weekly, once := map[Date]int{}, map[Date]int{}
	for service, count := range counts {
		for day := service.first; day <= min(service.last, service.first+6); day++ {
			if service.usuallyRuns(day) {
				weekly[day] += count
				weekly[day+(service.last-day)/7*7+7] -= count
			}
		}
		for day, runs := range service.exceptions {
			switch usual := service.usuallyRuns(day); {
			case runs && !usual:
				once[day] += count
			case usual && !runs:
				once[day] -= count
			}
		}
	}
	marked := slices.AppendSeq(slices.Collect(maps.Keys(weekly)), maps.Keys(once))
	if len(marked) == 0 {
		return nil
	}
	var days []Day
	var usual [7]int
	for day, last := slices.Min(marked), slices.Max(marked); day <= last; day++ {
		usual[day.Weekday()] += weekly[day]
		if count := usual[day.Weekday()] + once[day]; count > 0 {
			days = append(days, Day{day, count})
		}
	}
	return days
}

// departures returns how often the trip runs in a day.
func (t *Trip) departures() int {
	count := 0
	for _, f := range t.Frequencies {
		count += max(0, f.End-f.Start+f.Headway-1) / f.Headway
	}
	return max(count, 1)
}
