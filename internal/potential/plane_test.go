package potential

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomPlane returns the plane of a subspace with two dimensions in Rᵐ, in a
// basis that is aligned with neither p nor q.
func randomPlane(rng *rand.Rand) Plane {
	polar := func(length float64) Vec {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		return Vec{length * cos, length * sin}
	}
	// In a bounded region with optimum 0, ‖p‖ ≤ 1 and ‖q‖² ≤ m − 1.
	m := 3 + rng.IntN(500)
	return Plane{M: m, P: polar(rng.Float64()), Q: polar(math.Sqrt(float64(m-1) * rng.Float64()))}
}

func TestDirectionsSolveTheirEquations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		pl := randomPlane(rng)
		n, p, q := float64(pl.M+1), pl.P, pl.Q
		eta := Vec{n*p[0] - q[0], n*p[1] - q[1]}
		newton, projective := pl.Newton(), pl.Projective()
		for k := range 2 {
			for name, residual := range map[string]float64{
				"η":         pl.Gradient()[k] - eta[k],
				"Newton":    newton[k] - n*p[k]*p.Dot(newton) + eta[k]*eta.Dot(newton) + eta[k],
				"Karmarkar": projective[k] - q[k]*q.Dot(projective)/n + eta[k],
			} {
				if !(math.Abs(residual) <= 1e-9*n) {
					t.Fatalf("%s has the residual %g in %+v", name, residual, pl)
				}
			}
		}
		if !(eta.Dot(newton) < 0 && eta.Dot(projective) < 0) {
			t.Fatalf("a direction climbs in %+v", pl)
		}
	}
}

func TestThePapersConstants(t *testing.T) {
	const huge = 3_000_000 // 16m(m+2)² overflows an int64
	for name, c := range map[string]struct{ got, want float64 }{
		"K":                 {FixedK(3), 1.0 / 600},
		"t":                 {StepFor(0.25, 8), 0.125},
		"fall":              {GuaranteedFall(3), math.Log(1200.0 / 1199)},
		"guarantee":         {Guarantee(3, 2.5), 3000},
		"fall for a huge m": {GuaranteedFall(huge), 1 / (16.0 * huge * (huge + 2) * (huge + 2))},
	} {
		if !(math.Abs(c.got/c.want-1) < 1e-12) {
			t.Errorf("%s is %g, want %g", name, c.got, c.want)
		}
	}
}
