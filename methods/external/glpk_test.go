package external

import (
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/internal/knownlp"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/methodtest"
)

func needGLPK(t *testing.T) {
	t.Helper()
	if err := GLPKSimplex().Check(); err != nil {
		t.Skip(err)
	}
}

func TestGLPKSimplexConformance(t *testing.T) {
	needGLPK(t)
	methodtest.Run(t, GLPKSimplex(), methodtest.Config{Skip: []string{"iteration-limit"}})
}

// GLPK's interior-point method refuses a problem without rows or columns, and
// gives up on some infeasible ones.
func TestGLPKInteriorConformance(t *testing.T) {
	needGLPK(t)
	methodtest.Run(t, GLPKInterior(), methodtest.Config{
		Skip:     []string{"iteration-limit"},
		Unsolved: []string{"no-rows", "empty", "no-rows-unbounded", "contradictory-equations", "primal-and-dual-infeasible"},
	})
}

func TestGLPKKnownAnswers(t *testing.T) {
	needGLPK(t)
	for seed := range uint64(40) {
		c := knownlp.New(seed).Twin(seed, 2)
		result := mustSolve(t.Context(), t, GLPKSimplex(), c.Problem, methods.Options{NoPresolve: seed >= 20})
		if err := c.Check(result.Solution); err != nil {
			t.Errorf("%v; %s", err, result.Detail)
		}
	}
}

func TestGLPKCountsAndLimits(t *testing.T) {
	needGLPK(t)
	// From the basis of slacks, one pivot brings a column in.
	if result := mustSolve(t.Context(), t, GLPKSimplex(), twoColumns(), methods.Options{NoPresolve: true}); result.Iterations != 1 {
		t.Errorf("%d pivots, want 1", result.Iterations)
	}
	if result := mustSolve(t.Context(), t, GLPKInterior(), twoColumns(), methods.Options{}); result.Iterations < 3 {
		t.Errorf("only %d iterations", result.Iterations)
	}
	if result := mustSolve(t.Context(), t, GLPKSimplex(), twoColumns(), methods.Options{MaxIter: 5}); result.Status != lp.Unsupported {
		t.Errorf("status %s with a limit that cannot be kept", result.Status)
	}
	if version := GLPKSimplex().Version(); !strings.HasPrefix(version, "GLPK ") {
		t.Errorf("version %q", version)
	}
}

func TestGLPKAnswerCutShort(t *testing.T) {
	if _, err := GLPKSimplex().read(strings.NewReader("i 1 l 1 1\nj 1 b 1 0\n"), "OPTIMAL LP SOLUTION FOUND", twoColumns()); err == nil {
		t.Error("no error")
	}
}

func TestSaysHowToGetGLPK(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := GLPKInterior().Solve(t.Context(), twoColumns(), methods.Options{}); err == nil || !strings.Contains(err.Error(), "glpk-utils") {
		t.Errorf("got %v", err)
	}
}
