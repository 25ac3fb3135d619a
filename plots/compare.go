package plots

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// The defaults of [CompareOptions].
const (
	defaultThreshold = 0.10
	// untestedThreshold allows for the noise in times that were not repeated
	// often enough for a test of significance, which takes testable repetitions.
	untestedThreshold = 0.50
	testable          = 4
	defaultMinTime    = 10 * time.Millisecond
)

// CompareOptions say what counts as a change. The zero value is a good default.
type CompareOptions struct {
	// Threshold is the relative rise in time or iterations that is tolerated:
	// 0.2 is 20%. Zero means 10%, but 50% for a time with fewer than four
	// repetitions in either run.
	Threshold float64
	// MinTime is the absolute rise in time that is tolerated. Zero means 10 ms.
	MinTime time.Duration
	// IgnoreTime compares only answers and iterations, which suits shared machines.
	IgnoreTime bool
}

// ChangeKind says what changed between two runs.
type ChangeKind string

// The kinds of regression, then of improvement.
const (
	Missing        ChangeKind = "no record"
	NoLongerSolved ChangeKind = "no longer solved"
	AnswerChanged  ChangeKind = "answer changed"
	MoreIterations ChangeKind = "more iterations"
	Slower         ChangeKind = "slower"

	NewlySolved     ChangeKind = "newly solved"
	FewerIterations ChangeKind = "fewer iterations"
	Faster          ChangeKind = "faster"
)

// Change is one difference between two runs.
type Change struct {
	// Instance is empty for a change in a method's geometric mean time.
	Instance, Method string
	Kind             ChangeKind
	// Detail gives the values before and after, for a reader.
	Detail string
}

// Comparison is the difference between two runs.
type Comparison struct {
	Regressions, Improvements []Change
	// Notes are sentences on what was not compared, or not like with like.
	Notes []string

	methods [][]string
	pairs   int
	rules   string
}

// Regressed reports whether anything got worse, which should fail a CI job.
func (c *Comparison) Regressed() bool { return len(c.Regressions) > 0 }

// Compare finds what changed from one run to another, pair by pair and for each
// method as a whole. It fails if they have no instance and method in common.
func Compare(before, after *bench.Results, opts CompareOptions) (*Comparison, error) {
	if !(opts.Threshold >= 0) || math.IsInf(opts.Threshold, 1) {
		return nil, fmt.Errorf("the threshold %v is not a positive number", opts.Threshold)
	}
	if opts.MinTime < 0 {
		return nil, fmt.Errorf("the least time %v is negative", opts.MinTime)
	}
	c := comparer{
		Comparison: &Comparison{rules: opts.rules()},
		opts:       opts,
		before:     analysis.New(before, DefaultShift.Seconds()),
		after:      analysis.New(after, DefaultShift.Seconds()),
	}
	c.matchInstances()
	for _, m := range c.before.Methods {
		c.compareMethod(m)
	}
	if c.pairs == 0 {
		return nil, errors.New("the two runs have no instance and method in common")
	}
	c.noteConditions()
	return c.Comparison, nil
}

// timeThreshold returns the tolerated rise, for times that can be tested or not.
func (o CompareOptions) timeThreshold(tested bool) float64 {
	if tested {
		return cmp.Or(o.Threshold, defaultThreshold)
	}
	return cmp.Or(o.Threshold, untestedThreshold)
}

func (o CompareOptions) minTime() float64 { return cmp.Or(o.MinTime, defaultMinTime).Seconds() }

func (o CompareOptions) rules() string {
	percent := func(v float64) string { return words.Number(100*v) + "%" }
	rules := "Iterations count as changed beyond " + percent(cmp.Or(o.Threshold, defaultThreshold)) + " and 1 iteration.\n"
	if o.IgnoreTime {
		return rules + "Times are ignored."
	}
	rules += fmt.Sprintf("Times count as changed beyond %s and %s", percent(o.timeThreshold(true)), words.Seconds(o.minTime()))
	if o.Threshold == 0 {
		rules += fmt.Sprintf(" (%s with fewer than %d repetitions)", percent(untestedThreshold), testable)
	}
	return rules + "."
}

// Write writes the comparison as plain text, with the verdict last.
func (c *Comparison) Write(w io.Writer) error {
	header := []string{"method", "solved before", "solved after", "both times", "time, after ÷ before", "iterations"}
	lines := aligned(append([][]string{header}, c.methods...), 1)
	lines = append(lines, "", "Ratios are geometric means on the instances solved both times (95% interval).", c.rules)
	lines = slices.Concat(lines, changeLines("Improvements", c.Improvements), changeLines("Regressions", c.Regressions), []string{""})
	for _, note := range c.Notes {
		lines = append(lines, "Note: "+note)
	}
	verdict := "No regressions"
	if c.Regressed() {
		verdict = words.Count(len(c.Regressions), "regression")
	}
	_, err := fmt.Fprintf(w, "%s\n%s in %s compared.\n", strings.Join(lines, "\n"), verdict, words.Count(c.pairs, "pair"))
	return err
}

func changeLines(title string, changes []Change) []string {
	if len(changes) == 0 {
		return nil
	}
	rows := make([][]string, len(changes))
	for i, change := range changes {
		rows[i] = []string{words.Name(change.Method), cmp.Or(words.Name(change.Instance), "(overall)"), string(change.Kind), change.Detail}
	}
	lines := []string{"", title + ":"}
	for _, line := range aligned(rows, len(rows[0])) {
		lines = append(lines, "  "+strings.TrimRight(line, " "))
	}
	return lines
}
