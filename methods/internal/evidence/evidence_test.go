package evidence_test

import (
	"testing"

	"github.com/ipmbench/ipmbench/internal/knownlp"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/internal/evidence"
	"github.com/ipmbench/ipmbench/methods/simplex"
)

func search(t *testing.T, p *lp.Problem) evidence.Search {
	return evidence.Search{Problem: p, Solve: func(q *lp.Problem) lp.Solution {
		result, err := simplex.Method{}.Solve(t.Context(), q, methods.Options{MaxIter: 200})
		if err != nil {
			t.Fatal(err)
		}
		return result.Solution
	}}
}

func TestBareClaims(t *testing.T) {
	simplex.CountPivots()
	bothInfeasible := 0
	for seed := range uint64(200) {
		c := knownlp.New(seed)
		if c.Problem.Rows() > 8 || c.Problem.Cols() > 8 || evidence.BoundsCross(c.Problem) {
			continue
		}
		s := search(t, c.Problem)
		for _, claim := range []lp.Status{lp.Infeasible, lp.Unbounded} {
			got, detail := s.Complete(lp.Solution{Status: claim})
			switch {
			case claim == lp.Unbounded && got.Status == lp.Infeasible:
				bothInfeasible++
				fallthrough
			case claim == c.Answer.Status:
				if err := c.Check(got); err != nil {
					t.Error(err)
				}
			case got.Status != claim || detail == "" || lp.Verify(c.Problem, got, 0).Verified:
				t.Errorf("%s: the false claim %s became %s: %q", c.Problem.Name, claim, got.Status, detail)
			}
		}
		got, _ := s.Decide()
		if c.Answer.Status == lp.Optimal {
			if got.Status != lp.Stalled {
				t.Errorf("%s: decided %s", c.Problem.Name, got.Status)
			}
		} else if err := c.Check(got); err != nil {
			t.Error(err)
		}
	}
	if bothInfeasible == 0 {
		t.Error("no problem was both primal and dual infeasible")
	}
}

func TestProvedClaimsCostNoSolve(t *testing.T) {
	for seed := range uint64(8) {
		c := knownlp.New(seed)
		got, _ := evidence.Search{Problem: c.Problem}.Complete(c.Answer) // a solve would panic
		if err := c.Check(got); err != nil {
			t.Error(err)
		}
	}
}
