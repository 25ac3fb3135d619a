package lp_test

import (
	"testing"

	"github.com/ipmbench/ipmbench/lp"
)

func TestValidateNamesTheCause(t *testing.T) {
	for cause, spoil := range map[string]func(*lp.Problem){
		"RowUpper has 1 elements":                 func(p *lp.Problem) { p.RowUpper = p.RowUpper[:1] },
		"ColLower has 0 elements":                 func(p *lp.Problem) { p.ColLower = nil },
		"ColUpper has 3 elements":                 func(p *lp.Problem) { p.ColUpper = append(p.ColUpper, 1) },
		"RowNames has 1 elements":                 func(p *lp.Problem) { p.RowNames = []string{"a"} },
		"ColNames has 1 elements":                 func(p *lp.Problem) { p.ColNames = []string{"a"} },
		"A.Start has 0 elements":                  func(p *lp.Problem) { p.A.Start = nil },
		"A.Index has 3 elements":                  func(p *lp.Problem) { p.A.Index = p.A.Index[:3] },
		"A.Start begins at 1":                     func(p *lp.Problem) { p.A.Start[0] = 1 },
		"A.Start ends at 3":                       func(p *lp.Problem) { p.A.Start[2] = 3 },
		"A.Start is out of order":                 func(p *lp.Problem) { p.A.Start[1] = -1 },
		`out of order at column "C1"`:             func(p *lp.Problem) { p.A.Start[1] = 9 },
		`column "C2" has row index 2`:             func(p *lp.Problem) { p.A.Index[3] = 2 },
		`column "C1" has row index -1`:            func(p *lp.Problem) { p.A.Index[0] = -1 },
		`column "C1" has two entries in row "R1"`: func(p *lp.Problem) { p.A.Index[1] = 0 },
		`coefficient NaN in row "R2"`:             func(p *lp.Problem) { p.A.Value[1] = nan },
		"coefficient -Inf":                        func(p *lp.Problem) { p.A.Value[1] = -inf },
		`column "C2" has cost NaN`:                func(p *lp.Problem) { p.Cost[1] = nan },
		"cost +Inf":                               func(p *lp.Problem) { p.Cost[0] = inf },
		"constant is NaN":                         func(p *lp.Problem) { p.Constant = nan },
		`column "C1" has lower bound +Inf`:        func(p *lp.Problem) { p.ColLower[0] = inf },
		"upper bound NaN":                         func(p *lp.Problem) { p.ColUpper[0] = nan },
		`row "R2" has lower bound NaN`:            func(p *lp.Problem) { p.RowLower[1] = nan },
		"upper bound -Inf":                        func(p *lp.Problem) { p.RowUpper[0] = -inf },
		"the sense 2":                             func(p *lp.Problem) { p.Sense = 2 },
	} {
		p := corner()
		spoil(p)
		requireRefusal(t, p.Validate(), cause)
		if lp.Verify(p, optimal(vector{1, 3}, vector{-1.5, 0.5}), 0).Verified {
			t.Errorf("a claim was verified although %s", cause)
		}
	}
	requireRefusal(t, (*lp.Problem)(nil).Validate(), "nil")
}

func TestValidateAcceptsOddButLegalProblems(t *testing.T) {
	for name, p := range map[string]*lp.Problem{
		"zero value":     {},
		"no columns":     {RowLower: vector{1}, RowUpper: vector{2}},
		"no rows":        minimise([]column{{1, -inf, inf}}),
		"crossed bounds": minimise([]column{{1, 2, 1}}, row{3, vector{1}, 2}),
		"free row":       minimise([]column{{1, 0, 1}}, row{-inf, vector{1}, inf}),
	} {
		if err := p.Validate(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSizesAndObjective(t *testing.T) {
	p := corner()
	p.Constant, p.A.Value[0] = 10, 0
	if p.Rows() != 2 || p.Cols() != 2 || p.Nonzeros() != 3 || p.Objective(vector{1, 3}) != 3 {
		t.Errorf("got %d×%d with %d nonzeros and objective %v", p.Rows(), p.Cols(), p.Nonzeros(), p.Objective(vector{1, 3}))
	}
}
