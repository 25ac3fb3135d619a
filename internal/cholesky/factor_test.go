package cholesky

import "testing"

func TestResidual(t *testing.T) {
	for n := range 80 {
		m := newBuilder(n, 1).slacks(0).scattered(n, 3, 0, n)
		w, b := m.weights(2), m.vector()
		x := solved(factorize(t, m.Matrix, w, Pivoting{Tol: 1e-15}, 1), b)
		if e := backwardError(m.Matrix, w, x, b); !(e < 1e-12) {
			t.Errorf("%d rows: backward error %g", n, e)
		}
	}
}
