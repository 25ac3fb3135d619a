package generate

import (
	"fmt"
	"math"
	"slices"
)

func sparseFamily() Family {
	return Family{
		Name:        "sparse",
		Description: "a banded model with equations, ranges, bounds, degeneracy and uneven scaling",
		Parameters: []Parameter{
			{"m", "n/2, or 100", "rows", 1, maxDimension},
			{"n", "2m", "columns", 1, maxDimension},
			{"k", "5", "nonzeros in each column, at most m", 1, 100},
			{"band", "4k", "consecutive rows among which a column's nonzeros lie; the Cholesky factor has up to m·band entries", 1, maxDimension},
			seedParameter(),
		},
		build: buildSparse,
	}
}

// The make-up of a sparse model, in per cent.
const (
	equationShare   = 50 // of the rows that have a column of their own
	tightShare      = 60 // of their inequalities
	twoSidedShare   = 25 // of the inequalities and the columns
	degenerateShare = 10 // of the basic values, and of the nonbasic multipliers
)

// buildSparse chooses an optimal basis: for each row, either its slack or a
// column whose entry in that row outweighs all its others. The basis is thus
// diagonally dominant. One drawn freely from a band would have a condition
// number exponential in m.
func buildSparse(args arguments) (*Instance, error) {
	m := args.size("m", max(1, args.size("n", 200)/2))
	n := args.size("n", 2*m)
	k := min(args.size("k", 5), m)
	band := min(args.size("band", 4*k), m)
	if band < k {
		return nil, fmt.Errorf("a band of %d rows cannot hold k = %d nonzeros", band, k)
	}
	if err := checkSize(int64(n), int64(k)); err != nil {
		return nil, err
	}
	s := sparseModel{newInstance(m, n, n*k), newDice(args), k, band}
	tight, previous := make([]bool, m), -1
	equation := make([]bool, m)
	for j := range n {
		home := int(int64(j) * int64(m) / int64(n))
		first := home != previous
		if first {
			equation[home] = s.chance(equationShare)
			tight[home] = equation[home] || s.chance(tightShare)
		}
		s.addColumn(home, first)
		s.placeColumn(j, first && tight[home])
		previous = home
	}
	for i, activity := range activities(s.Problem, s.X) {
		s.placeRow(i, activity, tight[i], equation[i])
	}
	s.addRowPrices()
	s.rescale()
	return s.Instance, nil
}

type sparseModel struct {
	*Instance
	dice
	entries, band int
}

// addColumn appends a column with an entry in the row home, and the rest nearby.
func (s sparseModel) addColumn(home int, dominant bool) {
	a := &s.Problem.A
	start := len(a.Index)
	top := min(max(0, home-s.band/2), s.Problem.Rows()-s.band)
	addEntry(a, home, s.signed(9))
	for len(a.Index) < start+s.entries {
		if i := top + s.below(s.band); !slices.Contains(a.Index[start:], i) {
			addEntry(a, i, s.signed(9))
		}
	}
	rows, values := a.Index[start:], a.Value[start:]
	slices.Sort(rows)
	if dominant {
		sum := 0.0
		for _, v := range values {
			sum += math.Abs(v)
		}
		values[slices.Index(rows, home)] = s.sign() * sum
	}
	endColumn(a)
}

// placeColumn sets column j's optimal value, bounds and reduced cost.
func (s sparseModel) placeColumn(j int, basic bool) {
	p, boxed := s.Problem, s.chance(twoSidedShare)
	switch {
	case basic:
		s.X[j] = s.margin(20)
		if boxed {
			p.ColUpper[j] = s.X[j] + s.between(1, 20)
		}
	case boxed && s.chance(50):
		s.X[j] = s.between(1, 20)
		p.ColUpper[j], p.Cost[j] = s.X[j], 0-s.margin(50)
	default:
		p.Cost[j] = s.margin(50)
		if boxed {
			p.ColUpper[j] = s.between(1, 20)
		}
	}
}

// placeRow sets row i's bounds around its optimal activity, and its dual.
func (s sparseModel) placeRow(i int, activity float64, tight, equation bool) {
	p := s.Problem
	if equation {
		p.RowLower[i], p.RowUpper[i], s.Y[i] = activity, activity, s.signed(9)
		return
	}
	near, far, price := 0.0, math.Inf(1), 0.0
	if tight {
		price = s.margin(9)
	} else {
		near = s.margin(100)
	}
	if s.chance(twoSidedShare) {
		far = s.between(20, 200)
	}
	if s.chance(50) {
		p.RowLower[i], p.RowUpper[i], s.Y[i] = activity-near, activity+far, price
	} else {
		p.RowLower[i], p.RowUpper[i], s.Y[i] = activity-far, activity+near, 0-price
	}
}

// margin returns one of 1, …, limit, or now and then a degenerate 0.
func (s sparseModel) margin(limit int) float64 {
	if s.chance(degenerateShare) {
		return 0
	}
	return s.between(1, limit)
}

// rescale gives every row and column a unit of its own, from 2⁻³ to 2⁵.
func (s sparseModel) rescale() {
	p := s.Problem
	unit := func() float64 { return float64(int(1)<<s.below(9)) / 8 }
	rowUnits := make([]float64, p.Rows())
	for i := range rowUnits {
		u := unit()
		rowUnits[i] = u
		p.RowLower[i] *= u
		p.RowUpper[i] *= u
		s.Y[i] /= u
	}
	for j := range p.Cost {
		u := unit()
		p.Cost[j] *= u
		p.ColUpper[j] /= u
		s.X[j] /= u
		rows, values := p.A.Column(j)
		for k, i := range rows {
			values[k] *= u * rowUnits[i]
		}
	}
}
