package ipm

import (
	"context"
	"math"

	"github.com/ipmbench/ipmbench/internal/cholesky"
	"github.com/ipmbench/ipmbench/internal/kernel"
	"github.com/ipmbench/ipmbench/internal/standard"
)

// State is an iterate of the homogeneous model of a standard form, with its
// residuals. A method that does not homogenise keeps τ = 1 and κ = 0.
//
//	Primal = Ax − bτ           Dual = Aᵀy + s − z − cτ
//	Bound  = x + w − uτ
//
// An upper bound has a slack w and a multiplier z, but no row in any factor.
type State struct {
	*standard.Form

	// X is x followed by w, and S is s followed by z, so X[k] pairs with S[k].
	X, S, Y    []float64
	Tau, Kappa float64

	Primal, Bound, Dual []float64
	// PrimalNorm is ‖Primal‖∞, and Complementarity is XᵀS + τκ.
	PrimalNorm, Complementarity float64

	// Tol is the stopping tolerance, and Threads the limit on goroutines.
	Tol     float64
	Threads int

	// System has been factorised with unit weights when a method starts.
	System *System

	ctx  context.Context
	plan *cholesky.Plan
	// The transposed products of these give Ax and Aᵀy.
	byRow, byColumn *kernel.Product
	dependent       []bool // rows that the others imply; nil if there are none
	systems         []*System
	timed           bool

	sizeB, sizeC float64 // ‖b‖∞ and ‖c‖∞
}

func newState(ctx context.Context, f *standard.Form, plan *cholesky.Plan) *State {
	rows, cols, pairs := len(f.B), len(f.C), len(f.C)+len(f.Upper)
	st := &State{Form: f, ctx: ctx, plan: plan, Tau: 1, sizeB: Norm(f.B), sizeC: Norm(f.C)}
	st.byRow, st.byColumn = kernel.NewProduct(f.A.Transpose()), kernel.NewProduct(f.A)
	pool := NewPool(3*pairs + 2*rows)
	st.X, st.S, st.Y = pool.Take(pairs), pool.Take(pairs), pool.Take(rows)
	st.Primal, st.Bound, st.Dual = pool.Take(rows), pool.Take(len(f.Upper)), pool.Take(cols)
	st.System = st.NewSystem()
	return st
}

// FarUpper is the multiple of the start's x beyond which an upper bound's slack
// starts at the bound's own size, so that a dummy bound leaves no huge residual.
const FarUpper = 1e3

// Centre starts the homogeneous model where every variable times its multiplier
// is 1: at all ones, but for far upper bounds.
func (st *State) Centre() {
	Fill(st.X, 1)
	Fill(st.S, 1)
	st.Kappa = 1
	for j, u := range st.Upper {
		if k := len(st.C) + j; u > FarUpper {
			st.X[k], st.S[k] = u, 1/u
		}
	}
}

// FactorWork returns the floating-point operations of one factorisation.
func (st *State) FactorWork() float64 { return st.plan.Work() }

// SolveWork returns those of one solve, with its passes over A and the vectors.
func (st *State) SolveWork() float64 {
	return st.plan.SolveWork() + 4*float64(len(st.A.Value)) + 20*float64(len(st.X))
}

// progress is how near an iterate is to each kind of answer.
type progress struct {
	objective           float64
	primal, dual, gap   float64 // relative errors of x/τ and y/τ
	farkas, ray         float64 // errors of y and x as certificates; +∞ if they are none
	columnSize, rowSize float64 // ‖Aᵀy + s − z‖∞ and ‖Ax‖∞
	products            float64 // XᵀS/τ²
	depth               float64 // complementarity, whatever the scale of the iterate
}

func (p progress) worst() float64 { return max(p.primal, p.dual, p.gap) }

// measure recomputes the residuals from the iterate, so that rounding in the
// steps does not pile up.
func (st *State) measure() progress {
	cols, tau := len(st.C), st.Tau
	x, w, s, z := st.X[:cols], st.X[cols:], st.S[:cols], st.S[cols:]

	st.byRow.MulTrans(x, st.Primal)
	var rowSize, rowError, boundError, dualValue float64
	for i, b := range st.B {
		rowSize = Larger(rowSize, st.Primal[i])
		st.Primal[i] -= b * tau
		rowError = Larger(rowError, st.Primal[i])
		dualValue += b * st.Y[i]
	}

	dual := st.Dual[:cols]
	st.byColumn.MulTrans(st.Y, dual)
	var columnSize, columnError, value, products, size float64
	for j, u := range st.Upper {
		st.Bound[j] = x[j] + w[j] - u*tau
		rowSize = Larger(rowSize, x[j])
		boundError = Larger(boundError, st.Bound[j]/(1+u))
		dual[j] -= z[j]
		dualValue -= u * z[j]
		products += w[j] * z[j]
	}
	for j, c := range st.C {
		sum := dual[j] + s[j]
		columnSize = Larger(columnSize, sum)
		dual[j] = sum - c*tau
		columnError = Larger(columnError, dual[j])
		value += c * x[j]
		products += x[j] * s[j]
		size += x[j] + s[j]
	}
	st.PrimalNorm, st.Complementarity = rowError, products+tau*st.Kappa

	p := progress{
		objective:  st.Unit*value/tau + st.Offset,
		primal:     max(rowError/(1+st.sizeB), boundError) / tau,
		dual:       columnError / (1 + st.sizeC) / tau,
		depth:      products / ((size + tau) * (size + tau)),
		columnSize: columnSize, rowSize: rowSize,
		products: products / (tau * tau),
		farkas:   math.Inf(1),
		ray:      math.Inf(1),
	}
	p.gap = math.Abs(st.Unit) * max(math.Abs(value-dualValue), products/tau) / tau / (1 + math.Abs(p.objective))
	if st.AnyPoint {
		p.dual = 0 // y = 0 will do
	}
	if dualValue > 0 {
		p.farkas = columnSize / dualValue
	}
	if value < 0 {
		p.ray = rowSize / -value
	}
	return p
}

// KappaMove returns the τΔκ that keeps the gap row bᵀy − uᵀz − cᵀx − κ in step
// with a move that has Δτ = 0 and adds λ times each residual. It is written with
// the residuals in place of b, u and c, so that no large terms cancel.
func (st *State) KappaMove(dx, ds, dy []float64, lambda float64) float64 {
	sum := lambda * st.Complementarity
	for k, x := range st.X {
		sum -= x*ds[k] + st.S[k]*dx[k]
	}
	return sum + Dot(st.Dual, dx) + Dot(st.Bound, ds[len(st.C):]) - Dot(st.Primal, dy)
}
