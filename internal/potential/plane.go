// Package potential holds what Iri–Imai's and Karmarkar's methods share: the
// penalty F = zᵐ⁺¹ / ∏ sᵢ seen in relative coordinates, the two directions, the
// paper's fixed step, and the line search.
//
// A move is measured by the relative change of each slack, uᵢ = Δsᵢ/sᵢ. The
// allowed moves form a subspace of Rᵐ. In it, p is the vector with pᵀu = Δz/z,
// and q is the projection of the all-ones vector. Then ∇F/F = η = (m+1)p − q,
// and both directions lie in the span of p and q. So a geometry supplies a
// [Plane], and a step rule is a 2 × 2 solve.
package potential

import "math"

// Vec holds coordinates in an orthonormal basis of the span of p and q.
type Vec [2]float64

// Dot returns uᵀv.
func (u Vec) Dot(v Vec) float64 { return u[0]*v[0] + u[1]*v[1] }

// Plane is all that a step rule knows of the current point.
type Plane struct {
	M    int // the number of inequalities
	P, Q Vec
}

// Gradient returns η = (m+1)p − q.
func (pl Plane) Gradient() Vec {
	n := float64(pl.M + 1)
	return Vec{n*pl.P[0] - pl.Q[0], n*pl.P[1] - pl.Q[1]}
}

// Newton returns Iri and Imai's direction ξ, which solves Hξ = −η for
// H = ∇²F/F = I − (m+1)ppᵀ + ηηᵀ. Then ηᵀH⁻¹η = ξᵀHξ = −ηᵀξ.
func (pl Plane) Newton() Vec {
	n, p, eta := float64(pl.M+1), pl.P, pl.Gradient()
	return descend(
		1-n*p[0]*p[0]+eta[0]*eta[0],
		-n*p[0]*p[1]+eta[0]*eta[1],
		1-n*p[1]*p[1]+eta[1]*eta[1], eta)
}

// Projective returns Karmarkar's direction ξ, which solves (I − qqᵀ/(m+1))ξ = −η.
// The matrix is the metric of the projective map that centres the point.
func (pl Plane) Projective() Vec {
	n, q := float64(pl.M+1), pl.Q
	return descend(1-q[0]*q[0]/n, -q[0]*q[1]/n, 1-q[1]*q[1]/n, pl.Gradient())
}

// descend solves [a b; b c]ξ = −η.
func descend(a, b, c float64, eta Vec) Vec {
	det := a*c - b*b
	return Vec{(b*eta[1] - c*eta[0]) / det, (b*eta[0] - a*eta[1]) / det}
}

// FixedK returns K = 1/(8m(m+2)²), the choice of Corollary 3.1.
func FixedK(m int) float64 {
	size := float64(m)
	return 1 / (8 * size * (size + 2) * (size + 2))
}

// StepFor returns the t with ½t²ξᵀHξ = K², given the decrement ξᵀHξ.
func StepFor(k, decrement float64) float64 { return k * math.Sqrt(2/decrement) }

// GuaranteedFall returns −ln(1 − 1/(16m(m+2)²)): by Corollary 3.1, the least
// that ln F falls in one step.
func GuaranteedFall(m int) float64 { return -math.Log1p(-FixedK(m) / 2) }

// Guarantee returns 16m(m+2)²·fall, the most iterations that it can take to
// lower ln F by fall.
func Guarantee(m int, fall float64) float64 { return 2 * fall / FixedK(m) }
