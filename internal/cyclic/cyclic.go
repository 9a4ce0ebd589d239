// Package cyclic does arithmetic on the clock of a period.
package cyclic

// Mod returns the remainder of x in [0, m). It divides only if x is outside [−2m, m).
func Mod(x, m int) int {
	x += x >> 63 & m
	if x += x >> 63 & m; uint(x) < uint(m) {
		return x
	}
	x %= m
	return x + x>>63&m
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
