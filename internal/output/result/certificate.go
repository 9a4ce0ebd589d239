package result

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"heur/internal/input"
	"heur/internal/proof/certificate"
	"heur/portfolio"
)

// CertificateFile is the proof in the folder of a lower bound.
const CertificateFile = "certificate.csv"

// BoundFolder is a result folder for a lower bound: a certificate and a summary.
type BoundFolder struct {
	*folder
	in *input.Input
}

// OpenBoundFolder creates the folder, and makes sure that it can be written. It refuses one with a search's results, which would be lost.
func OpenBoundFolder(in *input.Input, dir string) (*BoundFolder, error) {
	f, err := openFolder(dir, []string{CertificateFile, SummaryFile}, in.Files)
	if err != nil {
		return nil, err
	}
	if slices.Contains(f.ours, TimetableFile) || slices.Contains(f.ours, ReportFile) {
		return nil, fmt.Errorf("%s holds the results of a run: choose another output folder", dir)
	}
	return &BoundFolder{f, in}, nil
}

// BoundRun is how a bound came about.
type BoundRun struct {
	StopReason portfolio.StopReason
	Elapsed    time.Duration
	Seed       int64
}

// Publish writes the certificate, and a summary with the bound that the check has found it to prove.
func (f *BoundFolder) Publish(c *certificate.Certificate, proved certificate.Bound, run BoundRun) (*Summary, error) {
	n := f.in.Network
	summary := &Summary{
		Version: Version, Name: f.in.Name, Format: f.in.Format, Status: portfolio.Unknown, StopReason: run.StopReason,
		Bound: certified(proved), Seconds: seconds(run.Elapsed), Seed: run.Seed,
		Period: n.Period, Events: len(n.Events), Activities: len(n.Activities), Methods: []Method{}, Warnings: f.in.Warnings,
	}
	if summary.LowerBound == nil {
		summary.Status, summary.StopReason = portfolio.Infeasible, portfolio.Proved
	}
	return summary, f.publish(summary, []file{filled(CertificateFile, func(w io.Writer) error { return c.Write(w, n) })})
}

func certified(proved certificate.Bound) Bound {
	if math.IsInf(proved.Value, 1) {
		return Bound{}
	}
	return Bound{LowerBound: &proved.Value, Relaxations: proved.Relaxations}
}

// CertificateVerdict is what a certificate proves: a lower bound, or that there is no valid timetable.
type CertificateVerdict struct {
	Bound
	Infeasible bool `json:"infeasible,omitempty"`
	Cycles     int  `json:"cycles"`
}

// NewCertificateVerdict words the outcome of a certificate's check.
func NewCertificateVerdict(c *certificate.Certificate, proved certificate.Bound) *CertificateVerdict {
	bound := certified(proved)
	return &CertificateVerdict{Bound: bound, Infeasible: bound.LowerBound == nil, Cycles: len(c.Cycles)}
}

// WriteText says it in a sentence, and lists what was relaxed. The bound is rounded down.
func (v *CertificateVerdict) WriteText(w io.Writer, in *input.Input) {
	if v.Infeasible {
		fmt.Fprintln(w, `There is no valid timetable. "heur run" says why.`)
		return
	}
	fmt.Fprintf(w, "%s: no valid timetable's %s is lower.\n", capitalise("lower bound "+RoundedDown(*v.LowerBound)), ObjectiveName(in))
	for _, relaxation := range v.Relaxations {
		fmt.Fprintln(w, "  relaxed for the bound:", relaxation)
	}
}

// RoundedDown writes a lower bound with at most three decimals, so that it stays one.
func RoundedDown(value float64) string {
	if _, decimals, _ := strings.Cut(Number(value), "."); len(decimals) <= 3 {
		return Number(value)
	}
	return Number(math.Floor(1000*value) / 1000)
}
