package theory

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/paper"
)

// runs holds one method's iterations against a size.
type runs struct {
	method           string
	solved, unsolved curve
}

func (r *runs) add(size, iterations int, solved bool) {
	if solved {
		r.solved.add(float64(size), float64(iterations))
	} else {
		r.unsolved.add(float64(size), float64(iterations))
	}
}

// series draws the solved runs filled, and the others hollow.
func (r runs) series() []chart.Series {
	series := []chart.Series{r.solved.of(r.method, chart.Markers)}
	if len(r.unsolved) > 0 {
		hollow := r.unsolved.of(r.method, chart.HollowMarkers)
		hollow.Name = fmt.Sprintf("%s: %d unsolved", r.method, len(r.unsolved))
		series = append(series, hollow)
	}
	return series
}

// scaling fits iterations to a power of m, in both geometries.
func (l *lab) scaling(ctx context.Context) (outcome, error) {
	data := newTable("geometry", "instance", "m", "method", "iterations", "solved")
	own, err := l.scalePolytopes(ctx, data)
	if err != nil {
		return outcome{}, err
	}
	embedded, err := l.scaleSparse(ctx, data)
	if err != nil {
		return outcome{}, err
	}
	const ownTitle, embeddedTitle = "Random polytopes in the paper's setting", "Sparse models, as any LP is solved"
	return outcome{
		data: data,
		finding: fmt.Sprintf("The fitted exponent of m is %s in the paper's setting, and %s on sparse models. The proven exponents are 4 for Iri–Imai and 1 for Karmarkar.",
			exponents(own), exponents(embedded)),
		figure: chart.Figure{
			Title: "Iterations against m",
			Panels: []chart.Panel{
				boundsPanel(ownTitle, own), fitsPanel("The same, close up", own),
				boundsPanel(embeddedTitle, embedded), fitsPanel("The same, close up", embedded),
			},
			Notes: []string{fmt.Sprintf("%d seeds for each size, solved to 10⁻⁸ without presolve. The polytopes have about 1 + ½√m variables. For a sparse model, m counts the inequalities of the form that the method works on. The proven growth is drawn without its constant and its factor L. Fits are by least squares on the logarithms of the solved runs, with 95%% confidence intervals.", l.seeds)},
		},
	}, nil
}

func (l *lab) scalePolytopes(ctx context.Context, data *table) ([]runs, error) {
	all := make([]runs, len(searches))
	for _, m := range l.polytopes {
		for seed := 1; seed <= l.seeds; seed++ {
			p, err := newPolytope(m, variablesFor(m), seed)
			if err != nil {
				return nil, err
			}
			for k, rule := range searches {
				r, err := l.solve(ctx, p, paper.Options{Rule: rule})
				if err != nil {
					return nil, err
				}
				all[k].method = rule.String()
				all[k].add(m, r.Iterations, true)
				data.add("paper", p.name, m, rule, r.Iterations, true)
			}
		}
	}
	return all, nil
}

func (l *lab) scaleSparse(ctx context.Context, data *table) ([]runs, error) {
	all := make([]runs, len(l.interior))
	for _, rows := range l.sparseRows {
		for seed := 1; seed <= l.seeds; seed++ {
			spec := fmt.Sprintf("sparse:m=%d,seed=%d", rows, seed)
			for k, method := range l.interior {
				r, solved, err := l.solveAny(ctx, method, spec)
				if err != nil {
					return nil, err
				}
				all[k].method = method.Name()
				all[k].add(r.M, r.Iterations, solved)
				data.add("general", spec, r.M, method.Name(), r.Iterations, solved)
			}
		}
	}
	return all, nil
}

func exponents(all []runs) string {
	parts := make([]string, len(all))
	for k, r := range all {
		parts[k] = slope(r.solved.fit()) + " for " + r.method
		if n := len(r.unsolved); n > 0 {
			parts[k] += fmt.Sprintf(" (leaving out %d unsolved)", n)
		}
	}
	return strings.Join(parts, ", ")
}

func boundsPanel(title string, all []runs) chart.Panel {
	panel := chart.Panel{Title: title, X: inequalitiesAxis, Y: iterationsAxis}
	from, to := math.Inf(1), 0.0
	for _, r := range all {
		panel.Series = append(panel.Series, r.series()...)
		for _, p := range r.solved {
			from, to = min(from, p.X), max(to, p.X)
		}
	}
	panel.Series = append(panel.Series,
		between(from, to, func(m float64) float64 { return math.Pow(m, 4) }).dashed("m⁴: the growth proven for Iri–Imai", chart.Ink),
		chart.Series{Name: "m: that proven for Karmarkar", Kind: chart.Line, Style: chart.Grey, Points: between(from, to, func(m float64) float64 { return m })})
	return panel
}

func fitsPanel(title string, all []runs) chart.Panel {
	panel := chart.Panel{Title: title, X: inequalitiesAxis, Y: iterationsAxis}
	for _, r := range all {
		law, series := r.solved.fit(), r.series()
		series[0].Name += ": exponent " + slope(law)
		panel.Series = append(panel.Series, between(law.MinX, law.MaxX, law.At).dashed("", chart.Method(r.method)))
		panel.Series = append(panel.Series, series...)
	}
	return panel
}
