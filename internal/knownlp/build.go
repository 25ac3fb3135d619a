package knownlp

import (
	"math"
	"math/rand/v2"

	"github.com/ipmbench/ipmbench/lp"
)

// builder holds a dense integer matrix, a point, and the traits of one case.
type builder struct {
	rng        *rand.Rand
	rows, cols int
	a          [][]float64
	x          []float64

	tight float64 // chance that a bound without a multiplier is active: degeneracy
	fixed float64 // chance that an active bound is an equation
	free  float64 // chance that a row or column without a multiplier has no bound
}

func newBuilder(rng *rand.Rand) *builder {
	b := &builder{rng: rng}
	largest := int(b.oneOf(3, 8, 8, 15, 30))
	b.rows, b.cols = rng.IntN(largest+1), rng.IntN(largest+1)
	b.tight, b.fixed, b.free = b.oneOf(0, 0.2, 0.6), b.oneOf(0, 0.3, 0.8), b.oneOf(0, 0.1, 0.5)
	b.x = b.vector(b.cols, 0.7)
	density, dependent := b.oneOf(0.15, 0.3, 0.6, 1), b.oneOf(0, 0, 0.3)
	for range b.rows {
		b.a = append(b.a, b.vector(b.cols, density))
	}
	for j := 1; j < b.cols; j++ {
		if b.chance(dependent / 2) {
			from, factor := rng.IntN(j), b.oneOf(-2, -1, 1, 2)
			for _, row := range b.a {
				row[j] = factor * row[from]
			}
		}
	}
	for i := 1; i < b.rows; i++ {
		if b.chance(dependent) {
			u, v, s, t := b.a[rng.IntN(i)], b.a[rng.IntN(i)], b.oneOf(-1, 1, 2), b.oneOf(-1, 0, 1)
			for j := range b.a[i] {
				b.a[i][j] = s*u[j] + t*v[j]
			}
		}
	}
	return b
}

func (b *builder) chance(p float64) bool { return b.rng.Float64() < p }

func (b *builder) oneOf(values ...float64) float64 { return values[b.rng.IntN(len(values))] }

func (b *builder) positive() float64 { return float64(1 + b.rng.IntN(5)) }

// vector returns n integers from −5 to 5, each nonzero with the given chance.
func (b *builder) vector(n int, density float64) []float64 {
	v := make([]float64, n)
	for k := range v {
		if b.chance(density) {
			v[k] = b.oneOf(-1, 1) * b.positive()
		}
	}
	return v
}

// times returns Ax.
func (b *builder) times(x []float64) []float64 {
	ax := make([]float64, b.rows)
	for i, row := range b.a {
		ax[i] = dot(row, x)
	}
	return ax
}

// columnDot returns aⱼᵀy.
func (b *builder) columnDot(j int, y []float64) float64 {
	sum := 0.0
	for i, row := range b.a {
		sum += row[j] * y[i]
	}
	return sum
}

func dot(u, v []float64) float64 {
	sum := 0.0
	for k := range u {
		sum += u[k] * v[k]
	}
	return sum
}

// bounds returns an interval round each value. A positive multiplier puts the
// value on the lower bound, and a negative one on the upper.
func (b *builder) bounds(values, multipliers []float64) (lower, upper []float64) {
	lower, upper = make([]float64, len(values)), make([]float64, len(values))
	for k, value := range values {
		near, far := b.positive(), b.oneOf(b.positive(), math.Inf(1), math.Inf(1))
		switch {
		case multipliers[k] == 0 && b.chance(b.free):
			near, far = math.Inf(1), math.Inf(1)
		case multipliers[k] != 0 || b.chance(b.tight):
			near = 0
			if b.chance(b.fixed) {
				far = 0
			}
		}
		if multipliers[k] < 0 || multipliers[k] == 0 && b.chance(0.4) {
			near, far = far, near
		}
		lower[k], upper[k] = value-near, value+far
	}
	return lower, upper
}

