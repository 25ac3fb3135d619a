package portable

import (
	"bytes"
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/instances/internal/draft"
	"github.com/ipmbench/ipmbench/instances/internal/names"
	"github.com/ipmbench/ipmbench/lp"
)

// The comments that Rewrite leaves. Those that end in a space take a name.
const (
	notePrefix      = "ipmbench: "
	negatedNote     = notePrefix + "this is a maximisation, written with its objective negated"
	placeholderNote = notePrefix + "the only row is a placeholder"
	constantNote    = notePrefix + "the objective constant is the cost of column "
	upperNote       = notePrefix + "a column's upper bound is row "
	slackNote       = notePrefix + "a row's bounds are those of column "
)

// Notes gathers the comments that Rewrite left in a file.
type Notes struct {
	negated, placeholder bool
	extras, uppers       names.Table
}

// Add takes note of a comment, given without its leading mark. It returns how
// many columns or rows the notes name.
func (n *Notes) Add(comment []byte) int {
	switch comment = bytes.TrimSpace(comment); string(comment) {
	case negatedNote:
		n.negated = true
	case placeholderNote:
		n.placeholder = true
	}
	for _, note := range []string{constantNote, slackNote} {
		if name, ok := bytes.CutPrefix(comment, []byte(note)); ok {
			n.extras.Add(name)
		}
	}
	if name, ok := bytes.CutPrefix(comment, []byte(upperNote)); ok {
		n.uppers.Add(name)
	}
	return max(n.extras.Len(), n.uppers.Len())
}

// Restore undoes what the notes describe. A part that no longer has the shape
// that Rewrite gave it, because the file was edited, stays as the file has it.
func (n *Notes) Restore(p *lp.Problem) {
	if n.negated && p.Sense == lp.Minimize {
		negate(p)
	}
	if n.uppers.Len() > 0 {
		n.absorbUppers(p)
	}
	if n.extras.Len() > 0 {
		n.absorbExtras(p)
	}
	if n.placeholder && p.Rows() == 1 && len(p.A.Value) == 0 && p.RowLower[0] == 0 && p.RowUpper[0] == 0 {
		p.RowNames, p.RowLower, p.RowUpper = nil, nil, nil
	}
}

// absorbUppers removes the extra rows, which Rewrite puts last.
func (n *Notes) absorbUppers(p *lp.Problem) {
	const empty, other = -1, -2
	alone := slices.Repeat([]int{empty}, p.Rows()) // j, where the row is 1·xⱼ
	for j := range p.Cols() {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			if alone[i] == empty && values[k] == 1 {
				alone[i] = j
			} else {
				alone[i] = other
			}
		}
	}
	for i := p.Rows() - 1; i >= 0; i-- {
		j := alone[i]
		if _, extra := n.uppers.Find([]byte(p.RowNames[i])); !extra || j < 0 || !math.IsInf(p.RowLower[i], -1) {
			break
		}
		p.ColUpper[j] = min(p.ColUpper[j], p.RowUpper[i])
		p.RowNames, p.RowLower, p.RowUpper = p.RowNames[:i], p.RowLower[:i], p.RowUpper[:i]
	}
	for k, i := range p.A.Index {
		if i >= p.Rows() {
			p.A.Value[k] = 0
		}
	}
	draft.DropZeros(&p.A)
}

// absorbExtras removes the extra columns, which Rewrite puts last.
func (n *Notes) absorbExtras(p *lp.Problem) {
	for j := p.Cols() - 1; j >= 0; j-- {
		if _, extra := n.extras.Find([]byte(p.ColNames[j])); !extra || !absorb(p, j) {
			return
		}
		p.Cost, p.ColLower, p.ColUpper, p.ColNames = p.Cost[:j], p.ColLower[:j], p.ColUpper[:j], p.ColNames[:j]
		end := p.A.Start[j]
		p.A = lp.Matrix{Start: p.A.Start[:j+1], Index: p.A.Index[:end], Value: p.A.Value[:end]}
	}
}

// absorb moves column j into the constant or into a row's bounds, if it can.
func absorb(p *lp.Problem, j int) bool {
	rows, values := p.A.Column(j)
	switch {
	case len(rows) == 0 && p.ColLower[j] == 1 && p.ColUpper[j] == 1 && p.Constant == 0:
		p.Constant = p.Cost[j]
		return true
	case len(rows) == 1 && values[0] == -1 && p.Cost[j] == 0 && p.RowLower[rows[0]] == 0 && p.RowUpper[rows[0]] == 0:
		p.RowLower[rows[0]], p.RowUpper[rows[0]] = p.ColLower[j], p.ColUpper[j]
		return true
	}
	return false
}
