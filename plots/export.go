package plots

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

var csvHeader = []string{
	"instance", "method", "repetition", "status", "verified", "objective", "reference",
	"iterations", "factorizations", "seconds", "peak_memory", "rows", "cols", "nonzeros",
	"m", "L", "guarantee", "primal_residual", "dual_residual", "gap", "detail",
}

// writeCSV writes a row for each record. A number that is not known is empty.
func writeCSV(w io.Writer, results *bench.Results) error {
	out := csv.NewWriter(w)
	if err := out.Write(csvHeader); err != nil {
		return err
	}
	for i := range results.Records {
		r := &results.Records[i]
		var reference *float64
		if known := results.Instances[r.Instance].Reference; known != nil {
			reference = known.Objective
		}
		if err := out.Write([]string{
			words.CSV(r.Instance), words.CSV(r.Method), unlessZero(r.Repetition), words.CSV(string(r.Status)),
			strconv.FormatBool(r.Verified), unlessNil(r.Objective), unlessNil(reference),
			unlessNil(r.Iterations), unlessZero(r.Factorizations), fmt.Sprint(r.Seconds), unlessZero(r.PeakMemory),
			strconv.Itoa(r.Rows), strconv.Itoa(r.Cols), strconv.Itoa(r.Nonzeros),
			unlessZero(r.M), unlessZero(r.L), unlessZero(r.Guarantee),
			unlessNil(r.PrimalResidual), unlessNil(r.DualResidual), unlessNil(r.Gap), words.CSV(r.Detail),
		}); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func unlessNil[N int | float64](n *N) string {
	if n == nil {
		return ""
	}
	return fmt.Sprint(*n)
}

func unlessZero[N int | int64 | float64](n N) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(n)
}

func joinEscaped(cells []string, escape func(string) string, separator string) string {
	escaped := make([]string, len(cells))
	for i, cell := range cells {
		escaped[i] = escape(cell)
	}
	return strings.Join(escaped, separator)
}

func writeMarkdown(w io.Writer, s *analysis.Study, tables []table) error {
	var b strings.Builder
	b.WriteString("# Benchmark summary\n\n")
	for _, f := range s.Findings() {
		fmt.Fprintf(&b, "- **%s.** %s\n", f.Topic, words.Markdown(f.Text))
	}
	list := func(title string, items []string) {
		if len(items) > 0 {
			fmt.Fprintf(&b, "\n## %s\n\n- %s\n", title, joinEscaped(items, words.Markdown, "\n- "))
		}
	}
	list("Warnings", s.Caveats())
	for _, t := range tables {
		fmt.Fprintf(&b, "\n## %s\n\n| %s |\n|:--|%s\n", t.Title, strings.Join(t.Header, " | "), strings.Repeat("--:|", len(t.Header)-1))
		for _, row := range t.Rows {
			fmt.Fprintf(&b, "| %s |\n", joinEscaped(row, words.Markdown, " | "))
		}
		fmt.Fprintf(&b, "\n%s\n", t.Note)
	}
	list("Failures", failureLines(s))
	_, err := io.WriteString(w, b.String())
	return err
}

// latexTable centres its tabular in a box, so that a wide one overhangs both margins.
const latexTable = `
\begin{table}[htbp]
\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.15}
\caption{%s}\smallskip
\makebox[\linewidth]{\begin{tabular}{l%s}
\hline
%s\hline
%s\hline
\end{tabular}}\par\smallskip\raggedright
%s
\end{table}
`

// writeLaTeX writes table floats for \input. They need no package. The first
// carries the failures and the warnings, so that they reach the paper too.
func writeLaTeX(w io.Writer, s *analysis.Study, tables []table) error {
	var b strings.Builder
	b.WriteString("% The summary of an ipmbench run. Include it with \\input{summary}.\n")
	notes := slices.Concat(failureLines(s), s.Caveats())
	for _, t := range tables {
		fmt.Fprintf(&b, latexTable, words.LaTeX(t.Title), strings.Repeat("r", len(t.Header)-1),
			latexRows(twoLines(t.Header)), latexRows(t.Rows), joinEscaped(append([]string{t.Note}, notes...), words.LaTeX, "\n"))
		notes = nil
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func latexRows(rows [][]string) (text string) {
	for _, cells := range rows {
		text += joinEscaped(cells, words.LaTeX, " & ") + " \\\\\n"
	}
	return text
}

// twoLines moves the first half of each heading's words to a row above.
func twoLines(header []string) [][]string {
	rows := make([][]string, 2)
	for _, heading := range header {
		parts := strings.Fields(heading)
		half := len(parts) / 2
		rows[0], rows[1] = append(rows[0], strings.Join(parts[:half], " ")), append(rows[1], strings.Join(parts[half:], " "))
	}
	return rows
}
