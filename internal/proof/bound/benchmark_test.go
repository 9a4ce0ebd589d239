package bound

import (
	"testing"
	"time"

	"heur/internal/files/netfile"
	"heur/internal/testnet"
)

// BenchmarkAscent has a set-up, a check, and just enough work to call every kernel, so that it can be traced.
func BenchmarkAscent(b *testing.B) {
	in, err := netfile.Read(testnet.Shared(b, "data/pesplib/R1L1.txt"), 0)
	if err != nil {
		b.Fatal(err)
	}
	var proof Proof
	for b.Loop() {
		_, proof = ascend(b, in.Network, Options{}, 25*time.Millisecond)
	}
	b.ReportMetric(proof.Value, "bound")
}
