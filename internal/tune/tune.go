package tune

import (
	"os"
	"strconv"
)

func F(name string, v float64) float64 {
	if s := os.Getenv("T_" + name); s != "" {
		x, err := strconv.ParseFloat(s, 64)
		if err != nil {
			panic(err)
		}
		return x
	}
	return v
}
func I(name string, v int) int { return int(F(name, float64(v))) }
