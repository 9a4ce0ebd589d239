package drawing

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"heur/internal/scenario/exchange"
)

// The tests have the file's format as types of their own, which share nothing with the reader.
type (
	file struct {
		Nodes     []*node    `json:"nodes"`
		Sections  []*segment `json:"trainrunSections"`
		Trainruns []*train   `json:"trainruns"`
		Metadata  struct {
			Categories  []category  `json:"trainrunCategories"`
			Frequencies []frequency `json:"trainrunFrequencies"`
		} `json:"metadata"`
	}
	node struct {
		ID          int             `json:"id"`
		Name        string          `json:"betriebspunktName"`
		X           float64         `json:"positionX"`
		Y           float64         `json:"positionY"`
		Change      json.Number     `json:"connectionTime"`
		Dwells      map[string]halt `json:"trainrunCategoryHaltezeiten"`
		Ports       []port          `json:"ports"`
		Transitions []link          `json:"transitions"`
		Connections []link          `json:"connections"`
	}
	halt struct {
		Least float64 `json:"haltezeit"`
	}
	port struct {
		ID      int `json:"id"`
		Section int `json:"trainrunSectionId"`
	}
	link struct {
		ID      int  `json:"id"`
		Port1   int  `json:"port1Id"`
		Port2   int  `json:"port2Id"`
		NonStop bool `json:"isNonStopTransit"`
	}
	segment struct {
		ID              int    `json:"id"`
		Train           int    `json:"trainrunId"`
		Source          int    `json:"sourceNodeId"`
		Target          int    `json:"targetNodeId"`
		SourcePort      int    `json:"sourcePortId"`
		TargetPort      int    `json:"targetPortId"`
		SourceSymmetry  *bool  `json:"sourceSymmetry,omitempty"`
		TargetSymmetry  *bool  `json:"targetSymmetry,omitempty"`
		SourceDeparture stamp  `json:"sourceDeparture"`
		SourceArrival   stamp  `json:"sourceArrival"`
		TargetDeparture stamp  `json:"targetDeparture"`
		TargetArrival   stamp  `json:"targetArrival"`
		Travel          stamp  `json:"travelTime"`
		BackwardTravel  *stamp `json:"backwardTravelTime,omitempty"`
	}
	stamp struct {
		Time        float64 `json:"time"`
		Consecutive float64 `json:"consecutiveTime"`
		Lock        bool    `json:"lock"`
	}
	train struct {
		ID        int    `json:"id"`
		Name      string `json:"name"`
		Category  int    `json:"categoryId"`
		Frequency int    `json:"frequencyId"`
		Direction string `json:"direction,omitempty"`
	}
	category struct {
		ID             int     `json:"id"`
		Name           string  `json:"shortName"`
		Dwell          string  `json:"fachCategory"`
		Turnaround     float64 `json:"minimalTurnaroundTime"`
		SectionHeadway float64 `json:"sectionHeadway"`
		StopHeadway    float64 `json:"nodeHeadwayStop"`
		NonStopHeadway float64 `json:"nodeHeadwayNonStop"`
	}
	frequency struct {
		ID     int     `json:"id"`
		Every  float64 `json:"frequency"`
		Offset float64 `json:"offset"`
	}
)

func mod(x, m float64) float64 { return x - m*math.Floor(x/m) }

func (f *file) encode() []byte {
	content, _ := json.MarshalIndent(f, "", " ")
	return content
}

// awkwardNames would each be misread somewhere, if they did not stay text.
var awkwardNames = []string{"Ash", "ash", "", "=1+1", "no", "a: b, #c", "1", "Elm to Oak", "'t Hoek ", "Öd ✈", "<b>", "X out", "X", "[*&", "X train 2", "A|B", "SUM", "3.5"}

