// Package presolve shrinks a linear program and maps answers back.
package presolve

import (
	"context"

	"github.com/ipmbench/ipmbench/lp"
)

// Reduction is a smaller problem and the way back from it.
type Reduction struct {
	// Problem is the reduced problem. It is nil if there is a Certificate.
	Problem *lp.Problem
	// Certificate has a Status if presolve settled the matter.
	Certificate lp.Solution
}

// Reduce presolves p. No rule is in place yet.
func Reduce(_ context.Context, p *lp.Problem) *Reduction { return &Reduction{Problem: p} }

// Restore maps a solution of r.Problem to the original problem.
func (r *Reduction) Restore(s lp.Solution) lp.Solution { return s }
