package ipm

import (
	"math"

	"github.com/ipmbench/ipmbench/internal/sparse"
)

// With Δτ = 0, the primal and the dual variables move independently, but for
// the share λ of the residuals that both add. On each side three moves span all
// that matters to F. They are the lanes of a [sparse.Quad].
const (
	onesMove     = iota // the projection of the all-ones vector; λ = 0
	kappaMove           // the projection of the gradient of κ; λ = 0
	residualMove        // the shortest move with λ = 1
	movesPerSide
)

// triple has a number for each move of a side.
type triple [movesPerSide]float64

// maxPasses limits the solves for one side: the first and the refinements.
const maxPasses = 4

// side is the primal or the dual half of the embedding's geometry.
type side struct {
	st  *State
	sys *System

	// moves holds the relative change of each element of X, or of S.
	moves     []sparse.Quad
	eta, miss []sparse.Quad // for each row
	product   []sparse.Quad // for each column
	sums
	// source is the squared length of each vector before its projection.
	source triple
}

// sums is all that the geometry needs to know of a side's moves.
type sums struct {
	gram  [movesPerSide]triple // inner products, in the lower triangle
	total triple               // Σ of the elements
	kappa triple               // this side's share of −τΔκ
}

func newSide(st *State, sys *System) side {
	rows, pairs := len(st.B), len(st.X)
	all := make([]sparse.Quad, 2*rows+pairs+len(st.C))
	return side{
		st: st, sys: sys,
		eta: all[:rows], miss: all[rows : 2*rows], moves: all[2*rows : 2*rows+pairs], product: all[2*rows+pairs:],
	}
}

// projectPrimal finds the moves with AΔx = λ·Primal and Δx + Δw = λ·Bound. The
// one nearest to (g, g′), relative to (x, w), is Δx = W(h + Aᵀη) with
//
//	1/W = 1/x² + 1/w²,  h = g/x − g′/w + λ·Bound/w².
func (d *side) projectPrimal(threads int) error {
	st, weight := d.st, d.sys.Weight
	cols, bounded := len(st.C), len(st.Upper)
	x, s, dual, v := st.X[:cols], st.S[:cols], st.Dual[:cols], d.moves[:cols]
	source := 0.0
	for j, w := range st.X[cols:] {
		ix, iw := 1/x[j], 1/w
		wt, h := 1/(ix*ix+iw*iw), s[j]-st.S[cols+j]-dual[j]
		weight[j], v[j] = wt, sparse.Quad{wt * (ix - iw), wt * h, wt * st.Bound[j] * iw * iw}
		source += wt * h * h
	}
	for j := bounded; j < cols; j++ {
		wt, h := x[j]*x[j], s[j]-dual[j]
		weight[j], v[j] = wt, sparse.Quad{x[j], wt * h}
		source += wt * h * h
	}
	d.source = triple{float64(len(st.X)), source}
	if err := d.sys.Factorize(threads); err != nil {
		return err
	}
	d.solve(residualMove, 1, true)

	for j, w := range st.X[cols:] {
		dx, iw := &v[j], 1/w
		d.moves[cols+j] = sparse.Quad{-dx[0] * iw, -dx[1] * iw, (st.Bound[j] - dx[2]) * iw}
	}
	for j := range v {
		dx, ix := &v[j], 1/x[j]
		dx[0], dx[1], dx[2] = dx[0]*ix, dx[1]*ix, dx[2]*ix
	}
	d.sums = sums{}
	d.accumulate(v, x, s, dual)
	d.accumulate(d.moves[cols:], st.X[cols:], st.S[cols:], nil)
	return nil
}

