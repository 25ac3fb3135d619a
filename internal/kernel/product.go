// Package kernel holds the inner loops of the linear algebra.
package kernel

import "github.com/ipmbench/ipmbench/internal/sparse"

// MulTrans sets out = Aᵀx.
func MulTrans(a *sparse.Matrix, x, out []float64) {
	for j := range out[:a.Cols] {
		rows, values := a.Column(j)
		sum := 0.0
		for k, i := range rows {
			sum += values[k] * x[i]
		}
		out[j] = sum
	}
}

// MulTransQuad sets out = Aᵀx for four vectors side by side.
func MulTransQuad(a *sparse.Matrix, x, out []sparse.Quad) {
	for j := range out[:a.Cols] {
		rows, values := a.Column(j)
		var s0, s1, s2, s3 float64
		for k, i := range rows {
			v, q := values[k], &x[i]
			s0, s1, s2, s3 = s0+v*q[0], s1+v*q[1], s2+v*q[2], s3+v*q[3]
		}
		out[j] = sparse.Quad{s0, s1, s2, s3}
	}
}
