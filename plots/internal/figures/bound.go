package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/internal/stats"
	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// bound plots iterations against m twice: under the theory, and enlarged,
// since beside the bound the methods cannot be told apart.
func (c composer) bound() chart.Figure {
	wide := chart.Panel{
		Title: "What the theory allows, and what was needed",
		X:     chart.Axis{Label: "problem size m (number of inequalities)", Log: true},
		Y:     chart.Axis{Label: "iterations", Log: true},
		Empty: "No run has both a size and an iteration count.",
	}
	enlarged := wide
	enlarged.Title = "The measurements alone, enlarged"

	order, guarantee := c.orderOfGrowth(), c.guarantee()
	wide.Series = []chart.Series{order, guarantee}
	var unsolved, fits []chart.Series
	var measured []chart.Point
	for _, m := range c.Methods {
		solved, stopped := c.iterations(m)
		measured = append(measured, solved.Points...)
		unsolved, fits = append(unsolved, stopped), append(fits, fitLine(m.Growth, solved.Style))
		wide.Series = append(wide.Series, solved, stopped)
		solved.Name = growthEntry(m)
		enlarged.Series = append(enlarged.Series, solved)
	}
	enlarged.Series = append(slices.Concat(unsolved, enlarged.Series, fits), hollowKey("hollow: not solved, drawn where it stopped", unsolved))
	wide.Labels = slices.Concat(
		labelCloud("the bound m⁴L", order.Points, chart.Ink, chart.AboveLeft),
		labelCloud("the guarantee", guarantee.Points, guarantee.Style, chart.BelowRight),
		labelCloud("measured", measured, chart.Ink, chart.Above))
	return chart.Figure{
		Title:    "Iterations to solve a linear program, against the O(m⁴L) bound",
		Subtitle: c.boundSubtitle(),
		Panels:   []chart.Panel{wide, enlarged},
		Notes:    c.boundNotes(),
	}
}

func (c composer) orderOfGrowth() chart.Series {
	s := chart.Series{Name: "m⁴L for each problem, where L is its length in bits", Style: chart.Ink}
	proved := c.Proved()
	for _, in := range c.Instances {
		if m := in.BoundSize(proved); m > 0 && in.L > 0 {
			s.Points = append(s.Points, chart.Point{X: m, Y: analysis.Bound(m, in.L)})
		}
	}
	return s
}

// guarantee takes each instance's from Iri–Imai. Without that method, it shows
// what the same formula gives for another, and says so.
func (c composer) guarantee() chart.Series {
	s := chart.Series{Style: chart.Style{Marker: chart.Dash}}
	name, sources := "the paper's guarantee for the progress that Iri–Imai made", c.Proved()
	if len(sources) == 0 {
		name, sources = "the paper's guarantee, had Iri–Imai made the same progress", c.Methods
	}
	for _, in := range c.Instances {
		for _, m := range sources {
			if o := in.Outcomes[m.Index]; o != nil && o.Record.Guarantee > 0 && o.Record.M > 0 {
				s.Name = name
				s.Points = append(s.Points, chart.Point{X: float64(o.Record.M), Y: o.Record.Guarantee})
				break
			}
		}
	}
	return s
}

func plottable(o *analysis.Outcome) bool {
	m, _ := o.M()
	return m > 0 && o.Iterations > 0
}

func (c composer) iterations(m *analysis.Method) (solved, stopped chart.Series) {
	solved, stopped = c.series(m, chart.Markers, m.Label()), c.series(m, chart.HollowMarkers, "")
	for _, o := range m.Outcomes {
		size, _ := o.M()
		switch point := (chart.Point{X: size, Y: o.Iterations}); {
		case !plottable(o):
		case o.Solved:
			solved.Points = append(solved.Points, point)
		default:
			stopped.Points = append(stopped.Points, point)
		}
	}
	return solved, stopped
}

func growthEntry(m *analysis.Method) string {
	slope := "too few points for a slope"
	if m.Growth != nil {
		slope = "slope " + words.Slope(m.Growth)
	}
	return fmt.Sprintf("%s: solved %s, %s", m.Label(), m.Score(), slope)
}

// labelCloud names a cloud of points from beside its middle: under the lowest
// of the points there, or over the highest.
func labelCloud(text string, points []chart.Point, style chart.Style, side chart.Side) []chart.Label {
	if len(points) == 0 {
		return nil
	}
	byX := func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) }
	lo, hi := math.Log(slices.MinFunc(points, byX).X), math.Log(slices.MaxFunc(points, byX).X)
	place := func(p chart.Point) float64 { return (math.Log(p.X) - lo) / (hi - lo) }
	// The stretch of the axis that the text will cover, as fractions of the cloud.
	from, to, at := 0.35, 0.65, 0.5
	switch side {
	case chart.AboveLeft:
		from, to, at = 0.2, 0.55, 0.55
	case chart.BelowRight:
		from, to, at = 0.6, 0.95, 0.6
	}
	var heights []float64
	for _, p := range points {
		if from <= place(p) && place(p) <= to {
			heights = append(heights, p.Y)
		}
	}
	anchor := chart.Point{X: math.Exp(lo + at*(hi-lo))}
	switch {
	case len(heights) == 0:
		anchor = slices.SortedFunc(slices.Values(points), byX)[len(points)/2]
	case side == chart.BelowRight:
		anchor.Y = slices.Min(heights)
	default:
		anchor.Y = slices.Max(heights)
	}
	return []chart.Label{{Text: text, At: anchor, Style: style, Side: side}}
}

func (c composer) boundSubtitle() string {
	text := fmt.Sprintf("Each coloured marker is one method on one problem (%s in all); lower is better.", words.Count(len(c.Instances), "problem"))
	for _, m := range c.Proved() {
		if slack := m.Slack(); slack.N > 0 {
			return fmt.Sprintf("%s On the %s that %s solved by iterating, it took a median of %s iterations, and m⁴L is typically %s times its count.",
				text, words.Whole(slack.N), m.Label(), words.Whole(slack.Iterations), chart.Number(slack.Bound, 1))
		}
	}
	return text
}

func (c composer) boundNotes() []string {
	return []string{
		fmt.Sprintf("Both axes are logarithmic. Dashed lines are fitted to the solved problems: slope s means that iterations grow like m to "+
			"the power s (± gives %.0f%% confidence). Solved means that the answer passed an independent check.", 100*stats.Confidence),
		"Imai proved the bound for the Iri–Imai method only; the others are here for comparison. m⁴L is its order of growth, drawn with " +
			"constant 1, and the guarantee has his constants: 16m(m+2)² iterations for each factor e by which the penalty function falls. " +
			"m is counted in the form that each method works on, so one problem has a different m for different methods, and their iterations differ in cost.",
		sentences(
			c.tallied("Drawn at m = rows + columns, for want of the method's own m", func(o *analysis.Outcome) bool {
				_, reported := o.M()
				return plottable(o) && !reported
			}),
			c.tallied("Unsolved runs with no count to draw", func(o *analysis.Outcome) bool { return !o.Solved && !plottable(o) }),
			c.tallied("Solved in 0 iterations, so not drawn", func(o *analysis.Outcome) bool { return o.Solved && o.Iterations == 0 }),
			c.tallied("Solved with no count to draw", func(o *analysis.Outcome) bool { return o.Solved && o.Iterations != 0 && !plottable(o) }),
			c.coverageNote()),
	}
}