// projectDual finds the moves with AᵀΔy + Δs − Δz = λ·Dual. The one nearest to
// (g, g′), relative to (s, z), is (g + sπ, g′ − zπ) with π = W(h + Aᵀη), Δy = −η,
//
//	1/W = s² + z²,  h = λ·Dual − sg + zg′.
func (d *side) projectDual(threads int) error {
	st, weight := d.st, d.sys.Weight
	cols, bounded := len(st.C), len(st.Upper)
	x, s, dual, v := st.X[:cols], st.S[:cols], st.Dual[:cols], d.moves[:cols]
	source := 0.0
	for j, z := range st.S[cols:] {
		wt, g, gz := 1/(s[j]*s[j]+z*z), x[j]*s[j], (st.X[cols+j]-st.Bound[j])*z
		weight[j], v[j] = wt, sparse.Quad{wt * (z - s[j]), wt * (z*gz - s[j]*g), wt * dual[j]}
		source += g*g + gz*gz
	}
	for j := bounded; j < cols; j++ {
		is, g := 1/s[j], x[j]*s[j]
		weight[j], v[j] = is*is, sparse.Quad{-is, -x[j], is * is * dual[j]}
		source += g * g
	}
	d.source = triple{float64(len(st.X)), source}
	if err := d.sys.Factorize(threads); err != nil {
		return err
	}
	d.solve(kappaMove, -1, false)

	for j, z := range st.S[cols:] {
		pi := &v[j]
		d.moves[cols+j] = sparse.Quad{1 - z*pi[0], z * (st.X[cols+j] - st.Bound[j] - pi[1]), -z * pi[2]}
	}
	for j := range v {
		pi := &v[j]
		pi[0], pi[1], pi[2] = 1+s[j]*pi[0], s[j]*(x[j]+pi[1]), s[j]*pi[2]
	}
	d.sums = sums{}
	d.accumulate(v, s, x, nil)
	d.accumulate(d.moves[cols:], st.S[cols:], st.X[cols:], st.Bound)
	for i, r := range st.Primal {
		for k := range movesPerSide {
			d.kappa[k] -= r * d.eta[i][k]
		}
	}
	return nil
}

// solve completes v = W(h + Aᵀη) so that Av is scale·Primal in the given lane
// and zero in the others.
func (d *side) solve(lane int, scale float64, refine bool) {
	st := d.st
	v := d.moves[:len(st.C)]
	clear(d.eta)
	allowed := st.AllowedMiss()
	previous := math.Inf(1)
	for pass := range maxPasses {
		st.byRow.MulTransQuad(v, d.miss)
		var size triple
		for i, r := range st.Primal {
			miss := &d.miss[i]
			miss[lane] -= scale * r
			if st.dependent != nil && st.dependent[i] {
				*miss = sparse.Quad{}
			}
			miss[0], miss[1], miss[2] = -miss[0], -miss[1], -miss[2]
			size[0], size[1], size[2] = Larger(size[0], miss[0]), Larger(size[1], miss[1]), Larger(size[2], miss[2])
		}
		worst := max(size[onesMove], size[kappaMove]*math.Sqrt(d.source[onesMove]/(d.source[kappaMove]+1e-300)), size[residualMove])
		if !refine {
			worst *= st.Complementarity / float64(len(st.X)+1)
		}
		if pass > 0 && (worst <= allowed || worst >= previous/2) {
			return
		}
		previous = worst
		d.sys.correctQuad(v, d.eta, d.miss, d.product)
	}
}

// accumulate adds some elements of the moves to the sums. The share of −τΔκ of
// an element is its change times (partner − offset), by [State.KappaMove].
func (s *sums) accumulate(moves []sparse.Quad, value, partner, offset []float64) {
	var g00, g10, g11, g20, g21, g22, t0, t1, t2, k0, k1, k2 float64
	value, partner = value[:len(moves)], partner[:len(moves)]
	for j := range moves {
		a, b, c := moves[j][0], moves[j][1], moves[j][2]
		weight := partner[j]
		if offset != nil {
			weight -= offset[j]
		}
		weight *= value[j]
		g00, g10, g11 = g00+a*a, g10+b*a, g11+b*b
		g20, g21, g22 = g20+c*a, g21+c*b, g22+c*c
		t0, t1, t2 = t0+a, t1+b, t2+c
		k0, k1, k2 = k0+weight*a, k1+weight*b, k2+weight*c
	}
	for k, row := range [movesPerSide]triple{{g00}, {g10, g11}, {g20, g21, g22}} {
		for l := range k + 1 {
			s.gram[k][l] += row[l]
		}
		s.total[k] += triple{t0, t1, t2}[k]
		s.kappa[k] += triple{k0, k1, k2}[k]
	}
}

// combine sets rates to a combination of the moves and the all-ones vector.
func (d *side) combine(rates []float64, weights triple, ones float64) {
	moves := d.moves[:len(rates)]
	for j := range rates {
		m := &moves[j]
		rates[j] = ones + weights[0]*m[0] + weights[1]*m[1] + weights[2]*m[2]
	}
}
