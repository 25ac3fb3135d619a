package simplex

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/ipmbench/ipmbench/lp"
)

const (
	// maxEntries limits the dense matrix to 256 MiB; a solve holds five copies.
	maxEntries = 1 << 25
	// cancelled is the share of its terms below which a sum counts as zero.
	cancelled = 1e-11
)

// form is the problem as min cᵀz subject to Az = b and z ≥ 0.
//
// Each constraint becomes aᵢᵀx − sᵢ = 0, where sᵢ has the row's bounds. Then x
// and s are treated alike: a fixed one is substituted, a free one is split, and
// the rest are measured from a bound, with a further row for a second bound.
type form struct {
	p *lp.Problem

	a    [][]float64 // the constraints, then the second bounds
	b, c []float64
	// bTerms is Σ|terms| of each bᵢ, the scale of its rounding error.
	bTerms []float64

	rowOf     []int      // each of p's rows in a; −1 if it has no bound
	variables []variable // p's columns, then its rows
}

// variable is origin + sign·z[first], less z[first+1] if it is free.
type variable struct {
	origin, sign float64
	first, parts int
	width        float64 // upper − lower
}

func newVariable(lower, upper float64, first int) variable {
	v := variable{origin: lower, sign: 1, first: first, parts: 1, width: upper - lower}
	switch {
	case lower == upper:
		v.parts = 0
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		v.origin, v.parts = 0, 2
	case math.Abs(upper) < math.Abs(lower): // the nearer bound costs fewer digits
		v.origin, v.sign = upper, -1
	}
	return v
}

func (v variable) boxed() bool { return v.parts == 1 && !math.IsInf(v.width, 1) }

// spread stores a coefficient of v in a row over z.
func (v variable) spread(row []float64, coefficient float64) {
	if v.parts > 0 {
		row[v.first] = v.sign * coefficient
	}
	if v.parts > 1 {
		row[v.first+1] = -coefficient
	}
}

// move returns the change in v when its parts change by z.
func (v variable) move(z []float64) float64 {
	switch v.parts {
	case 0:
		return 0
	case 1:
		return v.sign * z[v.first]
	}
	return z[v.first] - z[v.first+1]
}

// newForm fails, before it allocates the matrix, if that would be too large.
func newForm(p *lp.Problem) (*form, error) {
	f := &form{p: p, rowOf: make([]int, p.Rows())}
	rows, cols, boxes := 0, 0, 0
	add := func(v variable) {
		f.variables = append(f.variables, v)
		cols += v.parts
		if v.boxed() {
			boxes++
		}
	}
	for j := range p.Cols() {
		add(newVariable(p.ColLower[j], p.ColUpper[j], cols))
	}
	for i := range p.Rows() {
		v := newVariable(p.RowLower[i], p.RowUpper[i], cols)
		if v.parts == 2 {
			f.rowOf[i], v.parts = -1, 0
		} else {
			f.rowOf[i] = rows
			rows++
		}
		add(v)
	}
	m, n := rows+boxes, cols+boxes
	if int64(m)*int64(max(m, n)) > maxEntries {
		return nil, fmt.Errorf("the standard form has %d rows and %d columns: too large for gonum's dense matrices, which are limited here to %d entries", m, n, maxEntries)
	}
	f.a, f.b, f.bTerms, f.c = newRows(m, n), make([]float64, m), make([]float64, m), make([]float64, n)
	f.fillConstraints()
	f.fillBoxes(rows, cols)
	return f, nil
}

func newRows(m, n int) [][]float64 {
	rows, data := make([][]float64, m), make([]float64, m*n)
	for i := range rows {
		rows[i] = data[i*n : (i+1)*n]
	}
	return rows
}

func (f *form) fillConstraints() {
	put := func(row int, v variable, coefficient float64) {
		if i := f.rowOf[row]; i >= 0 {
			v.spread(f.a[i], coefficient)
			f.b[i] -= coefficient * v.origin
			f.bTerms[i] += math.Abs(coefficient * v.origin)
		}
	}
	for j, c := range f.p.Cost {
		f.variables[j].spread(f.c, f.p.Sense.Sign()*c)
		rows, values := f.p.A.Column(j)
		for k, i := range rows {
			put(i, f.variables[j], values[k])
		}
	}
	for i, slack := range f.variables[f.p.Cols():] {
		put(i, slack, -1)
	}
}

