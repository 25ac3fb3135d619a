package lp_test

import (
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ipmbench/ipmbench/lp"
)

func cornerBuilder() *lp.Builder {
	var b lp.Builder
	b.AddRow("sum", -inf, 4, map[string]float64{"y": 1, "x": 1})
	b.AddCoefficient("difference", "y", -1)
	b.AddColumn("x", -1, 0, inf)
	b.AddColumn("y", -2, 0, inf)
	b.AddRow("difference", -2, inf, map[string]float64{"x": 1})
	return &b
}

func requireProblem(t *testing.T, want *lp.Problem) func(*lp.Problem, error) {
	return func(got *lp.Problem, err error) {
		t.Helper()
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v\nwant %+v", got, err, want)
		}
	}
}

func TestBuilderTakesThingsInAnyOrderAndCanGoOn(t *testing.T) {
	b, want := cornerBuilder(), corner()
	b.Name, b.Sense, b.Constant = "corner", lp.Maximize, 3
	want.Name, want.Sense, want.Constant = "corner", lp.Maximize, 3
	want.RowNames, want.ColNames = []string{"sum", "difference"}, []string{"x", "y"}
	first, err := b.Problem()

	b.AddRow("x", 0, 1, map[string]float64{"x": 5})
	if second, err := b.Problem(); err != nil || second.Rows() != 3 || second.Nonzeros() != 5 {
		t.Errorf("after one more row: %+v, %v", second, err)
	}
	requireProblem(t, want)(first, err)

	if p, err := new(lp.Builder).Problem(); err != nil || p.Rows()+p.Cols() != 0 {
		t.Errorf("the zero Builder gives %+v, %v", p, err)
	}
}

func TestBuilderRefusesMistakes(t *testing.T) {
	for cause, spoil := range map[string]func(*lp.Builder){
		`two columns are named "x"`:               func(b *lp.Builder) { b.AddColumn("x", 0, 0, 1) },
		`two rows are named "sum"`:                func(b *lp.Builder) { b.AddRow("sum", 0, 1, nil) },
		"column 3 of 3 has no name":               func(b *lp.Builder) { b.AddColumn("", 0, 0, 1) },
		`row "r" uses column "a", which`:          func(b *lp.Builder) { b.AddRow("r", 0, 1, map[string]float64{"z": 1, "a": 0}) },
		`column "x" uses row "r", which`:          func(b *lp.Builder) { b.AddCoefficient("r", "x", 1) },
		`column "x" has two entries in row "sum"`: func(b *lp.Builder) { b.AddCoefficient("sum", "x", 2) },
		`coefficient NaN in row "r"`:              func(b *lp.Builder) { b.AddRow("r", 0, 1, map[string]float64{"x": nan}) },
		`column "z" has cost +Inf`:                func(b *lp.Builder) { b.AddColumn("z", inf, 0, 1) },
		`row "r" has lower bound NaN`:             func(b *lp.Builder) { b.AddRow("r", nan, 1, nil) },
	} {
		b := cornerBuilder()
		spoil(b)
		_, err := b.Problem()
		requireRefusal(t, err, cause)
	}
}

func TestFromStandardTakesAnyMatrix(t *testing.T) {
	want := minimise([]column{{1, 0, inf}, {2, 0, inf}}, row{5, vector{3, 4}, 5}, row{6, vector{0, 7}, 6})
	for _, a := range []mat.Matrix{
		mat.NewDense(2, 2, vector{3, 4, 0, 7}),
		mat.NewDense(2, 2, vector{3, 0, 4, 7}).T(),
		mat.NewTriDense(2, mat.Upper, vector{3, 4, nan, 7}),
		mat.NewBandDense(2, 2, 0, 1, vector{3, 4, 7, nan}),
	} {
		c, b := vector{1, 2}, vector{5, 6}
		p, err := lp.FromStandard(c, a, b)
		c[0], b[0] = nan, nan
		requireProblem(t, want)(p, err)
	}
}

func TestFromGeneral(t *testing.T) {
	c, free := vector{1, 2}, []column{{1, -inf, inf}, {2, -inf, inf}}
	g, a := mat.NewDense(1, 2, vector{3, 4}), mat.NewDense(1, 2, vector{0, 7})
	inequality, equation := row{-inf, vector{3, 4}, 5}, row{6, vector{0, 7}, 6}
	requireProblem(t, minimise(free, inequality, equation))(lp.FromGeneral(c, g, vector{5}, a, vector{6}))
	for _, absent := range []mat.Matrix{nil, (*mat.Dense)(nil), &mat.Dense{}} {
		requireProblem(t, minimise(free, inequality))(lp.FromGeneral(c, g, vector{5}, absent, nil))
		requireProblem(t, minimise(free, equation))(lp.FromGeneral(c, absent, nil, a, vector{6}))
	}
}

// stray is a sparse matrix that lists an entry outside itself.
type stray struct{ mat.Matrix }

func (stray) DoNonZero(visit func(i, j int, v float64)) { visit(0, 2, 1) }

func TestGonumFormsRefuseMistakes(t *testing.T) {
	c, a, b := vector{1, 2}, mat.NewDense(1, 2, vector{3, 4}), vector{5}
	refusal := func(_ *lp.Problem, err error) error { return err }
	for cause, err := range map[string]error{
		"A has 2 columns, but c has 1": refusal(lp.FromStandard(c[:1], a, b)),
		"A has 1 rows, but b has 2":    refusal(lp.FromStandard(c, a, c)),
		"A has 0 rows, but b has 1":    refusal(lp.FromStandard(c, nil, b)),
		"G has 1 rows, but h has 0":    refusal(lp.FromGeneral(c, a, nil, a, b)),
		"c[1] is NaN":                  refusal(lp.FromStandard(vector{1, nan}, a, b)),
		"b[0] is +Inf":                 refusal(lp.FromStandard(c, a, vector{inf})),
		"h[0] is NaN":                  refusal(lp.FromGeneral(c, a, vector{nan}, a, b)),
		"A[0,1] is NaN":                refusal(lp.FromGeneral(c, a, b, mat.NewDense(1, 2, vector{0, nan}), b)),
		"has an entry at [0,2]":        refusal(lp.FromStandard(c, stray{a}, b)),
	} {
		requireRefusal(t, err, cause)
	}
}
