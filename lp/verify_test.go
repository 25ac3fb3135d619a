package lp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ipmbench/ipmbench/lp"
)

func optimal(x, y vector) lp.Solution { return lp.Solution{Status: lp.Optimal, X: x, Y: y} }

func infeasible(y ...float64) lp.Solution { return lp.Solution{Status: lp.Infeasible, Y: y} }

func unbounded(x, ray vector) lp.Solution { return lp.Solution{Status: lp.Unbounded, X: x, Ray: ray} }

// claim is a solution with the reason that Verify must give, or "" if it holds.
type claim struct {
	name     string
	problem  *lp.Problem
	solution lp.Solution
	reason   string
}

// check judges the claim as it is, and as the same claim about max −cᵀx.
func (c claim) check(t *testing.T) {
	t.Helper()
	mirror, s := *c.problem, c.solution
	mirror.Sense, mirror.Cost = lp.Maximize, negated(mirror.Cost)
	if s.Status != lp.Infeasible {
		s.Y = negated(s.Y)
	}
	for sense, v := range map[string]lp.Verdict{"min": lp.Verify(c.problem, c.solution, 0), "max": lp.Verify(&mirror, s, 0)} {
		if v.Verified != (c.reason == "") || v.Verified != (v.Reason == "") || !strings.Contains(v.Reason, c.reason) {
			t.Errorf("%s (%s): got %+v, want the reason %q", c.name, sense, v, c.reason)
		}
	}
}

func negated(v vector) vector {
	v = slices.Clone(v)
	for k := range v {
		v[k] = -v[k]
	}
	return v
}

func TestVerifyOptimal(t *testing.T) {
	x, y := vector{1, 3}, vector{-1.5, 0.5}
	apart := minimise([]column{{0, 0, inf}, {0, 0, inf}}, row{1, vector{1, -1}, inf})
	dummy := minimise([]column{{1, 0, 1e30}, {0, -1e30, 1e30}}, row{1, vector{1, 0}, 1e30}, row{0, vector{0, 1}, 0})
	box := minimise([]column{{1, 0, 5}, {-1, 0, 5}})
	for _, c := range []claim{
		{"the optimum", corner(), optimal(x, y), ""},
		{"within the tolerance", corner(), optimal(vector{1 + 1e-8, 3}, vector{-1.5 + 1e-8, 0.5}), ""},
		{"the empty problem", &lp.Problem{}, optimal(nil, nil), ""},
		{"no rows", box, optimal(vector{0, 5}, nil), ""},
		{"noise on a dummy bound", dummy, optimal(vector{1, 0}, vector{1, 1e-12}), ""},

		{"slightly outside a row", corner(), optimal(vector{1 + 1e-5, 3}, y), `primal residual 2e-06 exceeds 1e-06 at row "R1"`},
		{"slightly outside a bound", box, optimal(vector{-2e-6, 5}, nil), `at column "C1"`},
		{"infeasible and large", apart, optimal(vector{1e7, 1e7}, vector{0}), "primal residual"},
		{"infeasible and huge", apart, optimal(vector{1e300, 1e300}, vector{0}), "primal residual"},
		{"infeasible beside a dummy bound", dummy, optimal(vector{0.999, 0}, vector{1, 0}), "primal residual"},
		{"an activity that overflows", corner(), optimal(vector{1.5e308, 1.5e308}, y), "primal residual"},

		{"suboptimal, with the true duals", corner(), optimal(vector{1, 2.999}, y), "gap"},
		{"suboptimal, with no duals", corner(), optimal(vector{0, 0}, vector{0, 0}), `dual residual 0.667 exceeds 1e-06 at column "C2"`},
		{"suboptimal, with that vertex's duals", corner(), optimal(vector{4, 0}, vector{-1, 0}), "dual residual"},
		{"at the wrong bounds", box, optimal(vector{5, 0}, nil), "gap"},
		{"duals of the wrong sign", corner(), optimal(x, negated(y)), "dual residual"},
		{"a real multiplier on a dummy bound", dummy, optimal(vector{1, 0}, vector{1, 1e-7}), "gap"},
		{"a small dual error far from zero", minimise([]column{{1e-7, -inf, inf}}), optimal(vector{1e6}, nil), "gap"},

		{"NaN in x", corner(), optimal(vector{1, nan}, y), `x is NaN at column "C2"`},
		{"Inf in x", apart, optimal(vector{inf, 0}, vector{0}), "x is +Inf"},
		{"NaN in y", corner(), optimal(x, vector{nan, 0.5}), `y is NaN at row "R1"`},
		{"Inf in y", corner(), optimal(x, vector{-1.5, inf}), `Inf at row "R2"`},
		{"short x", corner(), optimal(x[:1], y), "x has 1 values where 2"},
		{"long y", corner(), optimal(x, vector{-1.5, 0.5, 0}), "y has 3 values where 2"},
		{"no y", corner(), optimal(x, nil), "y has 0 values"},
		{"stalled at the optimum", corner(), lp.Solution{Status: lp.Stalled, X: x, Y: y}, "no claim"},
		{"no status", corner(), lp.Solution{X: x, Y: y}, "no claim"},
	} {
		c.check(t)
	}
}

