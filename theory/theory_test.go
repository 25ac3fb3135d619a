package theory

import (
	"context"
	"encoding/csv"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/simplex"
)

func smallLab() *lab {
	simplex.CountPivots()
	return newLab(sizes{seeds: 2, largestFixed: 5, polytopes: []int{5, 20, 80}, sparseRows: []int{3, 10, 30}, largestCube: 6})
}

func open(t *testing.T, path string) *os.File {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func TestEveryExperimentLeavesAPictureDataAndAFinding(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	var findings strings.Builder
	if err := smallLab().run(t.Context(), dir, &findings); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(findings.String()), "\n")
	if len(lines) != 8 {
		t.Fatalf("want 8 lines, got:\n%s", &findings)
	}
	for k, e := range experiments() {
		if !strings.HasPrefix(lines[k], e.name+": ") {
			t.Errorf("line %d is %q", k, lines[k])
		}
		for _, flaw := range []string{"NaN", "Inf", "%!", "fails", "unsolved"} {
			if strings.Contains(lines[k], flaw) {
				t.Errorf("%q has %s", lines[k], flaw)
			}
		}
		if _, err := png.DecodeConfig(open(t, filepath.Join(dir, e.name+".png"))); err != nil {
			t.Errorf("%s.png: %v", e.name, err)
		}
		if rows, err := csv.NewReader(open(t, filepath.Join(dir, e.name+".csv"))).ReadAll(); err != nil || len(rows) < 7 {
			t.Errorf("%s.csv has %d rows: %v", e.name, len(rows), err)
		}
	}
	if want := "exactly 2ⁿ − 1 pivots on 5 of 5 cubes"; !strings.Contains(lines[5], want) {
		t.Errorf("%q lacks %q", lines[5], want)
	}
	if saved, err := io.ReadAll(open(t, filepath.Join(dir, "findings.txt"))); err != nil || string(saved) != findings.String() {
		t.Errorf("findings.txt holds %q: %v", saved, err)
	}
}

// scripted is a method that always returns the same result.
type scripted struct{ methods.Result }

func (scripted) Name() string { return "scripted" }

func (s scripted) Solve(context.Context, *lp.Problem, methods.Options) (methods.Result, error) {
	return s.Result, nil
}

func TestABrokenGuaranteeIsAnErrorAndLosesNothing(t *testing.T) {
	audit := func(reduction, decrement float64) *methods.Audit {
		return &methods.Audit{WorstReduction: reduction, WorstDecrement: decrement}
	}
	for name, r := range map[string]methods.Result{
		"a short step":        {Iterations: 5, Guarantee: 9, Audit: audit(0.99, 1)},
		"a small decrement":   {Iterations: 5, Guarantee: 9, Audit: audit(2, 0.5)},
		"a NaN":               {Iterations: 5, Guarantee: 9, Audit: audit(math.NaN(), 1)},
		"too many iterations": {Iterations: 10, Guarantee: 9, Audit: audit(2, 1)},
	} {
		l, dir := smallLab(), t.TempDir()
		l.interior = []methods.Method{scripted{r}}
		l.experiments = []experiment{{"cubes", (*lab).kleeMinty}, {"next", (*lab).stepSize}}
		var findings strings.Builder
		err := l.run(t.Context(), dir, &findings)
		if !errors.Is(err, ErrGuaranteeBroken) || !strings.Contains(err.Error(), "scripted on klee-minty:n=2") || strings.Contains(err.Error(), "next") {
			t.Errorf("%s: got %v", name, err)
		}
		if files, _ := os.ReadDir(dir); len(files) != 5 || !strings.Contains(findings.String(), "scripted fails") {
			t.Errorf("%s: left %v and the findings %q", name, files, &findings)
		}
	}
}

func TestRunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Run(ctx, t.TempDir(), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRunRefusesAFileAsItsFolder(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := Run(t.Context(), file, io.Discard); err == nil || !strings.Contains(err.Error(), file) {
		t.Errorf("got %v", err)
	}
}

func TestOrdersOfConvergence(t *testing.T) {
	for k, want := range []float64{2, 1} {
		_, steps, err := newLab(fullSizes()).lastSteps(t.Context(), newTable(), searches[k])
		if order := steps.fit().Slope; err != nil || !(math.Abs(order-want) < 0.15*want) {
			t.Errorf("%v has the order %g, want %g: %v", searches[k], order, want, err)
		}
	}
}

func TestAContourHasItsLevel(t *testing.T) {
	p := polygon()
	contour := p.contour(-6)
	for _, at := range contour[10 : len(contour)-10] {
		pt, err := p.At([]float64{at.X, at.Y})
		if err != nil || math.Abs(pt.LogF()+6) > 1e-3 {
			t.Fatalf("%v is not on the contour: %v", at, err)
		}
	}
}
