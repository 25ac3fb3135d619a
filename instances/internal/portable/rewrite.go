// Package portable restates the parts of a problem that solvers read in
// different ways, or not at all, with means on which they all agree:
//
//   - a constant is the cost of an extra column that is fixed at 1;
//   - a row with awkward bounds is an equation aᵀx − s = 0, and the extra
//     column s has those bounds;
//   - if the bounds of a column cross, the upper one is an extra row;
//   - where the format has no agreed sense, max cᵀx is min −cᵀx.
//
// Comments in the file record these steps, so that our readers can undo them.
// Neither direction changes the set of optimal points.
package portable

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/instances/internal/names"
	"github.com/ipmbench/ipmbench/instances/internal/number"
	"github.com/ipmbench/ipmbench/lp"
)

// maxName leaves room for a suffix within the 100 bytes that Clp allows.
const maxName = 88

// Format says what a file format can state.
type Format struct {
	CanMaximize bool
	NeedsRow    bool // some reader refuses a file without constraints or columns
	CanBound    func(lower, upper float64) bool
	IsNameByte  func(c byte) bool
	NeedsPrefix func(name string) bool // a name of legal bytes is still not allowed
}

// Model is a problem that a Format can state, with legal and distinct names.
type Model struct {
	lp.Problem
	Objective string   // name of the objective row
	Comments  []string // for the head of the file
}

// Rewrite restates p, which it leaves unchanged, for a format.
func Rewrite(p *lp.Problem, f Format) (*Model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := checkMagnitudes("row", p.RowName, p.RowLower, p.RowUpper); err != nil {
		return nil, err
	}
	if err := checkMagnitudes("column", p.ColName, p.ColLower, p.ColUpper); err != nil {
		return nil, err
	}
	w := rewriter{Model: Model{Problem: *p}}
	w.detach()
	w.Name = title(p.Name)
	w.RowNames = w.rows.ClaimAll(listNames(p.Rows(), p.RowName), f.repair)
	w.ColNames = w.cols.ClaimAll(listNames(p.Cols(), p.ColName), f.repair)
	w.Objective = w.rows.Claim("obj")
	for i := range p.Rows() {
		if !f.CanBound(p.RowLower[i], p.RowUpper[i]) {
			w.addSlack(i)
		}
	}
	w.uncrossColumns()
	if p.Constant != 0 || f.NeedsRow && w.Cols() == 0 {
		w.addConstant()
	}
	if f.NeedsRow && w.Rows() == 0 {
		w.addPlaceholder()
	}
	if p.Sense == lp.Maximize && !f.CanMaximize {
		negate(&w.Problem)
		w.Comments = append(w.Comments, negatedNote)
	}
	return &w.Model, nil
}

func checkMagnitudes(kind string, name func(int) string, sides ...[]float64) error {
	for _, bounds := range sides {
		for i, v := range bounds {
			if number.Bound(v) != v {
				return fmt.Errorf("%s %q has the finite bound %g, but in a file a magnitude of 1e20 or more means infinity", kind, name(i), v)
			}
		}
	}
	return nil
}

type rewriter struct {
	Model
	rows, cols names.Set
}

// detach makes it safe to change the vectors and to append to the matrix.
func (w *rewriter) detach() {
	for _, v := range []*[]float64{&w.Cost, &w.RowLower, &w.RowUpper, &w.ColLower, &w.ColUpper} {
		*v = slices.Clone(*v)
	}
	w.A = lp.Matrix{Start: slices.Clip(w.A.Start), Index: slices.Clip(w.A.Index), Value: slices.Clip(w.A.Value)}
	if len(w.A.Start) == 0 {
		w.A.Start = []int{0}
	}
}

// addColumn closes a column over the entries appended since the last one.
func (w *rewriter) addColumn(name string, cost, lower, upper float64) string {
	name = w.cols.Claim(name)
	w.ColNames, w.Cost = append(w.ColNames, name), append(w.Cost, cost)
	w.ColLower, w.ColUpper = append(w.ColLower, lower), append(w.ColUpper, upper)
	w.A.Start = append(w.A.Start, len(w.A.Index))
	return name
}

func (w *rewriter) addSlack(i int) {
	w.A.Index, w.A.Value = append(w.A.Index, i), append(w.A.Value, -1)
	name := w.addColumn("Rg"+strconv.Itoa(i+1), 0, w.RowLower[i], w.RowUpper[i])
	w.RowLower[i], w.RowUpper[i] = 0, 0
	w.Comments = append(w.Comments, slackNote+name)
}

// uncrossColumns lets solvers that refuse crossed bounds find them infeasible.
func (w *rewriter) uncrossColumns() {
	if slices.EqualFunc(w.ColLower, w.ColUpper, func(lower, upper float64) bool { return lower <= upper }) {
		return
	}
	a := lp.Matrix{Start: []int{0}}
	for j := range w.Cost {
		rows, values := w.A.Column(j)
		a.Index, a.Value = append(a.Index, rows...), append(a.Value, values...)
		if w.ColLower[j] > w.ColUpper[j] {
			a.Index, a.Value = append(a.Index, w.Rows()), append(a.Value, 1)
			name := w.addRow("Ub"+strconv.Itoa(j+1), math.Inf(-1), w.ColUpper[j])
			w.ColUpper[j] = math.Inf(1)
			w.Comments = append(w.Comments, upperNote+name)
		}
		a.Start = append(a.Start, len(a.Index))
	}
	w.A = a
}

func (w *rewriter) addRow(name string, lower, upper float64) string {
	name = w.rows.Claim(name)
	w.RowNames, w.RowLower, w.RowUpper = append(w.RowNames, name), append(w.RowLower, lower), append(w.RowUpper, upper)
	return name
}

func (w *rewriter) addConstant() {
	name := w.addColumn("Constant", w.Constant, 1, 1)
	w.Constant = 0
	w.Comments = append(w.Comments, constantNote+name)
}

// addPlaceholder adds the row 0 = 0.
func (w *rewriter) addPlaceholder() {
	w.addRow("nothing", 0, 0)
	w.Comments = append(w.Comments, placeholderNote)
}

// negate turns max f into min −f, and back.
func negate(p *lp.Problem) {
	p.Sense = lp.Minimize + lp.Maximize - p.Sense
	p.Constant = 0 - p.Constant
	for j, c := range p.Cost {
		p.Cost[j] = 0 - c // unlike −c, never a negative zero
	}
}

func listNames(count int, name func(int) string) []string {
	list := make([]string, count)
	for i := range list {
		list[i] = name(i)
	}
	return list
}

// repair returns a legal name that resembles name.
func (f Format) repair(name string) string {
	legal := []byte(name[:min(len(name), maxName)])
	for i, c := range legal {
		if !f.IsNameByte(c) {
			legal[i] = '_'
		}
	}
	if string(legal) != name {
		name = string(legal)
	}
	if name == "" || f.NeedsPrefix(name) {
		return "_" + name
	}
	return name
}

// title returns a problem's name as one word of printable ASCII.
func title(name string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r >= math.MaxInt8 || r == '$' {
			return '_'
		}
		return r
	}, name[:min(len(name), maxName)])
}
