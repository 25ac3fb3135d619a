package plots

import (
	"fmt"
	"slices"

	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// table is a summary in plain text, which each format escapes in its own way.
// The first column holds names and the others numbers.
type table struct {
	Title  string
	Header []string
	Rows   [][]string
	Note   string
}

// summaryTables returns the tables that the page, Markdown and LaTeX share.
func summaryTables(s *analysis.Study) []table {
	return slices.DeleteFunc([]table{overallTable(s), commonTable(s), ownTable(s), ratioTable(s)},
		func(t table) bool { return len(t.Rows) == 0 })
}

func chargeNote(s *analysis.Study) string {
	return fmt.Sprintf("The shift is %s, and a failure is charged the limit, %s.", words.Seconds(s.Shift), words.Seconds(s.Limit))
}

func overallTable(s *analysis.Study) table {
	t := table{
		Title:  "Overall",
		Header: []string{"method", "solved and verified", "shifted geometric mean time", "peak memory"},
		Note: fmt.Sprintf("The mean is on %s. %s %s Brackets give 95%% confidence intervals, which treat the instances as a sample.",
			s.CompleteSet(), chargeNote(s), s.Timing()),
	}
	known := s.Accuracy(s.Methods...).Checked > 0
	if known {
		t.Header = append(t.Header, "match known answer")
	}
	for _, m := range s.Methods {
		row := []string{m.Label(), m.Score(), words.WithInterval(m.Charged, words.Seconds), words.Bytes(m.PeakMemory)}
		if a := s.Accuracy(m); known {
			row = append(row, words.OutOf(a.Matched, a.Checked))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func typicalCells(t analysis.Typical) []string {
	return []string{words.WithInterval(t.Iterations, words.Whole), words.WithInterval(t.Time, words.Seconds)}
}

func commonTable(s *analysis.Study) table {
	t := table{
		Title:  "On " + s.CommonSet(),
		Header: []string{"method", "median iterations", "geometric mean time"},
		Note:   "Like with like, but these tend to be the easier instances. The mean has no shift.",
	}
	if commonAddsNothing(s) {
		return t
	}
	for _, m := range s.Methods {
		t.Rows = append(t.Rows, append([]string{m.Label()}, typicalCells(m.Common)...))
	}
	return t
}

// commonAddsNothing reports whether the instances that every method solved are
// none, or are just those that each solved.
func commonAddsNothing(s *analysis.Study) bool { return len(s.Common) == 0 || s.SolvedTheSame() }

func ownTable(s *analysis.Study) table {
	t := table{
		Title:  "On the instances that each method solved",
		Header: []string{"method", "instances", "median iterations", "geometric mean time", "slope in m"},
		Note:   "The mean has no shift. The slope is that of ln(iterations) against ln(m), with m counted in the method's own form.",
	}
	if s.SolvedTheSame() {
		t.Title = "On " + s.CommonSet()
	} else {
		t.Note = "The rows may be on different instances, so compare methods by the ratios. " + t.Note
	}
	for _, m := range s.Methods {
		if m.Solved > 0 {
			t.Rows = append(t.Rows, slices.Concat([]string{m.Label(), words.Whole(m.Solved)}, typicalCells(m.Own), []string{words.Slope(m.Growth)}))
		}
	}
	return t
}

func ratioTable(s *analysis.Study) table {
	t := table{
		Title:  "Head to head",
		Header: []string{"ratio", "both solved", "time", "iterations"},
		Note:   "Ratios of geometric means, with no shift, on the instances that both methods solved. Below 1, the first method needs less.",
	}
	repeated := s.Repetitions() > 1
	if repeated {
		t.Header = []string{"ratio", "both solved", "median time", "fastest time", "iterations"}
		t.Note += " The times take the median, or the fastest, of each pair's repetitions."
	}
	firsts := s.Methods
	if len(firsts) > 12 {
		firsts = firsts[:1]
		t.Note += " With so many methods, only the first is compared with the others."
	}
	for i, a := range firsts {
		for _, b := range s.Methods[i+1:] {
			times := s.Ratio(a, b, analysis.MedianTime)
			cell := func(r analysis.Ratio) string {
				text := words.WithInterval(r.Estimate, words.Number)
				if r.N > 0 && r.N != times.N {
					text += " on " + words.Whole(r.N)
				}
				return text
			}
			row := []string{a.Label() + " ÷ " + b.Label(), words.Whole(times.N), cell(times)}
			if repeated {
				row = append(row, cell(s.Ratio(a, b, analysis.FastestTime)))
			}
			t.Rows = append(t.Rows, append(row, cell(s.Ratio(a, b, analysis.IterationCount))))
		}
	}
	return t
}

// failureLines counts each method's failures by cause.
func failureLines(s *analysis.Study) (lines []string) {
	for _, m := range s.Methods {
		if failures := m.Failures(); failures != "" {
			lines = append(lines, "Not solved by "+m.Label()+": "+failures+".")
		}
	}
	return lines
}