// problem returns a problem in which x is feasible and complementary to the
// rows' multipliers y and the columns' d. cost is that of the minimisation.
func (b *builder) problem(cost, y, d []float64) *lp.Problem {
	p := &lp.Problem{Sense: lp.Sense(b.rng.IntN(2)), Constant: b.oneOf(0, 0, -7, 40)}
	p.RowLower, p.RowUpper = b.bounds(b.times(b.x), y)
	p.ColLower, p.ColUpper = b.bounds(b.x, d)
	p.A.Start = []int{0}
	for j, c := range cost {
		p.Cost = append(p.Cost, p.Sense.Sign()*c)
		for i, row := range b.a {
			if row[j] != 0 {
				p.A.Index, p.A.Value = append(p.A.Index, i), append(p.A.Value, row[j])
			}
		}
		p.A.Start = append(p.A.Start, len(p.A.Index))
	}
	return p
}

// optimal sets c = Aᵀy + d, so that complementarity makes x optimal.
func (b *builder) optimal() Case {
	y, d := b.vector(b.rows, b.oneOf(0.2, 0.5, 0.9)), b.vector(b.cols, b.oneOf(0, 0.3, 0.6))
	cost := make([]float64, b.cols)
	for j := range cost {
		cost[j] = b.columnDot(j, y) + d[j]
	}
	p := b.problem(cost, y, d)
	for i := range y {
		y[i] *= p.Sense.Sign()
	}
	return Case{Problem: p, Answer: lp.Solution{Status: lp.Optimal, X: b.x, Y: y}, Optimum: p.Objective(b.x)}
}

// infeasible makes x complementary to y and d = −Aᵀy, so that Σ multiplier ×
// bound is 0, and then moves one row's bounds to make it at least 1. The costs
// are arbitrary, so the dual is often infeasible too.
func (b *builder) infeasible() Case {
	if b.rows == 0 {
		return b.crossed()
	}
	y, d := b.vector(b.rows, b.oneOf(0.3, 0.7, 1)), make([]float64, b.cols)
	pivot, cancelled := b.rng.IntN(b.rows), b.oneOf(0, 0.7, 1)
	y[pivot] = b.oneOf(-1, 1)
	for j := range d {
		if b.chance(cancelled) {
			b.a[pivot][j] -= y[pivot] * b.columnDot(j, y)
		}
		d[j] = -b.columnDot(j, y)
	}
	p := b.problem(b.vector(b.cols, 0.7), y, d)
	shift := y[pivot] * b.positive()
	p.RowLower[pivot] += shift
	p.RowUpper[pivot] += shift
	return Case{Problem: p, Answer: lp.Solution{Status: lp.Infeasible, Y: y}}
}

// crossed is the one way to be infeasible without rows.
func (b *builder) crossed() Case {
	b.ensureColumn()
	p := b.optimal().Problem
	j := b.rng.IntN(b.cols)
	p.ColLower[j], p.ColUpper[j] = b.x[j]+b.positive(), b.x[j]
	return Case{Problem: p, Answer: lp.Solution{Status: lp.Infeasible}}
}

func (b *builder) ensureColumn() {
	if b.cols == 0 {
		b.cols, b.x = 1, b.vector(1, 0.7)
		for i := range b.a {
			b.a[i] = b.vector(1, 0.7)
		}
	}
}

// unbounded removes every bound that lies along a ray r with cᵀr ≤ −1.
func (b *builder) unbounded() Case {
	b.ensureColumn()
	ray, cost := b.vector(b.cols, b.oneOf(0.3, 0.7, 1)), b.vector(b.cols, 0.7)
	pivot, cancelled := b.rng.IntN(b.cols), b.oneOf(0, 0.7, 1)
	ray[pivot] = b.oneOf(-1, 1)
	for _, row := range b.a {
		if b.chance(cancelled) {
			row[pivot] -= ray[pivot] * dot(row, ray)
		}
	}
	cost[pivot] -= ray[pivot] * (dot(cost, ray) + b.positive())
	p := b.problem(cost, b.vector(b.rows, 0.5), b.vector(b.cols, 0.3))
	open(p.RowLower, p.RowUpper, b.times(ray))
	open(p.ColLower, p.ColUpper, ray)
	return Case{Problem: p, Answer: lp.Solution{Status: lp.Unbounded, X: b.x, Ray: ray}}
}

// open removes the bounds that direction runs into.
func open(lower, upper, direction []float64) {
	for k, step := range direction {
		if step > 0 {
			upper[k] = math.Inf(1)
		} else if step < 0 {
			lower[k] = math.Inf(-1)
		}
	}
}
