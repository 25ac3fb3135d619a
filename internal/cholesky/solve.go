package cholesky

import (
	"slices"

	"github.com/ipmbench/ipmbench/internal/kernel"
	"github.com/ipmbench/ipmbench/internal/sparse"
)

// Solve overwrites b with the solution of A·W·Aᵀ·x = b.
func (f *Factor) Solve(b []float64) {
	x, slots, singles := f.x, f.plan.slot, len(f.singles.Lead)
	b = b[:len(slots)]
	clear(x[singles:])
	for i, s := range slots {
		x[s] = b[i]
	}
	kernel.Forward(&f.singles, x)
	for k := range f.panels {
		kernel.ForwardPanel(&f.panels[k], 0, len(f.panels[k].Rows), x)
	}
	inverse := f.pivots.Inverse // of the singles, which Backward applies
	if form := f.product; form == nil {
		scale(x[singles:], inverse[singles:])
	} else {
		for g, p := range form.p {
			kernel.Sweep(p, form.beta[g], x, false)
		}
		scale(x, inverse)
		for g, p := range slices.Backward(form.p) {
			kernel.Sweep(form.beta[g], p, x, true)
		}
		inverse = form.ones
	}
	for k := len(f.panels) - 1; k >= 0; k-- {
		kernel.BackwardPanel(&f.panels[k], 0, len(f.panels[k].Rows), x)
	}
	kernel.Backward(&f.singles, inverse, x)
	for i, s := range slots {
		b[i] = x[s]
	}
}

func scale(x, by []float64) {
	x = x[:len(by)]
	for i, s := range by {
		x[i] *= s
	}
}

// SolveQuad is Solve for four right-hand sides side by side. Its first call
// allocates their workspace.
func (f *Factor) SolveQuad(b []sparse.Quad) {
	if f.quads == nil {
		f.quads = make([]sparse.Quad, len(f.x))
	}
	x, slots, singles := f.quads, f.plan.slot, len(f.singles.Lead)
	b = b[:len(slots)]
	clear(x[singles:])
	for i, s := range slots {
		x[s] = b[i]
	}
	f.forwardQuad(x)
	inverse := f.pivots.Inverse
	if form := f.product; form == nil {
		scaleQuads(x[singles:], inverse[singles:])
	} else {
		for g, p := range form.p {
			kernel.SweepQuad(p, form.beta[g], x, false)
		}
		scaleQuads(x, inverse)
		for g, p := range slices.Backward(form.p) {
			kernel.SweepQuad(form.beta[g], p, x, true)
		}
		inverse = form.ones
	}
	for k := len(f.panels) - 1; k >= 0; k-- {
		kernel.BackwardPanelQuad(&f.panels[k], 0, len(f.panels[k].Rows), x)
	}
	kernel.BackwardQuad(&f.singles, inverse, x)
	for i, s := range slots {
		b[i] = x[s]
	}
}

// forwardQuad overwrites x, in slots, with L⁻¹x.
func (f *Factor) forwardQuad(x []sparse.Quad) {
	kernel.ForwardQuad(&f.singles, x)
	for k := range f.panels {
		kernel.ForwardPanelQuad(&f.panels[k], 0, len(f.panels[k].Rows), x)
	}
}

func scaleQuads(x []sparse.Quad, by []float64) {
	x = x[:len(by)]
	for i, s := range by {
		q := &x[i]
		q[0], q[1], q[2], q[3] = s*q[0], s*q[1], s*q[2], s*q[3]
	}
}
