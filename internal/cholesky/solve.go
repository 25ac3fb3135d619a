package cholesky

import (
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/internal/kernel"
	"github.com/ipmbench/ipmbench/internal/sparse"
)

// Solve overwrites b with the solution of A·W·Aᵀ·x = b.
func (f *Factor) Solve(b []float64) { f.scalars.solve(b) }

// SolveQuad is Solve for four right-hand sides side by side.
func (f *Factor) SolveQuad(b []sparse.Quad) { f.quads.solve(b) }

// element is one row of the right-hand sides.
type element interface{ float64 | sparse.Quad }

// loops are the kernels for one kind of element.
type loops[T element] struct {
	forward                     func(c *kernel.Columns, x []T)
	backward                    func(c *kernel.Columns, inverse []float64, x []T)
	forwardPanel, backwardPanel func(p *kernel.Panel, from, to int, x []T)
	sweep                       func(u, v []sparse.Quad, x []T, reverse bool)
	scale                       func(x []T, by []float64)
	addAt                       func(x []T, rows []int32, terms []T)
	// neutral is −0, which alone can be added to any number without changing a bit.
	neutral T
}

var (
	minusZero = math.Copysign(0, -1)

	scalarLoops = loops[float64]{
		kernel.Forward, kernel.Backward, kernel.ForwardPanel, kernel.BackwardPanel, kernel.Sweep,
		scale, addAt, minusZero,
	}
	quadLoops = loops[sparse.Quad]{
		kernel.ForwardQuad, kernel.BackwardQuad, kernel.ForwardPanelQuad, kernel.BackwardPanelQuad, kernel.SweepQuad,
		scaleQuads, addQuadsAt, sparse.Quad{minusZero, minusZero, minusZero, minusZero},
	}
)

// solver does a factor's triangular solves for one kind of element.
type solver[T element] struct {
	*loops[T]
	factor *Factor
	// x is the vector in slots. It is made by the first solve.
	x []T
	// forwardJob and backwardJob are set once threads have solved. x then
	// continues with the panels' outboxes.
	forwardJob, backwardJob job
}

func (s *solver[T]) solve(b []T) {
	f := s.factor
	slots, singles := f.plan.slot, len(f.singles.Lead)
	threaded := f.threads > 1 && f.plan.solvesOnThreads() && !f.team.crowded()
	if threaded {
		s.prepareThreads()
	} else if s.x == nil {
		s.x = kernel.Aligned[T](len(f.plan.row) + 1)
	}
	x, b := s.x[:len(f.plan.row)+1], b[:len(slots)]
	clear(x[singles:])
	for i, slot := range slots {
		x[slot] = b[i]
	}

	s.forward(&f.singles, x)
	if threaded {
		f.team.run(s.forwardJob, f.threads, f.plan.SolveWork()/2)
	} else {
		s.forwardPanels(x)
	}
	inverse := s.solveMiddle(x)
	if threaded && !f.team.crowded() {
		f.team.run(s.backwardJob, f.threads, f.plan.SolveWork()/2)
	} else {
		for k := len(f.panels) - 1; k >= 0; k-- {
			s.backwardPanel(&f.panels[k], 0, len(f.panels[k].Rows), x)
		}
	}
	s.backward(&f.singles, inverse, x)

	for i, slot := range slots {
		b[i] = x[slot]
	}
}

func (s *solver[T]) forwardPanels(x []T) {
	panels := s.factor.panels
	for k := range panels {
		s.forwardPanel(&panels[k], 0, len(panels[k].Rows), x)
	}
}

// solveMiddle solves with what lies between L and Lᵀ. It returns the factors by
// which the singles have still to be multiplied.
func (s *solver[T]) solveMiddle(x []T) []float64 {
	form, inverse := s.factor.product, s.factor.pivots.Inverse
	if form == nil {
		singles := len(s.factor.singles.Lead)
		s.scale(x[singles:], inverse[singles:])
		return inverse
	}
	for g, p := range form.p {
		s.sweep(p, form.beta[g], x, false)
	}
	s.scale(x, inverse)
	for g, p := range slices.Backward(form.p) {
		s.sweep(form.beta[g], p, x, true)
	}
	return form.ones
}

func scale(x, by []float64) {
	x = x[:len(by)]
	for i, s := range by {
		x[i] *= s
	}
}

func scaleQuads(x []sparse.Quad, by []float64) {
	x = x[:len(by)]
	for i, s := range by {
		q := &x[i]
		q[0], q[1], q[2], q[3] = s*q[0], s*q[1], s*q[2], s*q[3]
	}
}
