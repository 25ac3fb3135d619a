package kernel

import "github.com/ipmbench/ipmbench/internal/sparse"

// MulTrans sets out = Aᵀx.
func MulTrans(a *sparse.Matrix, x, out []float64) {
	active.mulTrans(a.Start, a.Index, a.Value, x[:a.Rows], out[:a.Cols])
}

// MulTransQuad sets out = Aᵀx for four vectors side by side.
func MulTransQuad(a *sparse.Matrix, x, out []sparse.Quad) {
	active.mulTransQuad(a.Start, a.Index, a.Value, x[:a.Rows], out[:a.Cols])
}

func mulTransGo(start, index []int32, value, x, out []float64) {
	for j := range out {
		sum := 0.0
		for q := start[j]; q < start[j+1]; q++ {
			sum += value[q] * x[index[q]]
		}
		out[j] = sum
	}
}

func mulTransQuadGo(start, index []int32, value []float64, x, out []sparse.Quad) {
	for j := range out {
		var s0, s1, s2, s3 float64
		for q := start[j]; q < start[j+1]; q++ {
			v, y := value[q], &x[index[q]]
			s0, s1, s2, s3 = s0+v*y[0], s1+v*y[1], s2+v*y[2], s3+v*y[3]
		}
		out[j] = sparse.Quad{s0, s1, s2, s3}
	}
}
