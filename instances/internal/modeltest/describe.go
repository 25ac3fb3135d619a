// Package modeltest holds what the tests of the readers and writers share.
package modeltest

import (
	"fmt"
	"math"
	"strings"

	"github.com/ipmbench/ipmbench/lp"
)

// Describe returns all of p but its name, exactly and on one line, as in
//
//	max 3 x + 0 y + 1.5; cap: 1 x + -2 y in [-Inf, 4]; y in [1, 2]
//
// The objective lists every column, and bounds of [0, +Inf] are left out.
func Describe(p *lp.Problem) string {
	var objective, bounds []string
	rows := make([][]string, p.Rows())
	for j, cost := range p.Cost {
		objective = append(objective, fmt.Sprint(cost+0, " ", p.ColName(j)))
		indices, values := p.A.Column(j)
		for k, i := range indices {
			if values[k] != 0 {
				rows[i] = append(rows[i], fmt.Sprint(values[k], " ", p.ColName(j)))
			}
		}
		if p.ColLower[j] != 0 || !math.IsInf(p.ColUpper[j], 1) {
			bounds = append(bounds, within(p.ColName(j), p.ColLower[j], p.ColUpper[j]))
		}
	}
	if p.Constant != 0 {
		objective = append(objective, fmt.Sprint(p.Constant))
	}
	parts := []string{p.Sense.String() + " " + strings.Join(objective, " + ")}
	for i, terms := range rows {
		parts = append(parts, within(p.RowName(i)+": "+strings.Join(terms, " + "), p.RowLower[i], p.RowUpper[i]))
	}
	return strings.Join(append(parts, bounds...), "; ")
}

// within adds 0 to each bound, which takes the sign off a negative zero.
func within(what string, lower, upper float64) string {
	return fmt.Sprintf("%s in [%v, %v]", what, lower+0, upper+0)
}

// DescribeUnnamed is [Describe] with the rows and columns numbered, not named.
func DescribeUnnamed(p *lp.Problem) string {
	unnamed := *p
	unnamed.RowNames, unnamed.ColNames = nil, nil
	return Describe(&unnamed)
}
