package plots

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// listing is a table on the page that can be sorted and filtered.
type listing struct {
	ID, Note string
	// Flag is the label of a box that keeps only the flagged rows, if there are any.
	Flag    string
	Columns []column
	Rows    []row
}

type column struct {
	// Over is a first line above the name.
	Over, Name string
	Numeric    bool
}

type row struct {
	Cells   []cell
	Flagged bool
}

type cell struct {
	Text, Class string
	// Key is the value to sort by in a numeric column. A cell without one goes last.
	Key string
	// Small follows the text in small type, and More is folded away under it.
	Small, More string
}

// pageLength is the number of rows shown at first. A browser lays out a table
// of a few hundred rows at once, and one of 100,000 in minutes.
const pageLength = 500

// Shown returns the rows that are displayed at first.
func (l listing) Shown() []row { return l.Rows[:min(len(l.Rows), pageLength)] }

// Held returns the rows that the script displays on demand.
func (l listing) Held() []row { return l.Rows[len(l.Shown()):] }

func textCell(s string) cell {
	return cell{Text: words.Shorten(words.Printable(s), 300), Class: "text"}
}

func numberCell(v float64, format func(float64) string) cell {
	if math.IsNaN(v) {
		return cell{Text: words.None}
	}
	return cell{Text: format(v), Key: strconv.FormatFloat(v, 'g', 9, 64)}
}

func countCell(n int) cell { return numberCell(float64(n), words.Whole) }

func instanceListing(s *analysis.Study) listing {
	l := listing{
		ID:   "instance-table",
		Note: "The answer is the known one, or else the first that was found and verified. The best time in a row is bold. " + s.Timing(),
		Columns: []column{
			{Name: "instance"}, {Name: "rows", Numeric: true}, {Name: "columns", Numeric: true},
			{Name: "nonzeros", Numeric: true}, {Name: "answer", Numeric: true},
		},
	}
	if s.Repetitions() > 1 {
		l.Note += " With six or more, ± gives the 95% confidence interval of the median."
	}
	for _, m := range s.Methods {
		l.Columns = append(l.Columns, column{m.Label(), "time", true}, column{m.Label(), "iterations", true})
	}
	for _, in := range s.Instances {
		r := row{
			Cells:   []cell{textCell(in.Name), countCell(in.Rows), countCell(in.Cols), countCell(in.Nonzeros), answerCell(in)},
			Flagged: !in.SolvedByAll() || len(in.Disputes) > 0,
		}
		if r.Flagged {
			l.Flag = "only failures and disagreements"
		}
		best := math.Inf(1)
		for _, o := range in.Outcomes {
			if o.IsSolved() {
				best = min(best, o.Time.Value)
			}
		}
		for _, o := range in.Outcomes {
			r.Cells = append(r.Cells, outcomeCells(o, best)...)
		}
		l.Rows = append(l.Rows, r)
	}
	return l
}

// answerCell gives the known answer or, without one, the first verified answer.
func answerCell(in *analysis.Instance) cell {
	if len(in.Disputes) > 0 {
		return cell{Text: "answers disagree", Class: "bad", More: strings.Join(in.Disputes, "; ")}
	}
	answer, known := in.Known()
	var c cell
	if !known {
		i := slices.IndexFunc(in.Outcomes, (*analysis.Outcome).IsSolved)
		if i < 0 {
			return cell{Text: words.None}
		}
		answer, c.Small = analysis.AnswerOf(in.Outcomes[i].Record), "found"
	}
	c.Text, c.Key = answer.String(), unlessNil(answer.Objective)
	return c
}

func outcomeCells(o *analysis.Outcome, best float64) []cell {
	switch {
	case o == nil:
		return []cell{{Text: "not run"}, {Text: words.None}}
	case !o.Solved:
		return []cell{{Text: words.Name(o.Cause()), Class: "bad"}, {Text: words.None}}
	}
	time := numberCell(o.Time.Value, words.Seconds)
	if t := o.Time; t.HasInterval() && t.Value > 0 {
		time.Small = fmt.Sprintf("±%.0f%%", 100*max(t.Hi-t.Value, t.Value-t.Lo)/t.Value)
	}
	if o.Time.Value == best {
		time.Class = "best"
	}
	return []cell{time, numberCell(o.Iterations, words.Whole)}
}

func failureListing(s *analysis.Study) listing {
	l := listing{ID: "failure-table", Columns: []column{
		{Name: "instance"}, {Name: "method"}, {Name: "status"},
		{Name: "stopped after", Numeric: true}, {Name: "iterations", Numeric: true}, {Name: "cause"},
	}}
	for _, in := range s.Instances {
		for _, o := range in.Outcomes {
			if o != nil && !o.Solved {
				l.Rows = append(l.Rows, row{Cells: []cell{
					textCell(in.Name), textCell(o.Record.Method), textCell(o.Cause()),
					numberCell(o.Record.Seconds, words.Seconds), numberCell(o.Iterations, words.Whole), causeCell(o),
				}})
			}
		}
	}
	return l
}

// causes explains the statuses, for a record that does not explain itself.
var causes = map[string]string{
	"time-limit":        "the time limit was reached",
	"iteration-limit":   "the iteration limit was reached",
	"memory-limit":      "the memory limit was reached",
	"stalled":           "the method stopped making progress",
	"unsupported":       "the method cannot take this problem",
	analysis.Unverified: "the evidence did not pass verification",
}

func causeCell(o *analysis.Outcome) cell {
	r := o.Record
	lines := strings.Split(words.Shorten(strings.TrimSpace(r.Detail), 4000), "\n")
	for i, line := range lines {
		lines[i] = words.Printable(strings.ReplaceAll(strings.TrimSuffix(line, "\r"), "\t", "    "))
	}
	text := cmp.Or(lines[0], causes[o.Cause()], "no cause was recorded")
	if r.Status.IsClaim() {
		text = fmt.Sprintf("claimed %s; %s", r.Status, text)
	}
	if o.Failures < len(o.Times) {
		text += " (in " + words.OutOf(o.Failures, len(o.Times)) + " repetitions)"
	}
	if r.ProjectedIterations > 0 {
		text += " (projected, not measured: " + words.Number(r.ProjectedIterations) + " iterations in all)"
	}
	return cell{Text: text, Class: "text prose", More: strings.Join(lines[1:], "\n")}
}

func sourceListing(r *bench.Results) listing {
	l := listing{ID: "source-table", Columns: []column{{Name: "instance"}, {Name: "source"}, {Name: "SHA-256"}, {Name: "remarks"}}}
	for _, name := range slices.Sorted(maps.Keys(r.Instances)) {
		info := r.Instances[name]
		remarks := slices.Clone(info.Warnings)
		if info.Error != "" {
			remarks = append(remarks, "could not be read: "+info.Error)
		}
		if info.Reference != nil {
			remarks = append(remarks, "answer known from the "+info.Reference.Source)
		}
		sum := textCell(info.SHA256)
		sum.Class = "text sum"
		l.Rows = append(l.Rows, row{Cells: []cell{
			textCell(name), textCell(info.Source), sum,
			{Text: words.Shorten(words.Printable(strings.Join(remarks, "; ")), 2000), Class: "text prose"},
		}})
	}
	return l
}
