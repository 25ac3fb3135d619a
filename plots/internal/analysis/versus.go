package analysis

import (
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/internal/stats"
)

// Ratio is the geometric mean of one method's cost over another's, with no
// shift, on the N instances that both solved at a known cost.
type Ratio struct {
	stats.Estimate
	N int
}

// Ratio returns a's cost over b's.
func (s *Study) Ratio(a, b *Method, cost Measure) Ratio {
	var above, below []float64
	for _, in := range s.Instances {
		x, y := in.Outcomes[a.Index], in.Outcomes[b.Index]
		if x.IsSolved() && y.IsSolved() && !math.IsNaN(cost(x)+cost(y)) {
			above, below = append(above, cost(x)), append(below, cost(y))
		}
	}
	return Ratio{stats.Ratio(above, below), len(above)}
}

// Profiles are the performance profiles of some methods on some instances.
type Profiles struct {
	Methods []*Method
	Curves  []stats.Profile
	// Instances is the number of instances that the curves are taken on.
	Instances int
	// Omitted holds the methods that never report the cost.
	Omitted []*Method
}

// Profiles returns the profiles for a cost, on the instances that every method
// ran, less any on which one of them was solved at an unknown cost.
func (s *Study) Profiles(cost Measure) Profiles {
	unknown := func(o *Outcome) bool { return o.Solved && math.IsNaN(cost(o)) }
	var p Profiles
	for _, m := range s.Methods {
		if m.Solved > 0 && m.count(unknown) == m.Solved {
			p.Omitted = append(p.Omitted, m)
		} else {
			p.Methods = append(p.Methods, m)
		}
	}
	costs := make([][]float64, len(p.Methods))
	for _, in := range s.Complete {
		if slices.ContainsFunc(p.Methods, func(m *Method) bool { return unknown(in.Outcomes[m.Index]) }) {
			continue
		}
		p.Instances++
		for i, m := range p.Methods {
			value := math.Inf(1)
			if o := in.Outcomes[m.Index]; o.Solved {
				value = cost(o)
			}
			costs[i] = append(costs[i], value)
		}
	}
	p.Curves = stats.Profiles(costs)
	return p
}