func TestVerdictFigures(t *testing.T) {
	p := corner()
	p.Constant = 10
	// Ax = (5, −1) and d = (1, −1). The gap's terms are 1.5·1 and 0.5·1 for the rows,
	// and 1·2 and 1·3 for the columns.
	s := lp.Solution{Status: lp.IterationLimit, X: vector{2, 3}, Y: vector{-1.5, -0.5}}
	v := lp.Verify(p, s, 0)
	got, want := vector{v.Objective, v.PrimalResidual, v.DualResidual, v.Gap}, vector{2, 0.2, 0.5, 7.0 / 3}
	if !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("the objective, residuals and gap are %v, want %v", got, want)
	}
}

func TestVerifyTolerance(t *testing.T) {
	s := optimal(vector{1 + 1e-5, 3}, vector{-1.5, 0.5})
	for tol, want := range map[float64]bool{1e-4: true, 1e-7: false, 0: false, -1: false, inf: false, nan: false} {
		if v := lp.Verify(corner(), s, tol); v.Verified != want {
			t.Errorf("tolerance %v: got %+v", tol, v)
		}
	}
}

func TestVerifyInfeasible(t *testing.T) {
	positive := []column{{1, 0, inf}, {1, 0, inf}}
	clash := minimise(positive, row{2, vector{1, 1}, inf}, row{-inf, vector{1, 1}, 1}, row{0, vector{1, 0}, inf})
	touch := minimise(positive, row{0.1 + 0.2, vector{1, 1}, inf}, row{-inf, vector{1, 1}, 0.1 + 0.2})
	nearlyParallel := minimise(positive, row{1, vector{1, -1}, inf}, row{0, vector{-1, 1 + 1e-7}, inf})
	for _, c := range []claim{
		{"two rows clash", clash, infeasible(1, -1, 0), ""},
		{"a tiny ray", clash, infeasible(1e-300, -1e-300, 0), ""},
		{"a huge ray", clash, infeasible(1e308, -1e308, 0), ""},
		{"a ray with noise", clash, infeasible(1, -1-1e-13, 1e-8), ""},
		{"a row beyond the bounds", minimise([]column{{0, 0, 1}}, row{2, vector{1}, inf}), infeasible(1), ""},
		{"an empty row", minimise(nil, row{-inf, nil, -1}), infeasible(-1), ""},
		{"a column's bounds cross", minimise([]column{{0, 2, 1}}), infeasible(), ""},
		{"a row's bounds cross", minimise(positive, row{2, vector{1, 1}, 1}), infeasible(), ""},

		{"the zero ray", clash, infeasible(0, 0, 0), "not clearly positive"},
		{"the ray reversed", clash, infeasible(-1, 1, 0), "not clearly positive"},
		{"half of the ray", clash, infeasible(1, 0, 0), `wrong sign at column "C1"`},
		{"a tiny false ray", clash, infeasible(1e-300, 0, 0), "wrong sign"},
		{"rows that just touch", touch, infeasible(1, -1), "not clearly positive"},
		{"feasible far away", nearlyParallel, infeasible(1, 1), `wrong sign at column "C2"`},
		{"a tiny coefficient", minimise(positive, row{1, vector{1e-12, -1}, inf}), infeasible(1), "wrong sign"},
		{"a huge right-hand side", minimise(positive, row{1e15, vector{1, 1}, inf}), infeasible(1e-15), "wrong sign"},
		{"a wide finite bound", minimise([]column{{0, 0, 1e12}}, row{1, vector{1e-11}, inf}), infeasible(1), "not clearly positive"},
		{"NaN", clash, infeasible(1, -1, nan), "y is NaN"},
		{"Inf", clash, infeasible(inf, -inf, 0), "y is +Inf"},
		{"no ray", clash, infeasible(), "y has 0 values"},
	} {
		c.check(t)
	}
}

