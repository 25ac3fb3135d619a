package generate

import (
	"math"

	"github.com/ipmbench/ipmbench/lp"
)

func kleeMintyFamily() Family {
	return Family{
		Name:        "klee-minty",
		Description: "a squashed cube with optimum 5ⁿ, all 2ⁿ vertices of which Dantzig's pivot rule visits",
		Parameters:  []Parameter{{"n", "8", "dimension; past 28, 5ⁿ exceeds 10²⁰, which a model file takes for infinity", 1, 50}},
		build:       buildKleeMinty,
	}
}

// buildKleeMinty returns, for i and j in 1, …, n,
//
//	maximise Σ 2ⁿ⁻ʲ xⱼ  subject to  xᵢ + Σ_{j<i} 2ⁱ⁻ʲ⁺¹ xⱼ ≤ 5ⁱ,  x ≥ 0.
func buildKleeMinty(args arguments) (*Instance, error) {
	n := args.size("n", 8)
	in := newInstance(n, n, n*(n+1)/2)
	p := in.Problem
	p.Sense = lp.Maximize
	power := 1.0
	for j := range n {
		power *= 5
		p.RowUpper[j], p.Cost[j] = power, math.Ldexp(1, n-1-j)
		addEntry(&p.A, j, 1)
		for i := j + 1; i < n; i++ {
			addEntry(&p.A, i, math.Ldexp(1, i-j+1))
		}
		endColumn(&p.A)
	}
	in.X[n-1], in.Y[n-1] = power, 1
	return in, nil
}
