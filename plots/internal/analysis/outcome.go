package analysis

import (
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/internal/stats"
	"github.com/ipmbench/ipmbench/lp"
)

// Outcome is what one method made of one instance, over all repetitions.
type Outcome struct {
	// Record is the first repetition that failed, or else the first.
	Record *bench.Record
	// Solved is true if every repetition was a verified claim.
	Solved bool
	// Failures counts the repetitions that were not.
	Failures int

	// Times has the seconds of each repetition, and Time is their median.
	Times []float64
	Time  stats.Estimate
	// Iterations is the median count, or NaN if none is known. For a failure
	// it is the count at which Record stopped.
	Iterations float64
	PeakMemory int64

	records []*bench.Record
}

func solved(r *bench.Record) bool { return r.Verified && r.Status.IsClaim() }

// combine fills in the outcome from its records.
func (o *Outcome) combine() {
	o.Record = o.records[0]
	var counts []float64
	for _, r := range o.records {
		if !solved(r) {
			if o.Failures++; o.Failures == 1 {
				o.Record = r
			}
		}
		if count := iterations(r); !math.IsNaN(count) {
			counts = append(counts, count)
		}
		o.Times = append(o.Times, max(r.Seconds, 0))
		o.PeakMemory = max(o.PeakMemory, r.PeakMemory)
	}
	o.Solved = o.Failures == 0
	o.Time = stats.Median(o.Times)
	o.Iterations = iterations(o.Record)
	if o.Solved {
		o.Iterations = stats.Median(counts).Value
	}
}

func iterations(r *bench.Record) float64 {
	if r.Iterations == nil || *r.Iterations < 0 {
		return math.NaN()
	}
	return float64(*r.Iterations)
}

// IsSolved is false for a nil Outcome, which stands for a pair that was not run.
func (o *Outcome) IsSolved() bool { return o != nil && o.Solved }

// Cause names a failure by its status, or as "unverified" if that is a claim.
func (o *Outcome) Cause() string {
	switch status := o.Record.Status; {
	case status.IsClaim():
		return Unverified
	case status == "":
		return string(lp.Error)
	default:
		return string(status)
	}
}

// Unverified is the cause of a claim whose evidence failed or was lacking.
const Unverified = "unverified"

// M returns the size against which iterations are plotted, and whether the
// method reported it. An outside solver does not, so rows + columns stands in.
func (o *Outcome) M() (m float64, reported bool) {
	if o.Record.M > 0 {
		return float64(o.Record.M), true
	}
	return float64(o.Record.Rows) + float64(o.Record.Cols), false
}

// A Measure is the cost of a solved outcome: positive, or NaN if not known.
type Measure func(*Outcome) float64

// resolution stands in for a time too short for the clock, where a ratio or a
// logarithm needs a positive one.
const resolution = 1e-6

// MedianTime is the median of the repetitions' seconds.
func MedianTime(o *Outcome) float64 { return max(o.Time.Value, resolution) }

// FastestTime is the least of the repetitions' seconds.
func FastestTime(o *Outcome) float64 { return max(slices.Min(o.Times), resolution) }

// IterationCount is the iterations, with none counted as one.
func IterationCount(o *Outcome) float64 { return max(o.Iterations, 1) }
