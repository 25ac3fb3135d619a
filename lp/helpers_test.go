package lp_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/lp"
)

var inf, nan = math.Inf(1), math.NaN()

type vector = []float64

// row is lower ≤ aᵀx ≤ upper, and column a cost with lower ≤ x ≤ upper.
type (
	row struct {
		lower float64
		a     vector
		upper float64
	}
	column struct{ cost, lower, upper float64 }
)

// minimise returns an unnamed problem, so its rows are R1, … and its columns C1, ….
func minimise(columns []column, rows ...row) *lp.Problem {
	p := &lp.Problem{A: lp.Matrix{Start: []int{0}}}
	for _, r := range rows {
		p.RowLower, p.RowUpper = append(p.RowLower, r.lower), append(p.RowUpper, r.upper)
	}
	for j, c := range columns {
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, c.cost), append(p.ColLower, c.lower), append(p.ColUpper, c.upper)
		for i, r := range rows {
			if r.a[j] != 0 {
				p.A.Index, p.A.Value = append(p.A.Index, i), append(p.A.Value, r.a[j])
			}
		}
		p.A.Start = append(p.A.Start, len(p.A.Index))
	}
	return p
}

// corner is min −x₁ − 2x₂ with x₁ + x₂ ≤ 4, x₁ − x₂ ≥ −2 and x ≥ 0. Its optimum
// is −7, at x = (1, 3) with y = (−1.5, 0.5).
func corner() *lp.Problem {
	return minimise([]column{{-1, 0, inf}, {-2, 0, inf}}, row{-inf, vector{1, 1}, 4}, row{-2, vector{1, -1}, inf})
}

func requireRefusal(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got error %v, want one with %q", err, cause)
	}
}
