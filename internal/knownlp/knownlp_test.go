package knownlp

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ipmbench/ipmbench/lp"
)

func TestAnswersHoldToRounding(t *testing.T) {
	for seed := range uint64(4000) {
		c := New(seed)
		if v := lp.Verify(c.Problem, c.Answer, 1e-300); !v.Verified {
			t.Fatalf("%s is not exact: %s", c.Problem.Name, v.Reason)
		}
		for _, exponent := range []int{0, 10, 20} {
			twin := c.Twin(seed, exponent)
			if err := twin.Check(twin.Answer); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestSeedDecidesTheCase(t *testing.T) {
	if !reflect.DeepEqual(New(6).Twin(2, 10), New(6).Twin(2, 10)) {
		t.Error("one seed gave two cases")
	}
}

func TestCheckRejectsWrongAnswers(t *testing.T) {
	c := New(0)
	for _, s := range []lp.Solution{{Status: lp.Stalled, X: c.Answer.X, Y: c.Answer.Y}, {Status: lp.Optimal, X: []float64{math.NaN()}}} {
		if c.Check(s) == nil {
			t.Errorf("accepted %v", s)
		}
	}
	if c.Optimum++; c.Check(c.Answer) == nil {
		t.Error("accepted the wrong objective")
	}
}

func TestEveryStatusMeetsEveryShape(t *testing.T) {
	shapes := map[string]func(p *lp.Problem) bool{
		"no rows":        func(p *lp.Problem) bool { return p.Rows() == 0 },
		"no columns":     func(p *lp.Problem) bool { return p.Cols() == 0 },
		"maximised":      func(p *lp.Problem) bool { return p.Sense == lp.Maximize },
		"free column":    hasFreeColumn,
		"dependent rows": hasDependentRows,
	}
	for name, has := range shapes {
		var seen []lp.Status
		for seed := range uint64(200) {
			if c := New(seed); has(c.Problem) {
				seen = append(seen, c.Answer.Status)
			}
		}
		for _, status := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded} {
			possible := name != "no columns" || status != lp.Unbounded
			if slices.Contains(seen, status) != possible {
				t.Errorf("%s and %s in the first 200 seeds: got %t", name, status, !possible)
			}
		}
	}
}

func hasFreeColumn(p *lp.Problem) bool {
	for j, lo := range p.ColLower {
		if math.IsInf(lo, -1) && math.IsInf(p.ColUpper[j], 1) {
			return true
		}
	}
	return false
}

func hasDependentRows(p *lp.Problem) bool {
	if p.Rows() < 2 || p.Rows() > p.Cols() {
		return false
	}
	a := mat.NewDense(p.Rows(), p.Cols(), nil)
	for j := range p.Cols() {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			a.Set(i, j, values[k])
		}
	}
	return mat.Cond(a, 2) > 1e12
}
