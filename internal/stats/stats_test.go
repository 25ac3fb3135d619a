package stats

import (
	"math"
	"slices"
	"testing"
)

var inf = math.Inf(1)

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-7*math.Abs(want)) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// The expected intervals in this file are SciPy's.

func TestFitPowerLaw(t *testing.T) {
	fit, ok := FitPowerLaw(
		[]float64{10, 30, 0, 100, 300, 1000, 5, 7},
		[]float64{12, 14, 9, 21, 22, 35, 0, math.NaN()})
	if !ok || fit.N != 5 || fit.MinX != 10 || fit.MaxX != 1000 {
		t.Fatalf("fit = %+v, %v, want 5 points from 10 to 1000", fit, ok)
	}
	near(t, "slope", fit.Slope, 0.2259352811791686)
	near(t, "lo", fit.Lo, 0.13759532351786813)
	near(t, "hi", fit.Hi, 0.3142752388404691)
	near(t, "At(1)", fit.At(1), math.Exp(1.927265897091805))
}

func TestFitPowerLawWithFewPoints(t *testing.T) {
	for _, x := range [][]float64{nil, {3}, {3, 3, 3}, {0, -1, 3}} {
		if fit, ok := FitPowerLaw(x, []float64{1, 2, 3}[:len(x)]); ok {
			t.Errorf("x = %v gave the fit %+v", x, fit)
		}
	}
	fit, _ := FitPowerLaw([]float64{2, 4}, []float64{3, 48})
	near(t, "slope", fit.Slope, 4)
	if fit.Lo != -inf || fit.Hi != inf {
		t.Errorf("two points gave the interval %v to %v", fit.Lo, fit.Hi)
	}
}

func TestGeoMean(t *testing.T) {
	e := GeoMean([]float64{0, .002, .09, .99, 60}, 0.01)
	near(t, "mean", e.Value, 0.2252236445091019)
	near(t, "hi", e.Hi, 21.0063760)
	if e.Lo != 0 {
		t.Errorf("lo = %v, want a negative end raised to 0", e.Lo)
	}
	if e := GeoMean([]float64{60, 60, 60}, 0.01); e.Value != 60 {
		t.Errorf("the mean of three 60s is %v", e.Value)
	}
	if e := GeoMean([]float64{3}, 1); e.Value != 3 || e.HasInterval() {
		t.Errorf("one value gave %+v", e)
	}
	for _, values := range [][]float64{nil, {0, 1}, {inf}, {math.NaN()}} {
		if e := GeoMean(values, 0); !math.IsNaN(e.Value) {
			t.Errorf("%v gave %+v", values, e)
		}
	}
}

func TestRatio(t *testing.T) {
	e := Ratio([]float64{2, 9, 4, 30}, []float64{1, 3, 4, 5})
	near(t, "ratio", e.Value, math.Sqrt(6))
	near(t, "lo", e.Lo, 0.74267038)
	near(t, "hi", e.Hi, 8.07895422)
}

func TestMedian(t *testing.T) {
	values := []float64{6, 1, 5, 2, 4, 3}
	if e := Median(values); e != (Estimate{3.5, 1, 6}) {
		t.Errorf("six values gave %+v", e)
	}
	if values[0] != 6 {
		t.Error("Median reordered its argument")
	}
	if e := Median(values[:5]); e.Value != 4 || e.HasInterval() {
		t.Errorf("five values gave %+v", e)
	}
	if e := Median(nil); !math.IsNaN(e.Value) {
		t.Errorf("no values gave %+v", e)
	}
}

func TestDiffer(t *testing.T) {
	low, high := []float64{1, 2, 3, 4}, []float64{5, 6, 7, 8}
	if !Differ(low, high) {
		t.Error("two separate samples of four do not differ")
	}
	if Differ(low[:3], high[:3]) || Differ(low, low) || Differ(low, nil) {
		t.Error("a difference was found without evidence")
	}
}

func TestProfiles(t *testing.T) {
	// The problems: a tie, a win for each, one failure, and one that both fail.
	profiles := Profiles([][]float64{{2, 1, 12, 5, inf}, {2, 4, 4, inf, inf}})
	for m, want := range [][]float64{{1, 1, 1, 3}, {1, 1, 4}} {
		if !slices.Equal(profiles[m].Ratios, want) {
			t.Errorf("method %d has the ratios %v, want %v", m, profiles[m].Ratios, want)
		}
	}
	for tau, want := range map[float64][2]float64{1: {.6, .4}, 2.9: {.6, .4}, 3: {.8, .4}, 4: {.8, .6}, inf: {.8, .6}} {
		if got := [2]float64{profiles[0].At(tau), profiles[1].At(tau)}; got != want {
			t.Errorf("ρ(%v) = %v, want %v", tau, got, want)
		}
	}
}
