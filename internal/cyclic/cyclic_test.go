package cyclic

import "testing"

func TestModAgreesWithDivision(t *testing.T) {
	for m := 1; m < 9; m++ {
		for x := -50; x < 50; x++ {
			if got, want := Mod(x, m), (x%m+m)%m; got != want {
				t.Fatalf("Mod(%d, %d) = %d, want %d", x, m, got, want)
			}
		}
	}
}

func TestGCD(t *testing.T) {
	for _, c := range [][3]int{{60, 45, 15}, {7, 60, 1}, {0, 30, 30}, {30, 0, 30}} {
		if got := GCD(c[0], c[1]); got != c[2] {
			t.Errorf("GCD(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}
