package result

import (
	"strings"
	"testing"

	"heur/portfolio"
)

func TestGap(t *testing.T) {
	for _, c := range [][3]float64{{75, 100, 0.25}, {0, 0, 0}, {0, 8, 1}, {-8, 0, 1}, {-100, -75, 0.25}, {-2, 8, 1.25}, {5.0000001, 5, 0}} {
		if got := Gap(c[0], c[1]); got != c[2] {
			t.Errorf("Gap(%g, %g) = %g, want %g", c[0], c[1], got, c[2])
		}
	}
}

func TestBoundIsReportedWithWhatItRelaxes(t *testing.T) {
	job, found := newJob(t), *feasible
	found.Bounds = []portfolio.LowerBound{{Value: 1}, {Value: 4, Relaxations: []string{"symmetry"}}}
	var text strings.Builder
	write(t, job, &found).WriteText(&text)
	if want := "lower bound is 4, a gap of 20.00%: the optimum lies between that and 5.\n  relaxed for the bound: symmetry"; !strings.Contains(text.String(), want) {
		t.Errorf("%q lacks %q", text.String(), want)
	}
	read, err := ReadSummary(job.Dir)
	must(t, err)
	if *read.LowerBound != 4 || *read.Gap != 0.2 {
		t.Errorf("the summary has the bound %g and the gap %g", *read.LowerBound, *read.Gap)
	}
}
