package lp

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// FromStandard returns the problem that gonum's lp.Simplex takes:
//
//	minimise cᵀx  subject to  Ax = b,  x ≥ 0.
//
// A may have any shape and rank, and is nil if there are no rows. The problem
// shares no storage with the arguments, so its bounds or sense can be changed.
func FromStandard(c []float64, a mat.Matrix, b []float64) (*Problem, error) {
	return fromBlocks(c, 0, block{"A", a, "b", b, true})
}

// FromGeneral returns the problem that gonum's lp.Convert takes:
//
//	minimise cᵀx  subject to  Gx ≤ h,  Ax = b,
//
// with x free. G or A is nil if it has no rows. The rows of G come first. No
// variable is split and no slack is added, so a solution's X is x itself.
func FromGeneral(c []float64, g mat.Matrix, h []float64, a mat.Matrix, b []float64) (*Problem, error) {
	return fromBlocks(c, math.Inf(-1), block{"G", g, "h", h, false}, block{"A", a, "b", b, true})
}

// block is the rows matrix·x ≤ rhs or matrix·x = rhs, with the caller's names.
type block struct {
	name     string
	matrix   mat.Matrix
	rhsName  string
	rhs      []float64
	equation bool
}

func fromBlocks(c []float64, lower float64, blocks ...block) (*Problem, error) {
	if j := slices.IndexFunc(c, func(v float64) bool { return !isFinite(v) }); j >= 0 {
		return nil, fmt.Errorf("lp: c[%d] is %v", j, c[j])
	}
	p := &Problem{
		Cost:     slices.Clone(c),
		ColLower: slices.Repeat([]float64{lower}, len(c)),
		ColUpper: slices.Repeat([]float64{math.Inf(1)}, len(c)),
	}
	var entries []entry
	for _, b := range blocks {
		found, err := b.entries(len(c))
		if err != nil {
			return nil, fmt.Errorf("lp: %w", err)
		}
		for _, e := range found {
			entries = append(entries, entry{p.Rows() + e.row, e.column, e.value})
		}
		for i, upper := range b.rhs {
			lower := math.Inf(-1)
			if b.equation {
				lower = upper
			}
			if !validBounds(lower, upper) {
				return nil, fmt.Errorf("lp: %s[%d] is %v", b.rhsName, i, upper)
			}
			p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
		}
	}
	p.A = byColumns(entries, len(c))
	return validated(p)
}

// entries returns the nonzeros of a matrix that must have the given columns.
func (b block) entries(columns int) ([]entry, error) {
	rows, cols := dims(b.matrix)
	switch {
	case rows != len(b.rhs):
		return nil, fmt.Errorf("%s has %d rows, but %s has %d elements", b.name, rows, b.rhsName, len(b.rhs))
	case rows == 0:
		return nil, nil
	case cols != columns:
		return nil, fmt.Errorf("%s has %d columns, but c has %d elements", b.name, cols, columns)
	}
	entries := nonzeros(b.matrix)
	for _, e := range entries {
		switch {
		case e.row < 0 || e.row >= rows || e.column < 0 || e.column >= cols:
			return nil, fmt.Errorf("%s is %d×%d, but has an entry at [%d,%d]", b.name, rows, cols, e.row, e.column)
		case !isFinite(e.value):
			return nil, fmt.Errorf("%s[%d,%d] is %v", b.name, e.row, e.column, e.value)
		}
	}
	return entries, nil
}

// dims takes a nil pointer, such as an unset *mat.Dense, for an empty matrix.
func dims(m mat.Matrix) (rows, cols int) {
	if v := reflect.ValueOf(m); m == nil || (v.Kind() == reflect.Pointer && v.IsNil()) {
		return 0, 0
	}
	return m.Dims()
}

// nonzeros does not visit the zeros of a matrix that can list the rest.
func nonzeros(m mat.Matrix) (entries []entry) {
	add := func(i, j int, value float64) {
		if value != 0 {
			entries = append(entries, entry{i, j, value})
		}
	}
	if sparse, ok := m.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
		return entries
	}
	rows, cols := m.Dims()
	for i := range rows {
		for j := range cols {
			add(i, j, m.At(i, j))
		}
	}
	return entries
}
