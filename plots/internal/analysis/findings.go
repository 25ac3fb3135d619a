package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
		{"The bound", s.boundFinding()},
		{"The proof, step by step", s.auditFinding()},
		{"Known answers", s.accuracyFinding()},
	}, func(f Finding) bool { return f.Text == "" })
}

// ranked returns the methods that have a score, lowest first.
func (s *Study) ranked(score func(*Method) float64) []*Method {
	methods := slices.DeleteFunc(slices.Clone(s.Methods), func(m *Method) bool { return math.IsNaN(score(m)) })
	slices.SortStableFunc(methods, func(a, b *Method) int { return cmp.Compare(score(a), score(b)) })
	return methods
}

// listed writes "a 1, b 2 and c 3".
func listed(methods []*Method, joint string, value func(*Method) string) string {
	items := make([]string, len(methods))
	for i, m := range methods {
		items[i] = m.Label() + joint + value(m)
	}
	return words.List(items)
}

func (s *Study) solvedFinding() string {
	methods := s.ranked(func(m *Method) float64 { return -float64(m.Solved) })
	text := listed(methods, " solved ", (*Method).Score) + "."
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
	text := fmt.Sprintf("By shifted geometric mean on %s (shift %s, failures charged %s), %s.",
		s.CompleteSet(), words.Seconds(s.Shift), words.Seconds(s.Limit),
		listed(methods, " took ", func(m *Method) string { return words.Seconds(m.Charged.Value) }))
	if len(methods) < 2 {
		return text
	}
	first, second := methods[0], methods[1]
	r := s.Ratio(second, first, MedianTime)
	if r.N == 0 {
		return text
	}
	text += fmt.Sprintf(" On the %s that both solved, %s took %s times as long as %s",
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

func (s *Study) iterationsFinding() string {
	set := "the instances that each method solved"
	median := func(m *Method) float64 { return m.Own.Iterations.Value }
	if len(s.Common) > 0 {
		set, median = s.CommonSet(), func(m *Method) float64 { return m.Common.Iterations.Value }
	}
	methods := s.ranked(median)
	if len(methods) == 0 {
		return ""
	}
	text := fmt.Sprintf("In the median on %s, %s.", set,
		listed(methods, " took ", func(m *Method) string { return words.Whole(median(m)) }))
	if fitted := slices.DeleteFunc(methods, func(m *Method) bool { return m.Growth == nil }); len(fitted) > 0 {
		text += fmt.Sprintf(" On the instances that each solved, the count grew with the size m to the power %s.",
			words.List(slopes(fitted)))
	}
	return text
}

func slopes(methods []*Method) (items []string) {
	for _, m := range methods {
		items = append(items, words.Slope(m.Growth)+" for "+m.Label())
	}
	return items
}

func (s *Study) boundFinding() string {
	for _, m := range s.Proved() {
		slack := m.Slack()
		if slack.N == 0 {
			continue
		}
		text := fmt.Sprintf("In the median on the %s that %s solved by iterating, m⁴L is %s times its count",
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
