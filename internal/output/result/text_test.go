package result

import "testing"

func TestNumber(t *testing.T) {
	tenth := 0.1
	for value, want := range map[float64]string{
		29824049: "29824049", tenth + 0.2: "0.3", -2.5: "-2.5", 999999999999: "999999999999", 1234567890123456: "1234567890123456",
	} {
		if got := Number(value); got != want {
			t.Errorf("Number(%v) = %s, want %s", value, got, want)
		}
	}
}
