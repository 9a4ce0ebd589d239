package simd_test

import (
	"testing"

	"heur/internal/simd"
)

func TestEnvironmentChoosesAmongTheAvailableSets(t *testing.T) {
	fastest := simd.Available()[0]
	want := map[simd.Set]simd.Set{"": fastest, "sse": fastest, simd.AVX512: fastest, simd.AVX2: fastest, simd.NEON: fastest}
	for _, set := range simd.Available() {
		want[set] = set
	}
	for name, set := range want {
		t.Setenv("HEUR_KERNEL", string(name))
		if got := simd.Chosen(); got != set {
			t.Errorf("HEUR_KERNEL=%s chose %s, not %s", name, got, set)
		}
	}
}
