package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/internal/chart"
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
		measured = slices.Concat(measured, solved.Points, stopped.Points)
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
	s := chart.Series{Name: "the bound: m⁴L for each problem, with constant 1", Style: chart.Ink}
	proved := c.Proved()
	for _, in := range c.Instances {
		if m := in.BoundSize(proved); m > 0 && in.L > 0 {
			s.Points = append(s.Points, chart.Point{X: m, Y: analysis.Bound(m, in.L)})
		}
	}
	return s
}

// guarantee takes each instance's from Iri–Imai. Without that method, it shows
// what the same formula gives for another, and says so. A run that stopped
// short has a smaller one, so those are shown only for want of any other.
func (c composer) guarantee() chart.Series {
	name, sources := "the guarantee: the paper's own limit for the progress that Iri–Imai made", c.Proved()
	if len(sources) == 0 {
		name, sources = "the guarantee: the paper's own limit, had Iri–Imai made the same progress", c.Methods
	}
	points := map[bool][]chart.Point{} // by whether the run solved its instance
	for _, in := range c.Instances {
		for _, m := range sources {
			if o := in.Outcomes[m.Index]; o != nil && o.Record.Guarantee > 0 && o.Record.M > 0 {
				points[o.Solved] = append(points[o.Solved], chart.Point{X: float64(o.Record.M), Y: o.Record.Guarantee})
				break
			}
		}
	}
	for _, solved := range []bool{true, false} {
		if len(points[solved]) > 0 {
			return chart.Series{Name: name, Style: chart.Style{Marker: chart.Dash}, Points: points[solved]}
		}
	}
	return chart.Series{}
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
		from, to, at = 0.2, 0.58, 0.53
	case chart.BelowRight:
		from, to, at = 0.57, 0.95, 0.62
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
	text := "Imai's paper proves that the Iri–Imai method needs on the order of m⁴L iterations at worst, for a problem of m inequalities written in L bits."
	for _, m := range c.Proved() {
		if slack := m.Slack(); slack.N > 0 {
			text += fmt.Sprintf(" Here %s took a median of %s iterations, on the %s that its steps solved; m⁴L is typically %s times as many.",
				m.Label(), words.Whole(slack.Iterations), words.Count(slack.N, "problem"), chart.Number(slack.Bound, 1))
			break
		}
	}
	return text + " Each coloured marker is one method on one problem; lower is better."
}

func (c composer) boundNotes() []string {
	return []string{
		"Both axes are logarithmic. Dashed lines are fitted to the solved problems: a slope s means that iterations grow like m to " +
			"the power s (± gives 95% confidence). Solved means that the answer passed an independent check. " +
			"The guarantee is 16m(m+2)² iterations for each factor e by which the method's penalty function falls.",
		"The bound is proved for the Iri–Imai method only; the others are here for comparison. Each method counts m in its own form " +
			"of the problem, so one problem's markers need not line up, and iterations of different methods differ in cost.",
		sentences(
			c.tallied("Drawn at m = rows + columns, for want of the method's own m", func(o *analysis.Outcome) bool {
				_, reported := o.M()
				return plottable(o) && !reported
			}),
			c.tallied("Unsolved runs with no iterations to draw", func(o *analysis.Outcome) bool { return !o.Solved && !plottable(o) }),
			c.tallied("Solved in 0 iterations, as when presolve does it all, so not drawn", func(o *analysis.Outcome) bool { return o.Solved && o.Iterations == 0 }),
			c.tallied("Solved with no count to draw", func(o *analysis.Outcome) bool { return o.Solved && o.Iterations != 0 && !plottable(o) }),
			c.coverageNote()),
	}
}
