package bench

import (
	"math"

	"github.com/ipmbench/ipmbench/lp"
)

// Schema is the version of the stored formats. A later release may add fields
// without changing it, and reads every earlier version.
const Schema = 1

// Record is one solve of one instance by one method: a line of results.jsonl.
// A number that is not finite or not known is nil, or zero where zero has no
// other meaning, and is left out of the JSON.
type Record struct {
	Schema   int    `json:"schema"`
	Instance string `json:"instance"`
	Method   string `json:"method"`
	// Repetition counts from 1.
	Repetition int `json:"repetition,omitempty"`

	// Status is what the method claims, and Verified whether [lp.Verify]
	// accepted the evidence. Only a verified record counts as solved.
	Status   lp.Status `json:"status"`
	Verified bool      `json:"verified"`
	// Detail says why there is no verified answer: the method's own account,
	// the check that failed, or a crashed worker's last words. It may have
	// several lines, of which the first is a summary.
	Detail string `json:"detail,omitempty"`

	// Objective is in the model's own sense, constant included.
	Objective      *float64 `json:"objective,omitempty"`
	Iterations     *int     `json:"iterations,omitempty"`
	Factorizations int      `json:"factorizations,omitempty"`
	// Seconds is the wall time from the problem in memory to the solution in
	// memory, or to the worker's end if it gave none.
	Seconds float64 `json:"seconds"`
	// PeakMemory is the worker's largest resident size, in bytes.
	PeakMemory int64 `json:"peak_memory,omitempty"`

	Rows     int `json:"rows"`
	Cols     int `json:"cols"`
	Nonzeros int `json:"nonzeros"`
	// M is the number of inequalities in the form that the method worked on.
	M int `json:"m,omitempty"`
	// L is the input length in bits; see [InputLength].
	L int64 `json:"L"`

	// Guarantee is 16m(m+2)²·ln(F_start/F_end).
	Guarantee float64 `json:"guarantee,omitempty"`
	Audit     *Audit  `json:"audit,omitempty"`
	// ProjectedIterations is an estimate, not a measurement: the total that a
	// solve which stopped at a limit would need at its measured rate.
	ProjectedIterations float64 `json:"projected_iterations,omitempty"`

	// The relative errors that [lp.Verify] measured.
	PrimalResidual *float64 `json:"primal_residual,omitempty"`
	DualResidual   *float64 `json:"dual_residual,omitempty"`
	Gap            *float64 `json:"gap,omitempty"`
}

// Audit holds the worst values, over the steps of an Iri–Imai solve, of the two
// quantities that Imai's paper bounds.
type Audit struct {
	// WorstReduction is the least ratio of a step's fall in ln F to the
	// guaranteed fall. The paper proves that it is at least 1.
	WorstReduction *float64 `json:"worst_reduction,omitempty"`
	// WorstDecrement is the least ηᵀH⁻¹η. The paper proves that it exceeds ½.
	WorstDecrement *float64 `json:"worst_decrement,omitempty"`
	// Holds is true if every step kept both promises.
	Holds bool `json:"holds"`
}

// Trace is the thinned convergence history of one method on one instance: a
// line of traces.jsonl.
type Trace struct {
	Instance string  `json:"instance"`
	Method   string  `json:"method"`
	Points   []Point `json:"points"`
}

// Point is one iterate of a [Trace].
type Point struct {
	Iteration int `json:"iteration"`
	// Error is the largest of the relative primal residual, dual residual and
	// gap, as the method's own stopping rule saw them.
	Error float64 `json:"error"`
}

// pair names an instance and a method.
type pair struct{ instance, method string }

func (r *Record) pair() pair { return pair{r.Instance, r.Method} }

// finite returns nil for an infinity or a NaN, which JSON cannot hold.
func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

func finiteOrZero(v float64) float64 {
	if finite(v) == nil {
		return 0
	}
	return v
}
