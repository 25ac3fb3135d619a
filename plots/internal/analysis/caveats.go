package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// CompleteSet names the instances that every method ran.
func (s *Study) CompleteSet() string {
	switch n := len(s.Complete); {
	case n < len(s.Instances):
		return "the " + words.Count(n, "instance") + " that every method ran"
	case n == 1:
		return "the one instance"
	default:
		return "all " + words.Count(n, "instance")
	}
}

// CommonSet names the instances that every method solved.
func (s *Study) CommonSet() string {
	switch {
	case len(s.Common) == len(s.Instances):
		return s.CompleteSet()
	case len(s.Methods) == 1:
		return "the " + words.Count(len(s.Common), "instance") + " solved"
	}
	return "the " + words.Count(len(s.Common), "instance") + " that every method solved"
}

// Timing says how repetitions were combined.
func (s *Study) Timing() string {
	if n := s.Repetitions(); n > 1 {
		return fmt.Sprintf("Each time is the median of up to %d repetitions, all of which must be verified.", n)
	}
	return "Each solve was timed once."
}

// Caveats returns what a reader must know before quoting a number.
func (s *Study) Caveats() []string {
	caveats := s.disputeCaveats()
	for _, note := range s.Results.Notes {
		caveats = append(caveats, words.Shorten(words.Printable(note), 2000))
	}
	add := func(applies bool, format string, args ...any) {
		if applies {
			caveats = append(caveats, fmt.Sprintf(format, args...))
		}
	}
	partial := len(s.Instances) - len(s.Complete)
	add(partial > 0, "Some method has no record on %s instances; the shifted means and the profiles leave those out.",
		words.OutOf(partial, len(s.Instances)))
	add(s.Jobs() > 1, "Times were taken in parallel, with up to %d jobs sharing caches and memory bandwidth.", s.Jobs())
	add(slices.ContainsFunc(s.Results.Runs, func(run bench.Provenance) bool { return run.Profiled }),
		"Times were taken under the CPU profiler and with no warm-up, so they are too high.")
	add(s.LimitAssumed && len(s.Common) < len(s.Complete),
		"The results do not record their time limit; it is taken to be %s.", words.Seconds(s.Limit))
	add(s.VerifyTol > lp.DefaultTol, "Claims were verified to %s, which is looser than the default %s.",
		words.Number(s.VerifyTol), words.Number(lp.DefaultTol))
	flaky := s.Tally(func(o *Outcome) bool { return !o.Solved && o.Failures < len(o.Times) })
	add(flaky != "", "Pairs solved in only some repetitions count as failures: %s.", flaky)
	uncounted := s.Tally(func(o *Outcome) bool { return o.Solved && math.IsNaN(o.Iterations) })
	add(uncounted != "", "Solves without an iteration count are left out of the figures for iterations: %s.", uncounted)
	return caveats
}

func (s *Study) disputeCaveats() (caveats []string) {
	const shown = 8
	disputed := 0
	for _, in := range s.Instances {
		if len(in.Disputes) == 0 {
			continue
		}
		if disputed++; disputed <= shown {
			caveats = append(caveats, fmt.Sprintf("Verified answers disagree on %s: %s.", words.Name(in.Name), words.List(in.Disputes)))
		}
	}
	if disputed > shown {
		caveats = append(caveats, fmt.Sprintf("Verified answers disagree on %s in all.", words.Count(disputed, "instance")))
	}
	return caveats
}
