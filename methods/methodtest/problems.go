package methodtest

import (
	"math"
	"math/rand/v2"

	"github.com/ipmbench/ipmbench/internal/knownlp"
	"github.com/ipmbench/ipmbench/lp"
)

var inf = math.Inf(1)

type vec = []float64

// model is a problem written out row by row.
type model struct {
	sense    lp.Sense
	cost     vec
	constant float64
	rows     []row
	bounds   []bounds // [0, ∞) for every column if nil
}

type row struct {
	lower float64
	a     vec
	upper float64
}

type bounds [2]float64

var free = bounds{-inf, inf}

func smallest() knownlp.Case {
	return model{cost: vec{1, 2}, rows: []row{{1, vec{1, 1}, 1}}}.optimum("smallest", 1)
}

// problems returns the problems whose answers are checked.
func problems() []knownlp.Case {
	return append(solvable(), unsolvable()...)
}

func solvable() []knownlp.Case {
	return []knownlp.Case{
		smallest(),
		model{sense: lp.Maximize, cost: vec{3, 1}, constant: -10, rows: []row{{2, vec{1, 1}, 2}}}.optimum("maximise-with-constant", -4),
		model{sense: lp.Maximize, cost: vec{3, 5}, rows: []row{
			{-inf, vec{1, 0}, 4}, {-inf, vec{0, 2}, 12}, {-inf, vec{3, 2}, 18},
		}}.optimum("more-rows-than-columns", 36),
		model{cost: vec{2, 3}, constant: 0.5, rows: []row{{4, vec{1, 2}, inf}, {5, vec{2, 1}, inf}}}.optimum("infeasible-origin", 7.5),
		model{cost: vec{1, 3}, rows: []row{{2, vec{1, 1}, 6}, {-3, vec{1, -1}, 1}}}.optimum("ranges", 3),
		model{cost: vec{1, 2}, rows: []row{{-3, vec{1, 1}, inf}, {-inf, vec{1, -1}, 1}}, bounds: []bounds{free, free}}.optimum("free-columns", -5),
		model{cost: vec{5, 1, 2}, rows: []row{{7, vec{2, 1, 1}, inf}}, bounds: []bounds{{2, 2}, {0, inf}, {0, inf}}}.optimum("fixed-column", 13),
		model{cost: vec{-1, 1, -2}, rows: []row{{-inf, vec{1, -1, 1}, 4}}, bounds: []bounds{{-inf, -1}, {-4, -2}, {-1, 3}}}.optimum("column-bounds", -7),
		model{cost: vec{1, 2}, rows: []row{{-inf, vec{3, -1}, inf}, {1, vec{1, 1}, inf}}}.optimum("free-row", 1),
		model{cost: vec{1, 2, -1}, rows: []row{{-1, vec{0, 0, 0}, 1}, {1, vec{1, 1, 0}, inf}}, bounds: []bounds{{0, inf}, {0, inf}, {0, 3}}}.optimum("empty-row-and-column", -2),
		model{cost: vec{1, 3, 1}, rows: []row{
			{2, vec{1, 1, 0}, 2}, {3, vec{0, 1, 1}, 3}, {5, vec{1, 2, 1}, 5},
		}}.optimum("dependent-rows", 5),
		model{cost: vec{-1, -1}, rows: []row{
			{-inf, vec{1, 2}, 3}, {-inf, vec{2, 1}, 3}, {-inf, vec{1, 1}, 2},
		}}.optimum("degenerate", -2),
		model{cost: vec{1, 2}, rows: []row{{1, vec{1, 1}, inf}, {-inf, vec{1, 1}, 1}}}.optimum("no-interior", 1),
		model{cost: vec{0, 0}, rows: []row{{1, vec{1, 2}, inf}}}.optimum("no-objective", 0),
		model{cost: vec{1, -1}, bounds: []bounds{{-2, inf}, {0, 3}}}.optimum("no-rows", -5),
		model{constant: 3, rows: []row{{-1, nil, 1}}}.optimum("no-columns", 3),
		model{constant: 3}.optimum("empty", 3),
		dense(12),
	}
}

