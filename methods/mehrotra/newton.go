package mehrotra

import "github.com/ipmbench/ipmbench/internal/ipm"

// direction solves Newton's equations for a share γ of the residuals:
//
//	AΔx − bΔτ = −γ·Primal               SΔX + XΔS = target
//	Δx + Δw − uΔτ = −γ·Bound            κΔτ + τΔκ = targetKappa
//	AᵀΔy + Δs − Δz − cΔτ = −γ·Dual
//
// and the gap row likewise. Outside the homogeneous model, Δτ = Δκ = 0.
type direction struct {
	target      []float64
	targetKappa float64

	x, s, y    []float64
	tau, kappa float64

	// The steps to the boundary, and the elements that meet it (−1 for none).
	maxPrimal, maxDual     float64
	blockPrimal, blockDual int
}

func newDirection(st *ipm.State) *direction {
	pairs := len(st.X)
	pool := ipm.NewPool(3*pairs + len(st.Y))
	return &direction{target: pool.Take(pairs), x: pool.Take(pairs), s: pool.Take(pairs), y: pool.Take(len(st.Y))}
}

// aimAt sets the target μ − XS, less the predictor's ΔXΔS if given.
func (d *direction) aimAt(st *ipm.State, mu float64, predictor *direction) {
	n := len(st.X)
	s, target := st.S[:n], d.target[:n]
	d.targetKappa = mu - st.Tau*st.Kappa
	if predictor == nil {
		for k, x := range st.X {
			target[k] = mu - x*s[k]
		}
		return
	}
	dx, ds := predictor.x[:n], predictor.s[:n]
	for k, x := range st.X {
		target[k] = mu - x*s[k] - dx[k]*ds[k]
	}
	d.targetKappa -= predictor.tau * predictor.kappa
}

// factorize sets 1/W = s/x + z/w.
func (s *stepper) factorize() error {
	cols, weight := len(s.C), s.System.Weight
	inverse := s.inverse[:len(s.X)]
	for k, x := range s.X {
		inverse[k] = 1 / x
	}
	for j := range s.Upper {
		weight[j] = 1 / (s.S[j]*inverse[j] + s.S[cols+j]*inverse[cols+j])
	}
	for j := len(s.Upper); j < cols; j++ {
		weight[j] = s.X[j] / s.S[j]
	}
	return s.System.Factorize(s.Threads)
}

// solve fills in d for its target and the given share of the residuals.
func (s *stepper) solve(d *direction, share float64) {
	s.solveFixedTau(d, share)
	if s.homogeneous {
		s.refineFixedTau(d, share)
		s.addScaling(d, share)
	}
	s.findBoundary(d)
}

// solveFixedTau eliminates ΔS and Δw, which leaves Δx = W(h + AᵀΔy) with
//
//	h = γ·Dual + target/x − (target′ + γz·Bound)/w.
func (s *stepper) solveFixedTau(d *direction, share float64) {
	cols, bounded := len(s.C), len(s.Upper)
	dx, weight, dual, target, inverse := d.x[:cols], s.System.Weight[:cols], s.Dual[:cols], d.target[:cols], s.inverse[:cols]
	for j := range dx {
		dx[j] = weight[j] * (share*dual[j] + target[j]*inverse[j])
	}
	for j := range bounded {
		k := cols + j
		dx[j] -= weight[j] * (d.target[k] + share*s.S[k]*s.Bound[j]) * s.inverse[k]
	}
	s.System.Solve(dx, d.y, -share, s.Primal)
	s.backSubstitute(d, share)
}

func (s *stepper) setBoundSlacks(d *direction, share float64) {
	dx, dw := d.x[:len(s.Bound)], d.x[len(s.C):][:len(s.Bound)]
	for j, r := range s.Bound {
		dw[j] = -share*r - dx[j]
	}
}

