// Package cholesky solves the normal equations A·diag(w)·Aᵀ·x = b.
package cholesky

import (
	"context"
	"errors"
	"math"

	"github.com/ipmbench/ipmbench/internal/ordering"
	"github.com/ipmbench/ipmbench/internal/sparse"
)

// ErrTooLarge reports a factor that cannot be indexed or held.
var ErrTooLarge = errors.New("the Cholesky factor is too large")

// Plan is the symbolic analysis. It is read-only.
type Plan struct {
	a, at        *sparse.Matrix
	perm, parent []int32
	start        []int
	work         float64
}

// Analyze orders the rows of a and finds the pattern of the factor.
func Analyze(ctx context.Context, a *sparse.Matrix, threads int) (*Plan, error) {
	n := a.Rows
	at := a.Transpose()
	g := ordering.Graph{Start: make([]int32, n+1)}
	mark := make([]int32, n)
	for i := range int32(n) {
		mark[i] = i + 1
		cols, _ := at.Column(int(i))
		for _, j := range cols {
			rows, _ := a.Column(int(j))
			for _, r := range rows {
				if mark[r] != i+1 {
					mark[r] = i + 1
					g.Adj = append(g.Adj, r)
				}
			}
		}
		if len(g.Adj) > math.MaxInt32/2 {
			return nil, ErrTooLarge
		}
		g.Start[i+1] = int32(len(g.Adj))
	}
	p := &Plan{perm: ordering.Order(ctx, g, threads), parent: make([]int32, n), start: make([]int, n+1)}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	place := make([]int32, n)
	for k, i := range p.perm {
		place[i] = int32(k)
	}
	p.a = &sparse.Matrix{Rows: n, Cols: a.Cols, Start: a.Start, Value: a.Value, Index: make([]int32, len(a.Index))}
	for k, i := range a.Index {
		p.a.Index[k] = place[i]
	}
	p.at = p.a.Transpose()
	clear(mark)
	for k, i := range p.perm {
		k := int32(k)
		p.parent[k], mark[k] = -1, k+1
		for _, r := range g.Adj[g.Start[i]:g.Start[i+1]] {
			for j := place[r]; j < k && mark[j] != k+1; j = p.parent[j] {
				if p.parent[j] < 0 {
					p.parent[j] = k
				}
				mark[j] = k + 1
				p.start[j+1]++
			}
		}
	}
	for k := range n {
		c := float64(p.start[k+1] + 1)
		p.work += c * c
		p.start[k+1] += p.start[k]
	}
	return p, nil
}

// Nonzeros returns the number of entries in the factor.
func (p *Plan) Nonzeros() int { return p.start[len(p.perm)] + len(p.perm) }

// Work returns the floating-point operations of one factorisation.
func (p *Plan) Work() float64 { return p.work }

// SolveWork returns the floating-point operations of one Solve.
func (p *Plan) SolveWork() float64 { return 4 * float64(p.Nonzeros()) }

// Pivoting says which rows drop out of a factorisation.
type Pivoting struct {
	Tol   float64
	Skip  []bool
	Shift float64
}

// Factor is a numeric factorisation.
type Factor struct {
	p                           *Plan
	index, mark, stack, dropped []int32
	end                         []int
	value, inverse, x           []float64
}

// NewFactor allocates a factor.
func (p *Plan) NewFactor() *Factor {
	n := len(p.perm)
	return &Factor{
		p: p, index: make([]int32, p.start[n]), value: make([]float64, p.start[n]),
		mark: make([]int32, n), stack: make([]int32, n), dropped: make([]int32, 0, n),
		end: make([]int, n), inverse: make([]float64, n), x: make([]float64, n),
	}
}

// Factorize factorises A·diag(weight)·Aᵀ.
func (f *Factor) Factorize(ctx context.Context, weight []float64, opts Pivoting, threads int) error {
	p, x := f.p, f.x
	clear(x)
	clear(f.mark)
	copy(f.end, p.start)
	f.dropped = f.dropped[:0]
	for k := range int32(len(x)) {
		if k%64 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		top := len(x)
		f.mark[k] = k + 1
		cols, values := p.at.Column(int(k))
		for q, j := range cols {
			s := values[q] * weight[j]
			rows, vs := p.a.Column(int(j))
			for t, i := range rows {
				if i > k {
					continue
				}
				x[i] += s * vs[t]
				depth := 0
				for ; f.mark[i] != k+1; i = p.parent[i] {
					f.mark[i], f.stack[depth] = k+1, i
					depth++
				}
				top -= depth
				copy(f.stack[top:top+depth], f.stack[:depth])
			}
		}
		diagonal := x[k]
		d := diagonal * (1 + opts.Shift)
		x[k] = 0
		for _, j := range f.stack[top:] {
			y := x[j]
			x[j] = 0
			for q := p.start[j]; q < f.end[j]; q++ {
				x[f.index[q]] -= f.value[q] * y
			}
			l := y * f.inverse[j]
			d -= l * y
			f.index[f.end[j]], f.value[f.end[j]] = k, l
			f.end[j]++
		}
		f.inverse[k] = 1 / d
		if !(d > opts.Tol*diagonal) || math.IsInf(d, 0) || opts.Skip != nil && opts.Skip[p.perm[k]] {
			f.inverse[k] = 0
			f.dropped = append(f.dropped, p.perm[k])
		}
	}
	return nil
}

// Dropped returns the rows dropped by the last factorisation.
func (f *Factor) Dropped() []int32 { return f.dropped }

// Solve overwrites b with the solution.
func (f *Factor) Solve(b []float64) {
	p, x := f.p, f.x
	for k, i := range p.perm {
		x[k] = b[i]
	}
	for j, y := range x {
		for q := p.start[j]; q < f.end[j]; q++ {
			x[f.index[q]] -= f.value[q] * y
		}
	}
	for j := len(x) - 1; j >= 0; j-- {
		y := x[j] * f.inverse[j]
		for q := p.start[j]; q < f.end[j]; q++ {
			y -= f.value[q] * x[f.index[q]]
		}
		x[j], b[p.perm[j]] = y, y
	}
}

// SolveQuad is Solve for four right-hand sides.
func (f *Factor) SolveQuad(b []sparse.Quad) {
	x := make([]float64, len(f.x))
	for c := range 4 {
		for i := range x {
			x[i] = b[i][c]
		}
		f.Solve(x)
		for i := range x {
			b[i][c] = x[i]
		}
	}
}
