package theory

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ipmbench/ipmbench/instances/generate"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/iriimai"
	"github.com/ipmbench/ipmbench/methods/karmarkar"
	"github.com/ipmbench/ipmbench/methods/mehrotra"
	"github.com/ipmbench/ipmbench/paper"
)

// sizes sets how much the experiments measure.
type sizes struct {
	seeds int
	// largestFixed is the largest m at which the fixed step runs to convergence.
	largestFixed int
	// polytopes holds values of m, and sparseRows the rows of sparse models.
	polytopes, sparseRows []int
	// largestCube is the largest Klee–Minty dimension.
	largestCube int
}

func fullSizes() sizes {
	return sizes{
		seeds:        5,
		largestFixed: 12,
		polytopes:    []int{5, 15, 50, 150, 500, 1500, 5000},
		sparseRows:   []int{3, 10, 30, 100, 300, 1000, 3000},
		largestCube:  16,
	}
}

// lab runs solves for the experiments, and holds each to the theorem.
type lab struct {
	sizes
	experiments []experiment
	// interior holds the methods that take any linear program.
	interior []methods.Method
	// breach is the current experiment's first breach of the guarantee.
	breach error
}

func newLab(s sizes) *lab {
	return &lab{sizes: s, experiments: experiments(), interior: []methods.Method{iriimai.Method{}, karmarkar.Method{}, mehrotra.Method{}}}
}

// searches are the rules with a line search.
var searches = []paper.Rule{paper.IriImai, paper.Karmarkar}

// polytope is a problem in the paper's form, with its starting point.
type polytope struct {
	paper.Problem
	name  string
	start []float64
}

// newPolytope moves the optimal vertex of a generated polytope to the origin.
// The optimum is then 0, and a point near it keeps its full relative accuracy.
func newPolytope(m, n, seed int) (polytope, error) {
	spec := fmt.Sprintf("random:m=%d,n=%d,seed=%d", m, n, seed)
	in, err := generate.New(spec)
	if err != nil {
		return polytope{}, err
	}
	a, b := mat.NewDense(m, n, nil), in.Problem.RowLower
	for j, x := range in.X {
		rows, values := in.Problem.A.Column(j)
		for k, i := range rows {
			a.Set(i, j, values[k])
			b[i] -= values[k] * x
		}
	}
	floats.Sub(in.Interior, in.X)
	return polytope{paper.Problem{A: a, B: b, C: in.Problem.Cost}, spec, in.Interior}, nil
}

// variablesFor returns n = ⌈√m/2⌉ + 1. It grows with m, yet slowly enough for
// dense linear algebra at m = 5,000.
func variablesFor(m int) int { return int(math.Ceil(math.Sqrt(float64(m))/2)) + 1 }

// solve runs a rule to its tolerance in the paper's geometry.
func (l *lab) solve(ctx context.Context, p polytope, opts paper.Options) (paper.Result, error) {
	opts.MaxIter = math.MaxInt // the count is what is measured
	r, err := p.Solve(ctx, p.start, opts)
	what := fmt.Sprintf("%v on %s", opts.Rule, p.name)
	l.audit(what, r.Audit, r.Iterations, r.Guarantee)
	switch {
	case err != nil:
		return r, fmt.Errorf("%s: %w", what, err)
	case r.Status != lp.Optimal:
		return r, fmt.Errorf("%s ended with the status %s", what, r.Status)
	}
	return r, nil
}

// solveAny runs a method without presolve, and reports whether it found an
// optimum that [lp.Verify] accepts.
func (l *lab) solveAny(ctx context.Context, method methods.Method, spec string) (r methods.Result, solved bool, err error) {
	in, err := generate.New(spec)
	if err != nil {
		return r, false, err
	}
	what := method.Name() + " on " + spec
	if r, err = method.Solve(ctx, in.Problem, methods.Options{NoPresolve: true}); err != nil {
		return r, false, fmt.Errorf("%s: %w", what, err)
	}
	l.audit(what, r.Audit, r.Iterations, r.Guarantee)
	return r, r.Status == lp.Optimal && lp.Verify(in.Problem, r.Solution, 0).Verified, ctx.Err()
}

func (l *lab) audit(what string, a *methods.Audit, iterations int, guarantee float64) {
	if a != nil {
		l.require(a.Holds(), "%s: the worst step gained %g times its guarantee, and the least ηᵀH⁻¹η was %g", what, a.WorstReduction, a.WorstDecrement)
		l.require(float64(iterations) <= guarantee, "%s: %d iterations, where at most %g are guaranteed", what, iterations, guarantee)
	}
}

// require notes a breach of the guarantee unless holds is true.
func (l *lab) require(holds bool, format string, args ...any) {
	if !holds && l.breach == nil {
		l.breach = fmt.Errorf("%w: %s", ErrGuaranteeBroken, fmt.Sprintf(format, args...))
	}
}
