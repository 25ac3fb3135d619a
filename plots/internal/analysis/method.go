package analysis

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/internal/stats"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// Method is one column of a study, with its summary.
type Method struct {
	Name string
	// Index is the method's place in each instance's Outcomes.
	Index int
	// Outcomes are those of the instances that it ran, and Solved counts the solved.
	Outcomes []*Outcome
	Solved   int

	// Own is taken on the instances that it solved, and Common on those that
	// every method solved.
	Own, Common Typical
	// Charged is the shifted geometric mean of its seconds on the instances
	// that every method ran, with each failure charged at the limit.
	Charged stats.Estimate
	// Growth fits iterations to m, and Scaling seconds to nonzeros, on the
	// instances that it solved. Each is nil if there are too few.
	Growth, Scaling *stats.PowerLaw
	PeakMemory      int64
}

// Typical describes a method on a set of instances, all of which it solved.
type Typical struct {
	// Iterations is the median of the counts that are known.
	Iterations stats.Estimate
	// Time is the geometric mean of the seconds, with no shift.
	Time stats.Estimate
}

// Label returns the name as it appears in sentences and columns.
func (m *Method) Label() string { return words.Name(m.Name) }

func (s *Study) summarise(m *Method) {
	var sizes, counts, nonzeros, times []float64
	for _, in := range s.Instances {
		o := in.Outcomes[m.Index]
		if o == nil {
			continue
		}
		m.Outcomes = append(m.Outcomes, o)
		m.PeakMemory = max(m.PeakMemory, o.PeakMemory)
		if o.Solved {
			m.Solved++
			size, _ := o.M()
			sizes, counts = append(sizes, size), append(counts, o.Iterations)
			nonzeros, times = append(nonzeros, float64(in.Nonzeros)), append(times, MedianTime(o))
		}
	}
	m.Growth, m.Scaling = fit(sizes, counts), fit(nonzeros, times)
	m.Own, m.Common = m.typical(s.Instances), m.typical(s.Common)
	charged := make([]float64, len(s.Complete))
	for i, in := range s.Complete {
		charged[i] = s.Limit
		if o := in.Outcomes[m.Index]; o.Solved {
			charged[i] = o.Time.Value
		}
	}
	m.Charged = stats.GeoMean(charged, s.Shift)
}

// fit needs three points, the fewest that say anything of their own scatter.
func fit(x, y []float64) *stats.PowerLaw {
	if law, ok := stats.FitPowerLaw(x, y); ok && law.N >= 3 {
		return &law
	}
	return nil
}

func (m *Method) typical(instances []*Instance) Typical {
	var counts, times []float64
	for _, in := range instances {
		if o := in.Outcomes[m.Index]; o.IsSolved() {
			times = append(times, MedianTime(o))
			if !math.IsNaN(o.Iterations) {
				counts = append(counts, o.Iterations)
			}
		}
	}
	return Typical{stats.Median(counts), stats.GeoMean(times, 0)}
}

// Score returns "87 of 91": the instances solved, of those run.
func (m *Method) Score() string { return words.OutOf(m.Solved, len(m.Outcomes)) }

// Failures counts the failures by cause, as in "3 time-limit and 1 stalled".
func (m *Method) Failures() string {
	counts := map[string]int{}
	for _, o := range m.Outcomes {
		if !o.Solved {
			counts[o.Cause()]++
		}
	}
	causes := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	for i, cause := range causes {
		causes[i] = words.Whole(counts[cause]) + " " + words.Name(cause)
	}
	return words.List(causes)
}

// count returns the number of the method's outcomes that pass a test.
func (m *Method) count(test func(*Outcome) bool) (n int) {
	for _, o := range m.Outcomes {
		if test(o) {
			n++
		}
	}
	return n
}

// Tally lists the methods with outcomes that pass a test, as in "3 of simplex
// and 1 of karmarkar". It is empty if there are none.
func (s *Study) Tally(test func(*Outcome) bool) string {
	var items []string
	for _, m := range s.Methods {
		if n := m.count(test); n > 0 {
			items = append(items, words.Whole(n)+" of "+m.Label())
		}
	}
	return words.List(items)
}
