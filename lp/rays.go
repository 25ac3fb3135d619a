package lp

import (
	"errors"
	"fmt"
	"math"
)

// A ray proves its claim through a sum that must be positive, its margin, and
// through products with A that must have the right sign. Let ρ be the largest
// wrong-signed product as a share of its Σ|terms|: changing each coefficient of
// A by that share makes the ray exact. Rescaling rows or columns leaves ρ alone,
// so no choice of units can make a false ray look true.
const (
	// ρ may be at most rayShare × the tolerance.
	rayShare = 1e-3
	// A product this small beside its terms is zero as far as float64 can tell.
	productNoise = 2e-15
	// The margin must exceed this share of its own Σ|terms|.
	marginNoise = 1e-11
)

// noiseCuts are the shares of a ray's largest entry below which entries are
// tried as zeros. An interior-point method leaves noise where a ray should have
// none, and whichever cleaned vector passes is a proof in its own right.
var noiseCuts = [...]float64{0, 1e-16, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6}

// rayMeasure holds the quantities above for one vector.
type rayMeasure struct {
	margin, terms float64
	doubt         float64 // what rounding in the products could add to the margin
	wrongSide     worst   // ρ
}

func (r *rayMeasure) addTerm(term float64) {
	r.margin += term
	r.terms += math.Abs(term)
}

func (r *rayMeasure) addWrongSide(product sum, at place) {
	switch {
	case !isFinite(product.size):
		r.wrongSide.see(math.Inf(1), at)
	case product.size > 0:
		r.wrongSide.see(math.Abs(product.value())/product.size-productNoise, at)
	}
}

// judge also requires ρ·terms ≤ tol·margin: then the ray rules out solutions up
// to 1/tol times the size that the data in the margin suggest.
func (r *rayMeasure) judge(p *Problem, tol float64, noMargin string) error {
	if !(r.margin > marginNoise*r.terms+r.doubt) {
		return errors.New(noMargin)
	}
	if limit := tol * min(rayShare, r.margin/r.terms); r.wrongSide.value > limit {
		return fmt.Errorf("the ray has the wrong sign at %s: relative size %.3g exceeds %.3g",
			r.wrongSide.at.describe(p), r.wrongSide.value, limit)
	}
	return nil
}

// checkCleaned accepts ray if check accepts it at some noise cut, and otherwise
// returns the complaint about the uncut vector. Entries that are not allowed
// are always zeroed, and the largest is scaled to between ½ and 1.
func checkCleaned(ray []float64, allowed func(k int) bool, check func([]float64) error) error {
	cleaned, largest := make([]float64, len(ray)), 0.0
	for k, value := range ray {
		if allowed(k) {
			cleaned[k] = value
			largest = max(largest, math.Abs(value))
		}
	}
	_, exponent := math.Frexp(largest)
	for k := range cleaned {
		cleaned[k] = math.Ldexp(cleaned[k], -exponent)
	}
	var first error
	for _, cut := range noiseCuts {
		changed := first == nil
		for k, value := range cleaned {
			// Entries near underflow go too: their products could vanish unseen.
			if value != 0 && math.Abs(value) < max(cut, 1e-150) {
				cleaned[k], changed = 0, true
			}
		}
		if !changed {
			continue
		}
		err := check(cleaned)
		if err == nil {
			return nil
		}
		if first == nil {
			first = err
		}
	}
	return first
}

func boundsCross(lower, upper []float64) bool {
	for k, lo := range lower {
		if lo > upper[k] {
			return true
		}
	}
	return false
}

// checkInfeasible requires Σ multiplier × selected bound > 0 over the rows'
// multipliers y and the columns' d = −Aᵀy. A feasible x would make it at most
// yᵀAx + dᵀx = 0.
func checkInfeasible(p *Problem, y []float64, tol float64) error {
	if boundsCross(p.RowLower, p.RowUpper) || boundsCross(p.ColLower, p.ColUpper) {
		return nil
	}
	if err := checkVector(p, "y", y, true); err != nil {
		return err
	}
	allowed := func(i int) bool { return isFinite(selected(y[i], p.RowLower[i], p.RowUpper[i])) }
	return checkCleaned(y, allowed, func(y []float64) error {
		var r rayMeasure
		for i, yi := range y {
			if yi != 0 {
				r.addTerm(yi * selected(yi, p.RowLower[i], p.RowUpper[i]))
			}
		}
		for j := range p.Cols() {
			column := columnDot(p, j, y)
			value, size := column.value(), column.size
			bound := selected(-value, p.ColLower[j], p.ColUpper[j])
			switch {
			case !isFinite(bound) || !isFinite(size):
				r.addWrongSide(column, place{false, j})
			case math.Abs(value) > productNoise*size:
				r.addTerm(-value * bound)
				r.doubt += productNoise * size * math.Abs(bound)
			}
		}
		return r.judge(p, tol, "the Farkas ray's sum of multiplier × bound is not clearly positive")
	})
}

// checkImprovingRay requires a direction that improves the objective and runs
// into no finite bound.
func checkImprovingRay(p *Problem, ray []float64, tol float64) error {
	if err := checkVector(p, "the ray", ray, false); err != nil {
		return err
	}
	allowed := func(j int) bool { return !isFinite(selected(-ray[j], p.ColLower[j], p.ColUpper[j])) }
	return checkCleaned(ray, allowed, func(ray []float64) error {
		var r rayMeasure
		for j, c := range p.Cost {
			r.addTerm(-p.Sense.Sign() * c * ray[j])
		}
		for i, row := range activities(p, ray) {
			if isFinite(selected(-row.value(), p.RowLower[i], p.RowUpper[i])) || !isFinite(row.size) {
				r.addWrongSide(row, place{true, i})
			}
		}
		return r.judge(p, tol, "within the columns' bounds, the ray does not clearly improve the objective")
	})
}
