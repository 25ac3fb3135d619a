package ipm

import "math"

// Pool hands out vectors from one allocation.
type Pool struct{ free []float64 }

// NewPool returns a pool of size numbers in all.
func NewPool(size int) Pool { return Pool{make([]float64, size)} }

// Take returns a zeroed vector.
func (p *Pool) Take(n int) []float64 {
	v := p.free[:n:n]
	p.free = p.free[n:]
	return v
}

// Larger returns max(size, |v|). It passes over a NaN, which makes it much
// cheaper than the built-in max; the sums taken beside it show a NaN instead.
func Larger(size, v float64) float64 {
	if v = math.Abs(v); v > size {
		return v
	}
	return size
}

// Norm returns ‖v‖∞.
func Norm(v []float64) float64 {
	size := 0.0
	for _, e := range v {
		size = Larger(size, e)
	}
	return size
}

// Dot returns Σ u[k]·v[k] over the elements of u.
func Dot(u, v []float64) float64 {
	sum := 0.0
	v = v[:len(u)]
	for k, e := range u {
		sum += e * v[k]
	}
	return sum
}

// AddScaled sets u += t·v.
func AddScaled(u []float64, t float64, v []float64) {
	v = v[:len(u)]
	for k := range u {
		u[k] += t * v[k]
	}
}

// Fill sets every element of v to value.
func Fill(v []float64, value float64) {
	for k := range v {
		v[k] = value
	}
}
