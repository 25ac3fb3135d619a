package paper_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ipmbench/ipmbench/paper"
)

// polytope is a problem that meets the paper's assumptions, and a point in it.
type polytope struct {
	paper.Problem
	a *mat.Dense
	x []float64
}

// randomPolytope returns a bounded region whose optimal vertex is the origin.
// The first n rows pass through it, and at times more do.
func randomPolytope(rng *rand.Rand, m, n int) polytope {
	p := polytope{a: mat.NewDense(m, n, nil), x: normals(rng, n)}
	p.Problem = paper.Problem{A: p.a, B: make([]float64, m), C: make([]float64, n)}
	degenerate := rng.IntN(4) == 0
	for i := range m {
		row := normals(rng, n)
		switch {
		case i == n: // closes the cone of the first n rows
			clear(row)
			for k := range n {
				floats.AddScaled(row, -0.1-rng.Float64(), p.a.RawRowView(k))
			}
			fallthrough
		case i > n && (!degenerate || rng.IntN(2) == 0):
			p.B[i] = min(0, floats.Dot(row, p.x)) - 0.01 - rng.ExpFloat64()
		default:
			floats.Scale(math.Copysign(1, floats.Dot(row, p.x)), row)
			floats.AddScaled(p.C, 0.1+rng.Float64(), row)
		}
		p.a.SetRow(i, row)
	}
	return p
}

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for j := range v {
		v[j] = rng.NormFloat64()
	}
	return v
}

func (p polytope) slacks(x []float64) []float64 {
	s := make([]float64, len(p.B))
	for i, b := range p.B {
		s[i] = floats.Dot(p.a.RawRowView(i), x) - b
	}
	return s
}

// rates returns cᵀξ/z and every aᵢᵀξ/sᵢ at p.x.
func (p polytope) rates(xi []float64) (objective float64, slacks []float64) {
	slacks = p.slacks(p.x)
	for i, s := range slacks {
		slacks[i] = floats.Dot(p.a.RawRowView(i), xi) / s
	}
	return floats.Dot(p.C, xi) / floats.Dot(p.C, p.x), slacks
}

// moved returns p at the point x + tξ.
func (p polytope) moved(t float64, xi []float64) polytope {
	p.x = floats.AddScaledTo(make([]float64, len(xi)), p.x, t, xi)
	return p
}

// sample is one case of a property test.
type sample struct {
	polytope
	*paper.Point
	name string
	// probe is a random direction that changes no slack by more than itself.
	probe []float64
	// share, in (0, 1], picks K within the range that a statement allows.
	share float64
}

// newSamples returns points of random polytopes: in turn a central one, one
// close to a random face, and one close to the optimal vertex.
func newSamples(t *testing.T, count int) []sample {
	samples := make([]sample, count)
	for seed := range samples {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		n := 1 + rng.IntN(6)
		p := randomPolytope(rng, n+1+rng.IntN(1+rng.IntN(25)), n)
		switch seed % 3 {
		case 1:
			direction := normals(rng, n)
			_, rates := p.rates(direction)
			p = p.moved((1-math.Pow(10, -1-3*rng.Float64()))/-floats.Min(rates), direction)
		case 2:
			floats.Scale(math.Pow(10, -8*rng.Float64()), p.x)
		}
		s := sample{polytope: p, probe: normals(rng, n), share: min(1, 1.2*(1-rng.Float64()))}
		s.name = fmt.Sprintf("seed %d (m = %d, n = %d)", seed, len(p.B), n)
		objective, rates := p.rates(s.probe)
		floats.Scale(1/max(math.Abs(objective), floats.Norm(rates, math.Inf(1))), s.probe)
		var err error
		if s.Point, err = p.At(p.x); err != nil {
			t.Fatalf("%s: %v", s.name, err)
		}
		samples[seed] = s
	}
	return samples
}
