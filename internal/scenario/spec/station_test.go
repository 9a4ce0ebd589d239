package spec

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"heur/internal/files/yamldoc"
)

func TestTableOfStations(t *testing.T) {
	for content, want := range map[string]string{
		"station;lat;lon\nA;47,376;8,541":                 "at 47.376 8.541,",
		"station,lat,lon\nA,47.376,−8.5":                  "at 47.376 -8.5,",
		"station,x,y\nA,96.125,1 200":                     "drawn 96.125 1200.",
		"station,x,y\nA,\"1,200\",\"2,500.5\"":            "drawn 1200 2500.5.",
		"station;x;y\nA;1.200;0,5":                        "drawn 1200 0.5.",
		"station;x;y\nA;1,200;3":                          `s.csv:2: x "1,200" is ambiguous`,
		"station,lat,lon\nA,n/a,8":                        `s.csv:2: lat "n/a" is not a number`,
		"station,departures,arrivals\nA,2,3\nTotal,2,3\n": `s.csv:3: "Total" looks like a row of totals`,
	} {
		doc, err := yamldoc.LoadFS(fstest.MapFS{
			"s.yaml": {Data: []byte("version: 1\nstations: s.csv\nlines: {}")}, "s.csv": {Data: []byte(content)},
		}, "s.yaml")
		if err != nil {
			t.Fatal(err)
		}
		s, _, err := Read(doc)
		got := fmt.Sprint(err)
		if err == nil {
			a := s.Stations.List[0].Value
			got = fmt.Sprintf("at %v %v, drawn %v %v.", a.Lat.Value, a.Lon.Value, a.X.Value, a.Y.Value)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", content, got, want)
		}
	}
}