func unsolvable() []knownlp.Case {
	apart := []row{{-inf, vec{1, 2}, 2}, {7, vec{2, 3}, inf}}
	wedge := []row{{-inf, vec{1, -1}, 1}, {2, vec{1, 1}, inf}}
	return []knownlp.Case{
		model{cost: vec{1, 1}, rows: apart}.claim("infeasible", lp.Infeasible),
		model{sense: lp.Maximize, cost: vec{1, 1}, rows: apart}.claim("infeasible-maximise", lp.Infeasible),
		model{cost: vec{1, 1}, rows: []row{{1, vec{1, 1}, 1}, {3, vec{2, 2}, 3}}}.claim("contradictory-equations", lp.Infeasible),
		model{cost: vec{-1, -1}, rows: []row{{1, vec{1, -1}, inf}, {1, vec{-1, 1}, inf}}}.claim("primal-and-dual-infeasible", lp.Infeasible),
		model{rows: []row{{1, nil, 2}}}.claim("no-columns-infeasible", lp.Infeasible),
		model{cost: vec{1, 1}, rows: wedge, bounds: []bounds{{2, 1}, {0, inf}}}.claim("crossed-column-bounds", lp.Infeasible),
		model{cost: vec{1, 1}, rows: []row{{2, vec{1, 1}, 1}}}.claim("crossed-row-bounds", lp.Infeasible),
		model{cost: vec{-1, 0}, rows: wedge}.claim("unbounded", lp.Unbounded),
		model{sense: lp.Maximize, cost: vec{1, 1}, rows: wedge}.claim("unbounded-maximise", lp.Unbounded),
		model{cost: vec{1, 0}, rows: []row{{3, vec{1, 2}, 3}}, bounds: []bounds{free, free}}.claim("unbounded-free-columns", lp.Unbounded),
		model{cost: vec{1}, bounds: []bounds{{-inf, 2}}}.claim("no-rows-unbounded", lp.Unbounded),
	}
}

// dense maximises (Aᵀ1)ᵀx subject to Ax ≤ A1 and x ≥ 0, for a random n × n
// matrix A ≥ 0. x = y = 1 is optimal, and is at least n pivots from the origin.
func dense(n int) knownlp.Case {
	rng := rand.New(rand.NewPCG(1, 1))
	m, optimum := model{sense: lp.Maximize, cost: make(vec, n)}, 0.0
	for i := range n {
		r := row{lower: -inf, a: make(vec, n)}
		for j := range n {
			if r.a[j] = float64(1 + rng.IntN(9)); i == j {
				r.a[j] += float64(5 * n)
			}
			r.upper += r.a[j]
			m.cost[j] += r.a[j]
		}
		m.rows, optimum = append(m.rows, r), optimum+r.upper
	}
	return m.optimum("dense", optimum)
}

func (m model) optimum(name string, value float64) knownlp.Case {
	c := m.claim(name, lp.Optimal)
	c.Optimum = value
	return c
}

func (m model) claim(name string, status lp.Status) knownlp.Case {
	p := &lp.Problem{Name: name, Sense: m.sense, Cost: m.cost, Constant: m.constant}
	for _, r := range m.rows {
		p.RowLower, p.RowUpper = append(p.RowLower, r.lower), append(p.RowUpper, r.upper)
	}
	for j := range m.cost {
		b := bounds{0, inf}
		if m.bounds != nil {
			b = m.bounds[j]
		}
		p.ColLower, p.ColUpper = append(p.ColLower, b[0]), append(p.ColUpper, b[1])
		if j == 0 {
			p.A.Start = []int{0}
		}
		// A column's rows may come in any order, so they come last first.
		for i := len(m.rows) - 1; i >= 0; i-- {
			if value := m.rows[i].a[j]; value != 0 {
				p.A.Index, p.A.Value = append(p.A.Index, i), append(p.A.Value, value)
			}
		}
		p.A.Start = append(p.A.Start, len(p.A.Index))
	}
	return knownlp.Case{Problem: p, Answer: lp.Solution{Status: status}}
}
