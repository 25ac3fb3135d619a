package analysis

import (
	"math"

	"github.com/ipmbench/ipmbench/internal/stats"
)

// provedFor lists the methods that Imai's theorem is about.
var provedFor = []string{"iri-imai", "iri-imai-fixed"}

// Proved returns the study's methods that Imai's theorem is about.
func (s *Study) Proved() (methods []*Method) {
	for _, name := range provedFor {
		if m := s.Method(name); m != nil {
			methods = append(methods, m)
		}
	}
	return methods
}

// Bound returns m⁴L.
func Bound(m float64, length int64) float64 { return m * m * m * m * float64(length) }

// BoundSize returns the m at which an instance's bound is drawn: that of
// Iri–Imai if it reported one, or else the largest of any method.
func (in *Instance) BoundSize(proved []*Method) (size float64) {
	for _, m := range proved {
		if o := in.Outcomes[m.Index]; o != nil && o.Record.M > 0 {
			return float64(o.Record.M)
		}
	}
	for _, o := range in.Outcomes {
		if o != nil && o.Iterations != 0 {
			m, _ := o.M()
			size = max(size, m)
		}
	}
	return size
}

// Slack compares a method's iterations with the theory, on the instances that
// it solved with at least one iteration.
type Slack struct {
	N int
	// Iterations is the median count, and Bound and Guarantee are the medians
	// of m⁴L and of the guarantee, each divided by the count.
	Iterations, Bound, Guarantee float64
	// Exceeded counts the instances that took more than their guarantee.
	Exceeded int
}

// Slack returns how far a method stayed below the bound.
func (m *Method) Slack() (s Slack) {
	var counts, bounds, guarantees []float64
	for _, o := range m.Outcomes {
		r := o.Record
		if !o.Solved || math.IsNaN(o.Iterations) || o.Iterations == 0 || r.M <= 0 || r.L <= 0 {
			continue
		}
		counts = append(counts, o.Iterations)
		bounds = append(bounds, Bound(float64(r.M), r.L)/o.Iterations)
		if r.Guarantee > 0 {
			guarantees = append(guarantees, r.Guarantee/o.Iterations)
			if o.Iterations > r.Guarantee {
				s.Exceeded++
			}
		}
	}
	s.N, s.Iterations = len(counts), stats.Median(counts).Value
	s.Bound, s.Guarantee = stats.Median(bounds).Value, stats.Median(guarantees).Value
	return s
}
