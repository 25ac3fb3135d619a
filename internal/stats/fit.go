// Package stats holds the report's statistics: means, performance profiles and
// power-law fits. A statistic that its data cannot give is NaN.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Confidence is the level of every interval.
const Confidence = 0.95

// PowerLaw is y = e^Intercept · x^Slope, a straight line on log-log axes.
type PowerLaw struct {
	Slope, Intercept float64
	// Lo and Hi bound the slope with 95% confidence, by Student's t on the
	// residuals. They are infinite for a fit to two points.
	Lo, Hi float64
	// N is the number of points fitted, and MinX and MaxX are their range.
	N          int
	MinX, MaxX float64
}

// FitPowerLaw fits ln y to ln x by least squares, over the points at which
// both are finite. It reports false if those have fewer than two values of x.
func FitPowerLaw(x, y []float64) (PowerLaw, bool) {
	var u, v []float64
	fit := PowerLaw{MinX: math.Inf(1), Lo: math.Inf(-1), Hi: math.Inf(1)}
	for i := range x {
		if lx, ly := math.Log(x[i]), math.Log(y[i]); finite(lx) && finite(ly) {
			u, v = append(u, lx), append(v, ly)
			fit.MinX, fit.MaxX = min(fit.MinX, x[i]), max(fit.MaxX, x[i])
		}
	}
	if len(u) == 0 || slices.Min(u) == slices.Max(u) {
		return PowerLaw{}, false
	}
	fit.N = len(u)
	fit.Intercept, fit.Slope = stat.LinearRegression(u, v, nil, false)
	if freedom := float64(fit.N - 2); freedom > 0 {
		var squares float64
		for i := range u {
			r := v[i] - fit.Intercept - fit.Slope*u[i]
			squares += r * r
		}
		spread := stat.Variance(u, nil) * float64(fit.N-1)
		t := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + Confidence) / 2)
		half := t * math.Sqrt(squares/freedom/spread)
		fit.Lo, fit.Hi = fit.Slope-half, fit.Slope+half
	}
	return fit, true
}

// At returns the fitted y.
func (f PowerLaw) At(x float64) float64 { return math.Exp(f.Intercept + f.Slope*math.Log(x)) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