// sketch returns an invented drawing that mixes all that the format allows, and breaks its rules here and there.
func sketch(seed uint64) *file {
	random := rand.New(rand.NewPCG(seed, 0))
	f := new(file)
	f.Metadata.Categories = []category{{0, "", "A", 4, 2, 2, 2}, {1, "G", "B", 8, 3, 3, 4}}
	f.Metadata.Frequencies = []frequency{{0, 60, 0}, {1, 30, 0}, {2, 120, 0}, {3, 120, 60}, {4, 15, 0}, {5, 20, 0}, {6, 180, 60}, {7, 40, 0}}
	for id := range 3 + random.IntN(4) {
		f.Nodes = append(f.Nodes, &node{
			ID: id, Name: awkwardNames[random.IntN(len(awkwardNames))], X: float64(random.IntN(900)), Y: float64(random.IntN(900)),
			Change: json.Number(fmt.Sprint(2 + random.IntN(4))), Dwells: map[string]halt{"A": {1}, "B": {2}},
		})
	}
	for id := range 2 + random.IntN(4) {
		t := &train{ID: id, Name: awkwardNames[random.IntN(len(awkwardNames))], Category: random.IntN(2), Frequency: random.IntN(6)}
		if random.IntN(12) == 0 {
			t.Frequency = 6 + random.IntN(2)
		}
		if random.IntN(5) == 0 {
			t.Direction = "one_way"
		}
		f.Trainruns = append(f.Trainruns, t)
		for range 1 + random.IntN(8)/7 {
			f.sketchRoute(random, t)
		}
	}
	for range random.IntN(4) {
		n := f.Nodes[random.IntN(len(f.Nodes))]
		if len(n.Ports) > 1 {
			two := random.Perm(len(n.Ports))
			n.Connections = append(n.Connections, link{Port1: n.Ports[two[0]].ID, Port2: n.Ports[two[1]].ID})
		}
	}
	return f
}

func (f *file) sketchRoute(random *rand.Rand, t *train) {
	rarely := func() bool { return random.IntN(8) == 0 }
	at := func(time float64) stamp { return stamp{Time: mod(time, 60), Lock: random.IntN(20) == 0} }
	symmetric, here, lastPort := random.IntN(4) > 0, f.Nodes[random.IntN(len(f.Nodes))], 0
	out := float64(random.IntN(60))
	back := -out
	for range 1 + random.IntN(4) {
		next := f.Nodes[(here.ID+1+random.IntN(2)*exchange.Bit(rarely()))%len(f.Nodes)]
		if rarely() {
			next = f.Nodes[(here.ID+len(f.Nodes)-1)%len(f.Nodes)]
		}
		s := &segment{ID: len(f.Sections) + 1, Train: t.ID, Source: here.ID, Target: next.ID}
		s.SourcePort, s.TargetPort = 2*s.ID, 2*s.ID+1
		here.Ports, next.Ports = append(here.Ports, port{s.SourcePort, s.ID}), append(next.Ports, port{s.TargetPort, s.ID})
		if lastPort != 0 {
			dwell := []float64{0, 0, 1, 2, 2, 3, 1.5, 22}[random.IntN(8)]
			here.Transitions = append(here.Transitions, link{Port1: lastPort, Port2: s.SourcePort, NonStop: dwell == 0 && !rarely()})
			out, back = out+dwell, back-dwell
		}
		run := float64(5 + random.IntN(12) + 60*exchange.Bit(rarely()))
		runBack := run
		if !symmetric {
			runBack += float64(random.IntN(3))
			s.SourceSymmetry, s.TargetSymmetry, s.BackwardTravel = new(mod(out+back, 60) == 0), new(rarely()), &stamp{Time: runBack}
		}
		s.SourceDeparture, s.SourceArrival, s.Travel = at(out), at(back), stamp{Time: run + float64(exchange.Bit(rarely()))}
		out, back = out+run, back-runBack
		s.TargetArrival, s.TargetDeparture = at(out), at(back)
		f.Sections, here, lastPort = append(f.Sections, s), next, s.TargetPort
		if symmetric && t.Direction == "" && rarely() {
			s.turnRound()
		}
	}
}

// turnRound lets a section point against its train, as in old files.
func (s *segment) turnRound() {
	s.Source, s.Target, s.SourcePort, s.TargetPort = s.Target, s.Source, s.TargetPort, s.SourcePort
	s.SourceDeparture, s.TargetDeparture, s.SourceArrival, s.TargetArrival = s.TargetDeparture, s.SourceDeparture, s.TargetArrival, s.SourceArrival
}

func find[T any](items []T, is func(T) bool) T { return items[slices.IndexFunc(items, is)] }
