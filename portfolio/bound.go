package portfolio

import (
	"context"
	"io"
	"time"

	"heur/internal/proof/bound"
	"heur/internal/proof/certificate"
	"heur/tension"
)

// BoundOptions configure [Bound]. The zero value works on all cores for [DefaultTime].
type BoundOptions struct {
	// Time limits the work, which paces itself by it.
	Time time.Duration
	Seed int64
	// Workers is the number of goroutines. Zero means one for each core.
	Workers int
	// Start, if set, is a certificate to go on from. The result is no lower than what that proves.
	Start []byte
	// Certificate, if set, receives the proof of the result, in the form that "heur check" reads.
	Certificate io.Writer
	// OnRise is called with each higher bound. It holds up the work until it returns.
	OnRise func(LowerBound)
}

// Bound returns a value that no valid timetable's [tension.Network.Objective] is below, or +Inf
// if it finds that there is no valid timetable. It searches for a certificate by dual ascent over
// cycles, and reports only what a separate check in exact arithmetic has confirmed.
//
// If ctx ends, it returns the best bound so far, and fails only if there has been none.
func Bound(ctx context.Context, n *tension.Network, o BoundOptions) (LowerBound, error) {
	began := time.Now()
	if err := n.Validate(); err != nil {
		return LowerBound{}, err
	}
	common, err := Options{Time: o.Time, Workers: o.Workers}.complete(n)
	if err != nil {
		return LowerBound{}, err
	}
	options := bound.Options{Seed: uint64(o.Seed), Workers: common.Workers}
	if o.Start != nil {
		options.Start, err = certificate.Parse("start", o.Start, n)
		if err != nil {
			return LowerBound{}, err
		}
	}
	public := func(p bound.Proof) LowerBound {
		return LowerBound{Elapsed: time.Since(began), Value: p.Value, Relaxations: p.Relaxations}
	}
	ascent, err := bound.New(ctx, n, options)
	if err != nil {
		return LowerBound{}, err
	}
	proof, err := ascent.Run(ctx, began.Add(common.Time), func(p bound.Proof) {
		if o.OnRise != nil {
			o.OnRise(public(p))
		}
	})
	if err != nil {
		return LowerBound{}, err
	}
	if o.Certificate != nil {
		err = proof.Certificate.Write(o.Certificate, n)
	}
	return public(proof), err
}
