// Package figures composes the report's plots. Each carries the words that it
// needs to be read alone, since it may be copied into a paper or a slide.
package figures

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/internal/stats"
	"github.com/ipmbench/ipmbench/plots/internal/analysis"
)

// Named is a figure and its file's name, without the extension.
type Named struct {
	Name string
	chart.Figure
}

// All returns the figures of a study.
func All(s *analysis.Study) []Named {
	c := composer{s, chart.Methods(s.Results.Methods())}
	return []Named{
		{"bound", c.bound()},
		{"profile-time", c.timeProfile()},
		{"profile-iterations", c.iterationsProfile()},
		{"solved", c.solved()},
		{"time-nonzeros", c.scaling()},
		{"convergence", c.convergence()},
	}
}

type composer struct {
	*analysis.Study
	styles map[string]chart.Style
}

// series returns an empty series in a method's style.
func (c composer) series(m *analysis.Method, kind chart.Kind, name string) chart.Series {
	return chart.Series{Name: name, Kind: kind, Style: c.styles[m.Name]}
}

// fitLine returns a fit over the range of its data, or nothing.
func fitLine(fit *stats.PowerLaw, style chart.Style) chart.Series {
	line := chart.Series{Kind: chart.DashedLine, Style: style}
	if fit != nil {
		line.Points = []chart.Point{{X: fit.MinX, Y: fit.At(fit.MinX)}, {X: fit.MaxX, Y: fit.At(fit.MaxX)}}
	}
	return line
}

// hollowKey returns the legend's entry for hollow markers, if any are drawn.
func hollowKey(name string, series []chart.Series) chart.Series {
	if !slices.ContainsFunc(series, func(s chart.Series) bool { return len(s.Points) > 0 }) {
		name = ""
	}
	return chart.Series{Name: name, Kind: chart.HollowMarkers, Style: chart.Style{Marker: chart.Circle}}
}

// timingNote says how times were taken.
func (c composer) timingNote() string {
	note := c.Timing()
	if c.Jobs() > 1 {
		note += fmt.Sprintf(" Up to %d solves ran in parallel.", c.Jobs())
	}
	hardware := map[string]bool{}
	for _, run := range c.Results.Runs {
		hardware[run.Machine.Hardware()] = true
	}
	if len(hardware) > 1 {
		note += " The times come from different hardware."
	}
	return note
}

// coverageNote warns that the results are not one whole run.
func (c composer) coverageNote() string {
	if len(c.Results.Notes) == 0 && len(c.Complete) == len(c.Instances) {
		return ""
	}
	return "These results are incomplete or mixed; the report's warnings say how."
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), " ")
}

// tallied introduces a tally of outcomes, if there are any.
func (c composer) tallied(introduction string, test func(*analysis.Outcome) bool) string {
	if tally := c.Tally(test); tally != "" {
		return introduction + ": " + tally + "."
	}
	return ""
}
