package lp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Builder makes a [Problem] from names and coefficients. The zero value is an
// empty minimisation. Rows, columns and coefficients may be added in any order,
// and [Builder.Problem] reports any mistake among them.
type Builder struct {
	Name     string
	Sense    Sense
	Constant float64

	rows, columns []declaration
	coefficients  []coefficient
}

type declaration struct {
	name               string
	cost, lower, upper float64
}

type coefficient struct {
	row, column string
	value       float64
}

// AddColumn adds a variable with lower ≤ x ≤ upper. A missing bound is an
// infinity from [math.Inf].
func (b *Builder) AddColumn(name string, cost, lower, upper float64) {
	b.columns = append(b.columns, declaration{name, cost, lower, upper})
}

// AddRow adds the constraint lower ≤ Σ coefficient × column ≤ upper. The
// coefficients are keyed by column name, and may be nil.
func (b *Builder) AddRow(name string, lower, upper float64, coefficients map[string]float64) {
	b.rows = append(b.rows, declaration{name: name, lower: lower, upper: upper})
	for _, column := range slices.Sorted(maps.Keys(coefficients)) {
		b.AddCoefficient(name, column, coefficients[column])
	}
}

// AddCoefficient gives a column a coefficient in a row where it has none yet.
func (b *Builder) AddCoefficient(row, column string, value float64) {
	b.coefficients = append(b.coefficients, coefficient{row, column, value})
}

// Problem returns what has been built, with rows and columns in the order in
// which they were added. It refuses an empty, repeated or unknown name, and all
// that [Problem.Validate] does. The builder can be extended and used again.
func (b *Builder) Problem() (*Problem, error) {
	rowIndex, rowErr := indexNames("row", b.rows)
	columnIndex, columnErr := indexNames("column", b.columns)
	if err := cmp.Or(columnErr, rowErr); err != nil {
		return nil, err
	}
	entries := make([]entry, len(b.coefficients))
	for k, c := range b.coefficients {
		i, hasRow := rowIndex[c.row]
		j, hasColumn := columnIndex[c.column]
		switch {
		case !hasRow:
			return nil, fmt.Errorf("lp: column %q uses row %q, which was never added", c.column, c.row)
		case !hasColumn:
			return nil, fmt.Errorf("lp: row %q uses column %q, which was never added", c.row, c.column)
		}
		entries[k] = entry{i, j, c.value}
	}
	p := &Problem{Name: b.Name, Sense: b.Sense, Constant: b.Constant, A: byColumns(entries, len(b.columns))}
	for _, row := range b.rows {
		p.RowNames = append(p.RowNames, row.name)
		p.RowLower, p.RowUpper = append(p.RowLower, row.lower), append(p.RowUpper, row.upper)
	}
	for _, column := range b.columns {
		p.ColNames, p.Cost = append(p.ColNames, column.name), append(p.Cost, column.cost)
		p.ColLower, p.ColUpper = append(p.ColLower, column.lower), append(p.ColUpper, column.upper)
	}
	return validated(p)
}

func indexNames(kind string, list []declaration) (map[string]int, error) {
	index := make(map[string]int, len(list))
	for k, d := range list {
		if d.name == "" {
			return nil, fmt.Errorf("lp: %s %d of %d has no name", kind, k+1, len(list))
		}
		if _, seen := index[d.name]; seen {
			return nil, fmt.Errorf("lp: two %ss are named %q", kind, d.name)
		}
		index[d.name] = k
	}
	return index, nil
}

type entry struct {
	row, column int
	value       float64
}

// byColumns gathers entries into a matrix, keeping their order in each column.
func byColumns(entries []entry, columns int) Matrix {
	a := Matrix{Start: make([]int, columns+1), Index: make([]int, len(entries)), Value: make([]float64, len(entries))}
	for _, e := range entries {
		a.Start[e.column+1]++
	}
	for j := range columns {
		a.Start[j+1] += a.Start[j]
	}
	next := slices.Clone(a.Start)
	for _, e := range entries {
		a.Index[next[e.column]], a.Value[next[e.column]] = e.row, e.value
		next[e.column]++
	}
	return a
}

func validated(p *Problem) (*Problem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return p, nil
}
