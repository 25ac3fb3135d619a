package theory

import (
	"context"
	"fmt"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/paper"
)

// fixedStep runs the paper's own method to convergence, beside its bound.
func (l *lab) fixedStep(ctx context.Context) (outcome, error) {
	data := newTable("instance", "m", "method", "iterations", "guarantee", "worst_reduction", "worst_decrement")
	var fixed, searched, bound, used curve
	for m := 3; m <= l.largestFixed; m++ {
		p, err := newPolytope(m, 2, 1)
		if err != nil {
			return outcome{}, err
		}
		for _, rule := range []paper.Rule{paper.IriImaiFixed, paper.IriImai} {
			r, err := l.solve(ctx, p, paper.Options{Rule: rule})
			if err != nil {
				return outcome{}, err
			}
			data.add(p.name, m, rule, r.Iterations, r.Guarantee, r.Audit.WorstReduction, r.Audit.WorstDecrement)
			x, iterations := float64(m), float64(r.Iterations)
			if rule == paper.IriImai {
				searched.add(x, iterations)
				continue
			}
			fixed.add(x, iterations)
			bound.add(x, r.Guarantee)
			used.add(x, 100*iterations/r.Guarantee)
		}
	}
	leastUsed, mostUsed := used.span()
	fewest, most := searched.span()
	sizeAxis := chart.Axis{Label: inequalitiesAxis.Label, Whole: true}
	return outcome{
		data: data,
		finding: fmt.Sprintf("The fixed step takes %s iterations at m = 3 and %s at m = %d, which is %.0f%% to %.0f%% of its guarantee; the fitted exponent of m is %s. A line search takes %.0f to %.0f.",
			count(fixed[0].Y), count(fixed.last().Y), l.largestFixed, leastUsed, mostUsed, slope(fixed.fit()), fewest, most),
		figure: chart.Figure{
			Title: "The paper's fixed step, run to convergence",
			Panels: []chart.Panel{{
				Title: "Iterations to cut the objective by 10⁸", X: sizeAxis, Y: iterationsAxis,
				Series: []chart.Series{
					bound.dashed("guarantee: 16m(m+2)² ln(F_start/F_end)", chart.Ink),
					fixed.of(paper.IriImaiFixed.String(), chart.MarkedLine),
					searched.of(paper.IriImai.String(), chart.MarkedLine),
				},
			}, {
				Title: "How much of the guarantee the fixed step needs", X: sizeAxis,
				Y: chart.Axis{Label: "iterations, % of the guarantee", Min: 0, Max: 105},
				Series: []chart.Series{
					between(3, used.last().X, func(float64) float64 { return 100 }).dashed("guarantee", chart.Ink),
					used.of(paper.IriImaiFixed.String(), chart.MarkedLine),
				},
			}},
			Notes: []string{"One random polygon for each m. Both methods follow the Newton direction of F; iri-imai searches along it for the least F. Brackets hold a 95% confidence interval."},
		},
	}, nil
}
