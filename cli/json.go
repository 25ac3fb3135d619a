package cli

import (
	"encoding/json"
	"io"
	"strconv"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/solution"
)

// writeJSON writes the record with the vectors, as one line.
func writeJSON(w io.Writer, p *lp.Problem, outcome *bench.Outcome) error {
	s := evidence(p, outcome.Solution)
	named := *p
	named.RowNames, named.ColNames = solution.JSONNames(p.RowNames), solution.JSONNames(p.ColNames)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		bench.Record
		X   *namedVector `json:"x,omitempty"`
		Y   *namedVector `json:"y,omitempty"`
		Ray *namedVector `json:"ray,omitempty"`
	}{
		outcome.Record,
		newNamedVector(s.X, named.ColName, s.Status == lp.Optimal && p.Cols() == 0),
		newNamedVector(s.Y, named.RowName, s.Status == lp.Optimal && p.Rows() == 0),
		newNamedVector(s.Ray, named.ColName, false),
	})
}

// namedVector is a JSON object whose members keep the problem's order.
type namedVector struct {
	values []float64
	name   func(int) string
}

func newNamedVector(values []float64, name func(int) string, evenIfEmpty bool) *namedVector {
	if len(values) == 0 && !evenIfEmpty {
		return nil
	}
	return &namedVector{values, name}
}

func (v *namedVector) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for k, value := range v.values {
		if !isFinite(value) {
			continue
		}
		key, err := json.Marshal(v.name(k))
		if err != nil {
			return nil, err
		}
		if len(out) > 1 {
			out = append(out, ',')
		}
		out = append(append(out, key...), ':')
		out = strconv.AppendFloat(out, value+0, 'g', -1, 64) // Adding 0 turns −0 into 0.
	}
	return append(out, '}'), nil
}
