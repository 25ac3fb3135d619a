package paper

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// qr is a Householder factorisation in place. The fixed step asks for millions
// of them at about 10 × 3, where LAPACK's checks and workspace would cost
// several times the arithmetic.
type qr struct {
	// columns[j] holds R above row j, and from row j down the vector v of the
	// reflection I − vvᵀ/|v₀|.
	columns  [][]float64
	diagonal []float64 // of R
}

func newQR(m, n int) qr {
	f := qr{make([][]float64, n), make([]float64, n)}
	for j := range f.columns {
		f.columns[j] = make([]float64, m)
	}
	return f
}

// factorize overwrites the matrix in columns. A dependent column leaves a zero
// or a NaN on the diagonal.
func (f qr) factorize() {
	for j, column := range f.columns {
		for k := range j {
			f.reflect(k, column)
		}
		v := column[j:]
		length := math.Copysign(floats.Norm(v, 2), v[0])
		floats.Scale(1/length, v)
		v[0]++
		f.diagonal[j] = -length
	}
}

func (f qr) reflect(k int, y []float64) {
	v := f.columns[k][k:]
	floats.AddScaled(y[k:], -floats.Dot(v, y[k:])/v[0], v)
}

// applyQT overwrites y with Qᵀy.
func (f qr) applyQT(y []float64) {
	for k := range f.columns {
		f.reflect(k, y)
	}
}

// solveRT overwrites w with R⁻ᵀw.
func (f qr) solveRT(w []float64) {
	for j, column := range f.columns {
		w[j] = (w[j] - floats.Dot(column[:j], w[:j])) / f.diagonal[j]
	}
}

// solveR overwrites w with R⁻¹w.
func (f qr) solveR(w []float64) {
	for j := len(w) - 1; j >= 0; j-- {
		w[j] /= f.diagonal[j]
		floats.AddScaled(w[:j], -w[j], f.columns[j][:j])
	}
}
