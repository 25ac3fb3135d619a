package lp_test

import "testing"

func TestHugeVectorsCannotHideTermsInRounding(t *testing.T) {
	// x₁ + x₂ − x₃ ≤ 0 and x₁ ≥ x₃ leave no room for x₂ = 1, but 10¹⁷ + 1 = 10¹⁷.
	swamped := minimise([]column{{0, 0, inf}, {0, 1, 1}, {0, 0, inf}}, row{-inf, vector{1, 1, -1}, 0}, row{0, vector{1, 0, -1}, inf})
	// The first and last rows are the same, so their multipliers cancel.
	twice := minimise([]column{{0, 0, inf}, {0, 0, inf}, {-1, 0, inf}},
		row{0, vector{1, -1, 0}, 0}, row{0, vector{1, 0, -1}, 0}, row{0, vector{1, -1, 0}, 0})
	const most = 1.5e308
	wide := minimise([]column{{0, -inf, inf}}, row{1, vector{most}, inf}, row{-1e3, vector{-most}, inf}, row{1e3, vector{most}, inf})
	for _, c := range []claim{
		{"a huge x", swamped, optimal(vector{1e17, 1, 1e17}, vector{0, 0}), "primal residual"},
		{"a huge y", twice, optimal(vector{0, 0, 0}, vector{1e17, 1, -1e17}), "dual residual"},
		{"terms that overflow", wide, infeasible(1, 1, 1), "ray"},
	} {
		c.check(t)
	}
}