func (s *stepper) backSubstitute(d *direction, share float64) {
	s.setBoundSlacks(d, share)
	n := len(s.X)
	dx, ds, target, inverse := d.x[:n], d.s[:n], d.target[:n], s.inverse[:n]
	for k, multiplier := range s.S[:n] {
		ds[k] = (target[k] - multiplier*dx[k]) * inverse[k]
	}
}

// refineFixedTau makes AΔx accurate, and returns the error that is left.
func (s *stepper) refineFixedTau(d *direction, share float64) (miss float64, changed bool) {
	miss, changed = s.System.Refine(d.x, d.y, -share, s.Primal, s.AllowedMiss())
	if changed {
		s.backSubstitute(d, share)
	}
	return miss, changed
}

// refine makes the final direction accurate.
func (s *stepper) refine(d *direction, share float64) {
	var miss float64
	var changed bool
	if s.homogeneous {
		// Without its multiple of the current point, the direction has Δτ = 0.
		ipm.AddScaled(d.x, -d.tau/s.Tau, s.X)
		defer s.findBoundary(d)
		defer ipm.AddScaled(d.x, d.tau/s.Tau, s.X)
		share += d.tau / s.Tau
		miss = s.Miss(d.x, -share)
	} else {
		miss, changed = s.refineFixedTau(d, share)
	}
	if s.Repair(d.x, -share, miss) {
		s.setBoundSlacks(d, share)
		changed = true
	}
	if changed {
		s.findBoundary(d)
	}
}

// solveScaling prepares the move that changes τ. The current point, taken as a
// move, adds each residual once and each product twice. Adding the direction
// with γ = 1 and target −2XS leaves both alone, and has Δτ = τ.
func (s *stepper) solveScaling() {
	d := s.scaling
	for k, x := range s.X {
		d.target[k] = -2 * x * s.S[k]
	}
	s.solveFixedTau(d, 1)
	s.refineFixedTau(d, 1)
	d.tau, d.kappa = s.Tau, s.KappaMove(d.x, d.s, d.y, -1)/s.Tau+s.Kappa
	ipm.AddScaled(d.x, 1, s.X)
	ipm.AddScaled(d.s, 1, s.S)
	ipm.AddScaled(d.y, 1, s.Y)
}

// addScaling adds the multiple of that move which meets the target for τκ.
func (s *stepper) addScaling(d *direction, share float64) {
	kappa, scaling := s.KappaMove(d.x, d.s, d.y, -share)/s.Tau, s.scaling
	t := (d.targetKappa - s.Tau*kappa) / (s.Kappa*scaling.tau + s.Tau*scaling.kappa)
	ipm.AddScaled(d.x, t, scaling.x)
	ipm.AddScaled(d.s, t, scaling.s)
	ipm.AddScaled(d.y, t, scaling.y)
	d.tau, d.kappa = t*scaling.tau, kappa+t*scaling.kappa
}

func (s *stepper) findBoundary(d *direction) {
	d.maxPrimal, d.blockPrimal = boundary(s.X, d.x)
	d.maxDual, d.blockDual = boundary(s.S, d.s)
	if !s.homogeneous {
		return
	}
	if s.Tau+d.maxPrimal*d.tau < 0 {
		d.maxPrimal, d.blockPrimal = -s.Tau/d.tau, -1
	}
	if s.Kappa+d.maxDual*d.kappa < 0 {
		d.maxDual, d.blockDual = -s.Kappa/d.kappa, -1
	}
	// τ ties the two sides together, so they take one step.
	if d.maxPrimal < d.maxDual {
		d.maxDual, d.blockDual = d.maxPrimal, -1
	} else {
		d.maxPrimal, d.blockPrimal = d.maxDual, -1
	}
}

// boundary returns the largest t ≤ 2 with v + t·dv ≥ 0, and the element that
// limits it.
func boundary(v, dv []float64) (t float64, block int) {
	t, block, dv = 2, -1, dv[:len(v)]
	for k, value := range v {
		if value+t*dv[k] < 0 {
			t, block = -value/dv[k], k
		}
	}
	return t, block
}
