package methods_test

import (
	"flag"
	"testing"

	"github.com/ipmbench/ipmbench/internal/knownlp"
	"github.com/ipmbench/ipmbench/methods"
)

var seeds = flag.Uint64("seeds", 300, "the number of problems in each property test")

// checkKnownAnswers solves a variant of each seeded problem. A failure names
// the calls to package knownlp that rebuild it.
func checkKnownAnswers(t *testing.T, variant func(c knownlp.Case, seed uint64) knownlp.Case) {
	eachSetting(t, lineSearchMethods, func(t *testing.T, m methods.Method, opts methods.Options) {
		for seed := range *seeds {
			c := variant(knownlp.New(seed), seed)
			result, err := m.Solve(t.Context(), c.Problem, opts)
			if err != nil {
				t.Fatalf("%s: %v", c.Problem.Name, err)
			}
			if err := c.Check(result.Solution); err != nil {
				t.Errorf("%v; %d × %d, %d iterations; %s", err, c.Problem.Rows(), c.Problem.Cols(), result.Iterations, result.Detail)
			}
		}
	})
}

func TestKnownAnswers(t *testing.T) {
	checkKnownAnswers(t, func(c knownlp.Case, _ uint64) knownlp.Case { return c })
}

func TestPermutingKeepsTheAnswer(t *testing.T) {
	checkKnownAnswers(t, func(c knownlp.Case, seed uint64) knownlp.Case { return c.Twin(seed, 0) })
}

func TestRescalingByAThousandKeepsTheAnswer(t *testing.T) {
	checkKnownAnswers(t, func(c knownlp.Case, seed uint64) knownlp.Case { return c.Twin(seed, 10) })
}

func TestRescalingByAMillionKeepsTheAnswer(t *testing.T) {
	checkKnownAnswers(t, func(c knownlp.Case, seed uint64) knownlp.Case { return c.Twin(seed, 20) })
}
