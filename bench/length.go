package bench

import (
	"math"
	"math/bits"
	"strconv"

	"github.com/ipmbench/ipmbench/lp"
)

// InputLength returns L, the length of p in bits. Each nonzero coefficient, cost
// and finite bound is written as the reduced fraction n/d of its shortest
// decimal form, and counts one sign bit plus the bit lengths of n and d. The two
// bounds of an equation or a fixed column are one number.
func InputLength(p *lp.Problem) int64 {
	var total int64
	for _, values := range [][]float64{p.A.Value, p.Cost, p.RowLower, p.ColLower} {
		for _, v := range values {
			total += numberLength(v)
		}
	}
	for _, bounds := range [][2][]float64{{p.RowLower, p.RowUpper}, {p.ColLower, p.ColUpper}} {
		for k, upper := range bounds[1] {
			if upper != bounds[0][k] {
				total += numberLength(upper)
			}
		}
	}
	return total
}

func numberLength(v float64) int64 {
	v = math.Abs(v)
	switch {
	case v == 0 || finite(v) == nil:
		return 0
	case v < 1<<53 && v == math.Trunc(v):
		return int64(1 + bits.Len64(uint64(v)) + 1)
	}
	// v = n·2^twos·5^fives, where a negative power belongs to the denominator.
	n, exponent := shortestDecimal(v)
	twos, fives := exponent, exponent
	for ; twos < 0 && n%2 == 0; twos++ {
		n /= 2
	}
	for ; fives < 0 && n%5 == 0; fives++ {
		n /= 5
	}
	if exponent >= 0 {
		return int64(1 + lengthTimesPowerOf5(n, fives) + twos + 1)
	}
	return int64(1 + bits.Len64(n) + lengthTimesPowerOf5(1, -fives) - twos)
}

// shortestDecimal returns the digits·10^exponent with the fewest digits that
// reads back as v > 0.
func shortestDecimal(v float64) (digits uint64, exponent int) {
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], v, 'e', -1, 64) // d.ddde±xx
	at := 0
	for ; text[at] != 'e'; at++ {
		if text[at] != '.' {
			digits = 10*digits + uint64(text[at]-'0')
			exponent--
		}
	}
	power, _ := strconv.Atoi(string(text[at+1:]))
	return digits, exponent + 1 + power
}

// lengthTimesPowerOf5 returns the bit length of n·5^power, for power ≤ 340.
func lengthTimesPowerOf5(n uint64, power int) int {
	words, used := [14]uint64{n}, 1
	for range power {
		var carry uint64
		for i := range used {
			high, low := bits.Mul64(words[i], 5)
			words[i], carry = bits.Add64(low, carry, 0)
			carry += high
		}
		if carry != 0 {
			words[used] = carry
			used++
		}
	}
	return 64*(used-1) + bits.Len64(words[used-1])
}
