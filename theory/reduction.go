package theory

import (
	"context"
	"fmt"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/paper"
)

// gains holds, against m, the fall in ln F ÷ the guaranteed fall, and ηᵀH⁻¹η.
type gains struct {
	searched, fixed, decrements curve
	data                        *table
}

// reduction compares every step of the line search with the guarantee, and the
// fixed step from the same points.
func (l *lab) reduction(ctx context.Context) (outcome, error) {
	g := gains{data: newTable("instance", "m", "iteration", "guaranteed_fall", "line_search_ratio", "fixed_step_ratio", "decrement")}
	for _, m := range append([]int{3}, l.polytopes...) {
		for seed := 1; seed <= l.seeds; seed++ {
			if err := l.measureGains(ctx, &g, m, seed); err != nil {
				return outcome{}, err
			}
		}
	}
	leastFixed, mostFixed := g.fixed.span()
	leastSearched, mostSearched := g.searched.span()
	leastDecrement, mostDecrement := g.decrements.span()
	guarantee := between(3, g.fixed.last().X, func(float64) float64 { return 1 }).dashed("guarantee (Corollary 3.1)", chart.Ink)
	const label = "fall in ln F ÷ guaranteed fall"
	return outcome{
		data: g.data,
		finding: fmt.Sprintf("From %s points, the fixed step gains %.2f to %.2f times its guarantee. A line search gains %s to %s times, with a fitted exponent of m of %.2f. ηᵀH⁻¹η lies between %.3f and %.3f.",
			count(float64(len(g.fixed))), leastFixed, mostFixed, number(leastSearched), number(mostSearched), g.searched.fit().Slope, leastDecrement, mostDecrement),
		figure: chart.Figure{
			Title: "The reduction of one iteration, against the guaranteed one",
			Panels: []chart.Panel{{
				Title: "Both steps", X: inequalitiesAxis, Y: chart.Axis{Label: label, Log: true},
				Series: []chart.Series{g.searched.of(paper.IriImai.String(), chart.Markers), g.fixed.of(paper.IriImaiFixed.String(), chart.Markers), guarantee},
			}, {
				Title: "The fixed step alone", X: inequalitiesAxis, Y: chart.Axis{Label: label, Min: 0, Max: mostFixed + 0.5},
				Series: []chart.Series{g.fixed.of(paper.IriImaiFixed.String(), chart.Markers), guarantee},
			}},
			Notes: []string{fmt.Sprintf("A marker for each iterate of iri-imai on %d random polytopes of each size, in about 1 + ½√m variables. The fixed step is measured from the same points.", l.seeds)},
		},
	}, nil
}

func (l *lab) measureGains(ctx context.Context, g *gains, m, seed int) error {
	p, err := newPolytope(m, variablesFor(m), seed)
	if err != nil {
		return err
	}
	guaranteed := paper.GuaranteedFall(m)
	var fixed, decrement float64 // at the point that the next step leaves
	_, err = l.solve(ctx, p, paper.Options{Trace: func(s paper.Step) {
		if s.Number > 0 {
			l.require(fixed >= 1, "the fixed step on %s gained %g times its guarantee", p.name, fixed)
			g.searched.add(float64(m), s.Fall/guaranteed)
			g.fixed.add(float64(m), fixed)
			g.decrements.add(float64(m), decrement)
			g.data.add(p.name, m, s.Number, guaranteed, s.Fall/guaranteed, fixed, decrement)
		}
		fixed = s.Point.Fall(s.Point.Newton(), s.Point.StepLength(paper.FixedK(m))) / guaranteed
		decrement = s.Point.Decrement()
	}})
	return err
}