// fillBoxes adds z + t = width for each second bound, from the given row and column on.
func (f *form) fillBoxes(row, col int) {
	for _, v := range f.variables {
		if v.boxed() {
			f.a[row][v.first], f.a[row][col], f.b[row] = 1, 1, v.width
			row, col = row+1, col+1
		}
	}
}

// direction returns the change in x when z changes by dz.
func (f *form) direction(dz []float64) []float64 {
	dx := make([]float64, f.p.Cols())
	for j := range dx {
		dx[j] = f.variables[j].move(dz)
	}
	return dx
}

// point returns the x that z stands for.
func (f *form) point(z []float64) []float64 {
	x := f.direction(z)
	for j := range x {
		x[j] += f.variables[j].origin
	}
	return x
}

// multipliers returns factor·y on p's rows.
func (f *form) multipliers(y []float64, factor float64) []float64 {
	original := make([]float64, f.p.Rows())
	for i, row := range f.rowOf {
		if row >= 0 {
			original[i] = factor * y[row]
		}
	}
	return original
}

// independentRows returns a largest set of independent rows, which gonum
// requires, or ErrInfeasible if another row contradicts them. A row with a
// slack is independent of the rest; the equations go through Gaussian elimination.
func (f *form) independentRows(ctx context.Context) ([]int, error) {
	redundant := make([]bool, len(f.a))
	var echelon []equation
	for row, i := range f.rowOf {
		if i < 0 || f.p.RowLower[row] != f.p.RowUpper[row] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e := equation{a: slices.Clone(f.a[i]), b: f.b[i], bTerms: f.bTerms[i]}
		switch {
		case e.reduce(echelon):
			echelon = append(echelon, e)
		case math.Abs(e.b) > cancelled*e.bTerms:
			return nil, gonumlp.ErrInfeasible
		default:
			redundant[i] = true
		}
	}
	var rows []int
	for i := range f.a {
		if !redundant[i] {
			rows = append(rows, i)
		}
	}
	return rows, nil
}

// equation is aᵀz = b during elimination.
type equation struct {
	a         []float64
	b, bTerms float64
	pivot     int
}

// reduce eliminates the pivots of the earlier equations from e, and reports
// whether anything is left of e.a. If so, its largest entry is e's pivot.
func (e *equation) reduce(earlier []equation) bool {
	terms := make([]float64, len(e.a))
	for _, other := range earlier {
		factor := e.a[other.pivot] / other.a[other.pivot]
		if factor == 0 {
			continue
		}
		for j, value := range other.a {
			if value != 0 {
				terms[j] += math.Abs(factor * value)
				if e.a[j] -= factor * value; math.Abs(e.a[j]) <= cancelled*terms[j] {
					e.a[j] = 0
				}
			}
		}
		e.b -= factor * other.b
		e.bTerms += math.Abs(factor) * other.bTerms
	}
	largest := floats.Norm(e.a, math.Inf(1))
	e.pivot = slices.IndexFunc(e.a, func(value float64) bool { return math.Abs(value) == largest })
	return largest > 0
}

// usedColumns returns the columns with an entry in rows, since gonum refuses
// the others, and whether one of those others improves the objective.
func (f *form) usedColumns(rows []int) (cols []int, improving bool) {
	for j, c := range f.c {
		if slices.ContainsFunc(rows, func(i int) bool { return f.a[i][j] != 0 }) {
			cols = append(cols, j)
		} else if c < 0 {
			improving = true
		}
	}
	return cols, improving
}

func (f *form) submatrix(rows, cols []int) *mat.Dense {
	a := mat.NewDense(len(rows), len(cols), nil)
	for k, i := range rows {
		a.SetRow(k, pick(f.a[i], cols))
	}
	return a
}

func pick(values []float64, indices []int) []float64 {
	picked := make([]float64, len(indices))
	for k, index := range indices {
		picked[k] = values[index]
	}
	return picked
}