func TestVerifyUnbounded(t *testing.T) {
	falling, origin := []column{{-1, 0, inf}, {0, 0, inf}}, vector{0, 0}
	open := minimise(falling, row{-1, vector{1, -1}, 1})
	wedge := minimise(falling, row{-inf, vector{1, -1}, 1}, row{0, vector{1, -1 - 1e-7}, inf})
	for _, c := range []claim{
		{"along a strip", open, unbounded(origin, vector{1, 1}), ""},
		{"a tiny ray", open, unbounded(origin, vector{1e-300, 1e-300}), ""},
		{"a ray with noise", open, unbounded(origin, vector{1 + 1e-13, 1}), ""},
		{"a free column", minimise([]column{{1, -inf, inf}}), unbounded(vector{3}, vector{-1}), ""},

		{"from an infeasible point", open, unbounded(vector{2, 0}, vector{1, 1}), "primal residual"},
		{"from no point", open, unbounded(nil, vector{1, 1}), "x has 0 values"},
		{"the zero ray", open, unbounded(origin, origin), "does not clearly improve"},
		{"the ray reversed", open, unbounded(origin, vector{-1, -1}), "does not clearly improve"},
		{"a level ray", minimise(falling), unbounded(origin, vector{0, 1}), "does not clearly improve"},
		{"into a row", open, unbounded(origin, vector{1, 0.999}), `wrong sign at row "R1"`},
		{"a tiny false ray", open, unbounded(origin, vector{1e-300, 0}), "wrong sign"},
		{"into a dummy bound", minimise([]column{{-1, 0, 1e19}}), unbounded(vector{0}, vector{1}), "does not clearly improve"},
		{"into a tiny coefficient", minimise(falling, row{-inf, vector{1e-12, 1}, 1}), unbounded(origin, vector{1, 0}), "wrong sign"},
		{"into a long wedge", wedge, unbounded(origin, vector{1, 1}), `wrong sign at row "R2"`},
		{"hidden by a huge harmless entry", minimise(falling, row{-inf, vector{1, 0}, 1}), unbounded(origin, vector{1, 1e12}), "wrong sign"},
		{"NaN", open, unbounded(origin, vector{1, nan}), "the ray is NaN"},
		{"Inf", open, unbounded(origin, vector{inf, inf}), "the ray is +Inf"},
		{"a short ray", open, unbounded(origin, vector{1}), "the ray has 1 values"},
	} {
		c.check(t)
	}
}

// solvedProblem builds a problem around a point and multipliers that are optimal,
// and then scales each row and column by up to 10⁶ either way.
func solvedProblem(rng *rand.Rand) (*lp.Problem, lp.Solution) {
	small := func() float64 { return float64(rng.IntN(7) - 3) }
	scale := func() float64 { return math.Ldexp(1, rng.IntN(41)-20) }
	// around returns a multiplier, and bounds of which it selects one at value.
	around := func(value, unit float64) (multiplier, lower, upper float64) {
		room := [...]float64{0, unit, inf}
		multiplier, lower, upper = small()/unit, value-room[rng.IntN(3)], value+room[rng.IntN(3)]
		if multiplier > 0 {
			lower = value
		} else if multiplier < 0 {
			upper = value
		}
		return multiplier, lower, upper
	}
	columns, rows := make([]column, 1+rng.IntN(5)), make([]row, 1+rng.IntN(5))
	x, y, units := make(vector, len(columns)), make(vector, len(rows)), make(vector, len(columns))
	for j := range columns {
		c := &columns[j]
		units[j] = scale()
		x[j] = small() * units[j]
		c.cost, c.lower, c.upper = around(x[j], units[j])
	}
	for i := range rows {
		r, unit, activity := &rows[i], scale(), 0.0
		for j := range columns {
			r.a = append(r.a, small()*unit/units[j])
			activity += r.a[j] * x[j]
		}
		y[i], r.lower, r.upper = around(activity, unit)
		for j := range columns {
			columns[j].cost += r.a[j] * y[i]
		}
	}
	return minimise(columns, rows...), optimal(x, y)
}

func TestNoRayPassesOnAProblemWithAnOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	guess := func(n int) (ray vector) {
		for range n {
			ray = append(ray, math.Ldexp(float64(rng.IntN(3)-1), rng.IntN(81)-40))
		}
		return ray
	}
	for range 1000 {
		p, s := solvedProblem(rng)
		claim{"a built optimum", p, s, ""}.check(t)
		for range 20 {
			for _, lie := range []lp.Solution{infeasible(guess(p.Rows())...), unbounded(s.X, guess(p.Cols()))} {
				if lp.Verify(p, lie, 0).Verified {
					t.Fatalf("verified %+v for %+v", lie, p)
				}
			}
		}
	}
}

func TestVerifyLeavesTheRaysAlone(t *testing.T) {
	p := minimise([]column{{-1, 0, inf}}, row{2, vector{1}, inf}, row{0, vector{1}, inf})
	y, ray := vector{8, -3}, vector{8}
	lp.Verify(p, infeasible(y...), 0)
	lp.Verify(p, unbounded(vector{2}, ray), 0)
	if !slices.Equal(y, vector{8, -3}) || ray[0] != 8 {
		t.Errorf("the rays became %v and %v", y, ray)
	}
}
