package cli

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/internal/printable"
	"github.com/ipmbench/ipmbench/lp"
)

// fields is a list of labelled values, printed one to a line.
type fields struct{ strings.Builder }

// add passes over an empty value, and indents the later lines of a long one.
func (f *fields) add(label, value string) {
	const width = 17
	if value != "" {
		fmt.Fprintf(f, "%-*s%s\n", width, label, strings.ReplaceAll(printable.Lines(value), "\n", "\n"+strings.Repeat(" ", width)))
	}
}

func (f *fields) addNumber(label, format string, v *float64) {
	if v != nil && isFinite(*v) {
		f.add(label, fmt.Sprintf(format, *v))
	}
}

func (f *fields) addMeasures(objective, primal, dual, gap *float64) {
	f.addNumber("objective", "%.12g", objective)
	f.addNumber("primal residual", "%.1e", primal)
	f.addNumber("dual residual", "%.1e", dual)
	f.addNumber("gap", "%.1e", gap)
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func describeSize(p *lp.Problem) string {
	return fmt.Sprintf("%v, %s, %s, %s", p.Sense, count(p.Rows(), "row"), count(p.Cols(), "column"), count(p.Nonzeros(), "nonzero"))
}

func count(n int, noun string) string { return english.Plural(n, noun, noun+"s") }

func printRecord(w io.Writer, p *lp.Problem, r *bench.Record) error {
	var f fields
	f.add("instance", r.Instance+" ("+describeSize(p)+")")
	f.add("method", r.Method)
	f.add("status", describeStatus(r.Status, r.Verified))
	f.add("detail", r.Detail)
	f.addMeasures(r.Objective, r.PrimalResidual, r.DualResidual, r.Gap)
	if r.Iterations != nil {
		f.add("iterations", strconv.Itoa(*r.Iterations))
	}
	f.add("projection", describeProjection(r))
	if r.Guarantee > 0 {
		f.add("guarantee", fmt.Sprintf("Imai's theorem allows %.3g Iri–Imai iterations for this progress (m = %d)", r.Guarantee, r.M))
	}
	f.add("audit", describeAudit(r.Audit))
	f.add("time", formatSeconds(r.Seconds))
	if r.PeakMemory > 0 {
		f.add("peak memory", humanize.IBytes(uint64(r.PeakMemory)))
	}
	_, err := io.WriteString(w, f.String())
	return err
}

func describeProjection(r *bench.Record) string {
	if !(r.ProjectedIterations > 0) {
		return ""
	}
	text := fmt.Sprintf("about %.2g iterations in all", r.ProjectedIterations)
	if r.Iterations != nil && *r.Iterations > 0 {
		text += ", or " + roughTime(r.ProjectedIterations*r.Seconds/float64(*r.Iterations)) + ","
	}
	return text + " at the measured rate (an estimate, not a measurement)"
}

// roughTime gives two digits in the largest unit of which there are at least two.
func roughTime(seconds float64) string {
	name, length := "s", 1.0
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"minutes", 60}, {"hours", 3600}, {"days", 86400}, {"years", 365.25 * 86400}} {
		if seconds >= 2*unit.seconds {
			name, length = unit.name, unit.seconds
		}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(seconds/length, 'g', 2, 64), 64) // What was formatted parses.
	return fmt.Sprint(rounded, " ", name)
}

func describeAudit(a *bench.Audit) string {
	if a == nil || a.WorstReduction == nil || a.WorstDecrement == nil {
		return ""
	}
	verdict := "holds"
	if !a.Holds {
		verdict = "BROKEN"
	}
	return fmt.Sprintf("%s: worst step %.3g × the guaranteed fall in ln F, least ηᵀH⁻¹η %.4g", verdict, *a.WorstReduction, *a.WorstDecrement)
}
