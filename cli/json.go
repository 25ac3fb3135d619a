package cli

import (
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/lp"
)

// writeJSON writes the record with the vectors, as one line.
func writeJSON(w io.Writer, p *lp.Problem, outcome *bench.Outcome) error {
	s := evidence(p, outcome.Solution)
	p = withJSONNames(p)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		bench.Record
		X   *namedVector `json:"x,omitempty"`
		Y   *namedVector `json:"y,omitempty"`
		Ray *namedVector `json:"ray,omitempty"`
	}{
		outcome.Record,
		newNamedVector(s.X, p.ColName, s.Status == lp.Optimal && p.Cols() == 0),
		newNamedVector(s.Y, p.RowName, s.Status == lp.Optimal && p.Rows() == 0),
		newNamedVector(s.Ray, p.ColName, false),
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

// withJSONNames returns p with names that JSON, which has only UTF-8, keeps apart.
func withJSONNames(p *lp.Problem) *lp.Problem {
	renamed := *p
	renamed.RowNames, renamed.ColNames = jsonNames(p.RowNames), jsonNames(p.ColNames)
	return &renamed
}

// jsonNames reads a name that is not UTF-8 as Latin-1, and adds #2, #3, … if
// another already has the result.
func jsonNames(names []string) []string {
	if !slices.ContainsFunc(names, func(name string) bool { return !utf8.ValidString(name) }) {
		return names
	}
	taken := map[string]bool{}
	for _, name := range names {
		taken[name] = true
	}
	names = slices.Clone(names)
	for k, name := range names {
		if utf8.ValidString(name) {
			continue
		}
		var decoded strings.Builder
		for _, b := range []byte(name) {
			decoded.WriteRune(rune(b))
		}
		names[k] = decoded.String()
		for n := 2; taken[names[k]]; n++ {
			names[k] = decoded.String() + "#" + strconv.Itoa(n)
		}
		taken[names[k]] = true
	}
	return names
}
