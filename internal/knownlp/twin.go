package knownlp

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ipmbench/ipmbench/lp"
)

// Twin returns the same problem with its rows and columns shuffled, and each
// multiplied by a factor of either sign and of size up to about 2^±exponent.
// An exponent of 10 spreads the factors over 10⁶, and 20 lets each reach 10^±6;
// with 0 they are ±1.
func (c Case) Twin(seed uint64, exponent int) Case {
	p, rng := c.Problem, rand.New(rand.NewPCG(seed, 1))
	rows, cols := newChange(rng, p.Rows(), exponent), newChange(rng, p.Cols(), exponent)
	if exponent > 0 {
		// A row is only ever multiplied, so its factor need not be a power of
		// two, which a solver's scaling might undo exactly.
		for i := range rows.factor {
			rows.factor[i] *= float64(5+rng.IntN(4)) / 8
		}
	}
	q := &lp.Problem{
		Name:  fmt.Sprintf("%s.Twin(%d, %d)", p.Name, seed, exponent),
		Sense: p.Sense, Constant: p.Constant, Cost: cols.times(p.Cost),
		A: changeMatrix(&p.A, rows, cols),
	}
	q.RowLower, q.RowUpper = rows.ordered(rows.times(p.RowLower), rows.times(p.RowUpper))
	q.ColLower, q.ColUpper = cols.ordered(cols.over(p.ColLower), cols.over(p.ColUpper))
	answer := lp.Solution{Status: c.Answer.Status, X: cols.over(c.Answer.X), Y: rows.over(c.Answer.Y), Ray: cols.over(c.Answer.Ray)}
	return Case{Problem: q, Answer: answer, Optimum: c.Optimum}
}

// change makes the new row or column k from the old from[k], times factor[k].
type change struct {
	from   []int
	factor []float64
}

func newChange(rng *rand.Rand, n, exponent int) change {
	c := change{from: rng.Perm(n), factor: make([]float64, n)}
	for k := range c.factor {
		c.factor[k] = math.Ldexp(float64(1-2*rng.IntN(2)), rng.IntN(2*exponent+1)-exponent)
	}
	return c
}

func (c change) times(old []float64) (changed []float64) {
	for k := range old {
		changed = append(changed, old[c.from[k]]*c.factor[k])
	}
	return changed
}

func (c change) over(old []float64) (changed []float64) {
	for k := range old {
		changed = append(changed, old[c.from[k]]/c.factor[k])
	}
	return changed
}

// ordered swaps the bounds that a negative factor has turned round.
func (c change) ordered(lower, upper []float64) (_, _ []float64) {
	for k, factor := range c.factor {
		if factor < 0 {
			lower[k], upper[k] = upper[k], lower[k]
		}
	}
	return lower, upper
}

func changeMatrix(a *lp.Matrix, rows, cols change) lp.Matrix {
	newRow := make([]int, len(rows.from))
	for i, old := range rows.from {
		newRow[old] = i
	}
	changed := lp.Matrix{Start: []int{0}}
	for j, old := range cols.from {
		indices, values := a.Column(old)
		for k, oldRow := range indices {
			i := newRow[oldRow]
			changed.Index = append(changed.Index, i)
			changed.Value = append(changed.Value, values[k]*rows.factor[i]*cols.factor[j])
		}
		changed.Start = append(changed.Start, len(changed.Index))
	}
	return changed
}
