package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// Finding is a conclusion in a sentence or two.
type Finding struct{ Topic, Text string }

// Findings returns what the results show.
func (s *Study) Findings() []Finding {
	if len(s.Instances) == 0 {
		return []Finding{{"Solved", "There are no records to report."}}
	}
	return slices.DeleteFunc([]Finding{
		{"Solved", s.solvedFinding()},
		{"Time", s.timeFinding()},
		{"Iterations", s.iterationsFinding()},
		{"Growth", s.growthFinding()},
		{"The bound", s.boundFinding()},
		{"Step by step", s.auditFinding()},
		{"Known answers", s.accuracyFinding()},
	}, func(f Finding) bool { return f.Text == "" })
}

// ranked returns the methods that have a score, lowest first.
func (s *Study) ranked(score func(*Method) float64) []*Method {
	methods := slices.DeleteFunc(slices.Clone(s.Methods), func(m *Method) bool { return math.IsNaN(score(m)) })
	slices.SortStableFunc(methods, func(a, b *Method) int { return cmp.Compare(score(a), score(b)) })
	return methods
}

func (s *Study) solvedFinding() string {
	methods := s.ranked(func(m *Method) float64 { return -float64(m.Solved) })
	scores := make([]string, len(methods))
	for i, m := range methods {
		scores[i] = m.Label() + " solved " + m.Score()
	}
	text := words.List(scores) + "."
	switch {
	case methods[0].Solved == 0:
		text = "Nothing was solved: no method gave a verified answer on any instance."
	case len(s.Common) == len(s.Instances) && len(methods) > 1:
		text = "Every method solved every instance, with a verified answer."
	}
	if tally := s.Tally(func(o *Outcome) bool { return !o.Solved && o.Cause() == Unverified }); tally != "" {
		text += " Claims that could not be verified count as failures: " + tally + "."
	}
	return text
}

func (s *Study) timeFinding() string {
	methods := s.ranked(func(m *Method) float64 { return m.Charged.Value })
	if !slices.ContainsFunc(methods, func(m *Method) bool { return m.Solved > 0 }) {
		return ""
	}
	text := fmt.Sprintf("On %s, with a shift of %s and each failure charged %s, the shifted geometric mean is %s.",
		s.CompleteSet(), words.Seconds(s.Shift), words.Seconds(s.Limit),
		valued(methods, func(m *Method) string { return words.Seconds(m.Charged.Value) }))
	if len(methods) < 2 {
		return text
	}
	first, second := methods[0], methods[1]
	r := s.Ratio(second, first, MedianTime)
	if r.N == 0 {
		return text
	}
	text += fmt.Sprintf(" On the %s that the first two both solved, %s took %s times as long as %s",
		words.Count(r.N, "instance"), second.Label(), words.Number(r.Value), first.Label())
	if !r.HasInterval() {
		return text + "."
	}
	text += fmt.Sprintf(" (95%% interval %s to %s)", words.Number(r.Lo), words.Number(r.Hi))
	if r.Lo <= 1 && 1 <= r.Hi {
		text += ", so these data do not tell their speeds apart"
	}
	return text + "."
}

// valued writes "1 for a and 2 for b".
func valued(methods []*Method, value func(*Method) string) string {
	items := make([]string, len(methods))
	for i, m := range methods {
		items[i] = value(m) + " for " + m.Label()
	}
	return words.List(items)
}

func (s *Study) iterationsFinding() string {
	var sentences []string
	if methods := s.ranked(func(m *Method) float64 { return m.Common.Iterations.Value }); len(methods) > 0 {
		sentences = append(sentences, fmt.Sprintf("On %s, the median is %s.", s.CommonSet(),
			valued(methods, func(m *Method) string { return words.Whole(m.Common.Iterations.Value) })))
	}
	if methods := s.ranked(func(m *Method) float64 { return m.Own.Iterations.Value }); len(methods) > 0 && !s.SolvedTheSame() {
		sentences = append(sentences, fmt.Sprintf("On the instances that each solved, which may differ, the median is %s.",
			valued(methods, func(m *Method) string { return words.Whole(m.Own.Iterations.Value) })))
	}
	return strings.TrimSpace(strings.Join(append(sentences, s.ZeroCounts()), " "))
}

// ZeroCounts says how many solves took no iteration, if any did. They pull the
// medians down without saying anything of the method's steps.
func (s *Study) ZeroCounts() string {
	if tally := s.Tally(func(o *Outcome) bool { return o.Solved && o.Iterations == 0 }); tally != "" {
		return "The medians include solves with 0 iterations, as when presolve does it all: " + tally + "."
	}
	return ""
}

func (s *Study) growthFinding() string {
	fitted := slices.DeleteFunc(slices.Clone(s.Methods), func(m *Method) bool { return m.Growth == nil })
	if len(fitted) == 0 {
		return ""
	}
	return fmt.Sprintf("On the instances that each method solved, iterations grow like the number of inequalities, m, to the power %s.",
		valued(fitted, func(m *Method) string { return words.Slope(m.Growth) }))
}

func (s *Study) boundFinding() string {
	for _, m := range s.Proved() {
		slack := m.Slack()
		if slack.N == 0 {
			continue
		}
		text := fmt.Sprintf("In the median over the %s that the steps of %s solved, m⁴L is %s times its count",
			words.Count(slack.N, "instance"), m.Label(), chart.Number(slack.Bound, 2))
		if !math.IsNaN(slack.Guarantee) {
			text += fmt.Sprintf(", and the paper's guarantee %s times", chart.Number(slack.Guarantee, 2))
		}
		if slack.Exceeded > 0 {
			text += ". It took more than the guarantee on " + words.Count(slack.Exceeded, "instance")
		}
		return text + ". The bound is proved for the Iri–Imai method only."
	}
	return ""
}

func (s *Study) auditFinding() string {
	audited := 0
	var broken []string
	for _, m := range s.Methods {
		for _, o := range m.Outcomes {
			if audit := o.Record.Audit; audit != nil {
				if audited++; !audit.Holds {
					broken = append(broken, m.Label()+" on "+words.Name(o.Record.Instance))
				}
			}
		}
	}
	const promises = "the paper's two promises (the fall in ln F, and a Newton decrement above ½)"
	switch {
	case audited == 0:
		return ""
	case len(broken) == 0:
		return fmt.Sprintf("Every Iri–Imai step kept %s, in the %s checked.", promises, words.Count(audited, "solve"))
	}
	return fmt.Sprintf("A step, as computed in floating point, broke one of %s in %s solves checked: %s.",
		promises, words.OutOf(len(broken), audited), words.List(broken))
}

func (s *Study) accuracyFinding() string {
	a := s.Accuracy(s.Methods...)
	if a.Checked == 0 {
		return ""
	}
	text := fmt.Sprintf("Where the answer is known, %s verified answers match it to a relative %s.",
		words.OutOf(a.Matched, a.Checked), words.Number(s.VerifyTol))
	if a.Worst > 0 {
		text += fmt.Sprintf(" The largest error in an objective is %s.", chart.Number(a.Worst, 2))
	}
	return text
}
