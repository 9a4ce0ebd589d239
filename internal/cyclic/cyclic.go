// Package cyclic does arithmetic on the clock of a period.
package cyclic

// Mod returns the remainder of x in [0, m). It divides only if x is outside [−2m, m).
func Mod(x, m int) int {
	x += x >> 63 & m
	x += x >> 63 & m
	if uint(x) < uint(m) {
		return x
	}
	x %= m
	return x + x>>63&m
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int) int {
	if a == b { // by far the most common case, and without a division
		return a
	}
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
