package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/solution"
)

// GLPK is one of GLPK's methods, run through the glpsol on the PATH with its
// default settings. The time recorded is the life of that process, so it
// includes starting, reading and writing. glpsol has no tolerance, thread count
// or iteration limit to set; a solve that asks for the last is unsupported.
type GLPK struct{ interior bool }

// GLPKSimplex returns glpk-simplex, GLPK's primal simplex method.
func GLPKSimplex() GLPK { return GLPK{} }

// GLPKInterior returns glpk-interior, GLPK's primal-dual interior-point method.
func GLPKInterior() GLPK { return GLPK{interior: true} }

// Name returns "glpk-simplex" or "glpk-interior".
func (g GLPK) Name() string {
	if g.interior {
		return "glpk-interior"
	}
	return "glpk-simplex"
}

// Description implements [methods.Describer].
func (g GLPK) Description() string {
	if g.interior {
		return "GLPK's interior-point method, through glpsol"
	}
	return "GLPK's primal simplex method, through glpsol"
}

// Version asks glpsol for its version, and is empty if it does not say.
func (GLPK) Version() string {
	output, _ := exec.Command("glpsol", "--version").Output()
	if number := regexp.MustCompile(`\d+\.\d+`).Find(output); number != nil {
		return "GLPK " + string(number)
	}
	return ""
}

// Check returns nil if glpsol is on the PATH, and otherwise says how to get it.
func (g GLPK) Check() error {
	if _, err := exec.LookPath("glpsol"); err != nil {
		return fmt.Errorf("%s needs GLPK's glpsol (on Debian, apt install glpk-utils): %w", g.Name(), err)
	}
	return nil
}

// Solve implements [methods.Method].
func (g GLPK) Solve(ctx context.Context, p *lp.Problem, opts methods.Options) (methods.Result, error) {
	if opts.MaxIter > 0 {
		return noAnswer(lp.Unsupported, "glpsol cannot be given an iteration limit"), errors.Join(g.Check(), p.Validate(), opts.Validate())
	}
	return solve(ctx, g, GLPKSimplex(), p, opts)
}

func (g GLPK) command(_ context.Context, problem, answer string, opts methods.Options) []string {
	args := []string{"glpsol", "--glp", problem, "--write", answer}
	switch {
	case g.interior:
		return append(args, "--interior")
	case opts.NoPresolve:
		return append(args, "--simplex", "--nopresol")
	}
	return append(args, "--simplex")
}

// write uses GLPK's own format, in which rows and columns are numbered as they
// will be in the answer.
func (GLPK) write(w io.Writer, p *lp.Problem) error {
	fmt.Fprintln(w, "p lp min", p.Rows(), p.Cols(), len(p.A.Value))
	for i := range p.Rows() {
		fmt.Fprintln(w, "i", i+1, glpkBounds(p.RowLower[i], p.RowUpper[i]))
	}
	for j, c := range p.Cost {
		fmt.Fprintln(w, "j", j+1, glpkBounds(p.ColLower[j], p.ColUpper[j]))
		fmt.Fprintln(w, "a", 0, j+1, c)
		rows, values := p.A.Column(j)
		for k, i := range rows {
			fmt.Fprintln(w, "a", i+1, j+1, values[k])
		}
	}
	_, err := fmt.Fprintln(w, "e o f")
	return err
}

func glpkBounds(lower, upper float64) string {
	switch hasLower, hasUpper := !math.IsInf(lower, -1), !math.IsInf(upper, 1); {
	case lower == upper:
		return fmt.Sprint("s ", lower)
	case hasLower && hasUpper:
		return fmt.Sprint("d ", lower, upper)
	case hasLower:
		return fmt.Sprint("l ", lower)
	case hasUpper:
		return fmt.Sprint("u ", upper)
	}
	return "f"
}

// glpkVerdicts are the ways in which glpsol's log can end. Its solution file
// says only "undefined" when the presolver gave the verdict.
var glpkVerdicts = []struct {
	phrase string
	status lp.Status
}{
	{"OPTIMAL SOLUTION FOUND", lp.Optimal},
	{"OPTIMAL LP SOLUTION FOUND", lp.Optimal},
	{"HAS NO PRIMAL FEASIBLE SOLUTION", lp.Infeasible},
	{"HAS NO FEASIBLE SOLUTION", lp.Infeasible},
	{"HAS NO DUAL FEASIBLE SOLUTION", lp.Unbounded},
	{"HAS UNBOUNDED", lp.Unbounded},
	{"HAS NO FEASIBLE PRIMAL/DUAL SOLUTION", noOptimum},
	{"ITERATION LIMIT EXCEEDED", lp.IterationLimit},
	{"NO CONVERGENCE", lp.Stalled},
	{"NUMERIC INSTABILITY", lp.Stalled},
	{"unable to solve empty problem", lp.Unsupported},
}

// glpkProgress matches a line of the log such as "*    12: obj = …". The last
// iteration always has one.
var glpkProgress = regexp.MustCompile(`\n[ *#~]*(\d+): obj =`)

func (GLPK) read(answer io.Reader, output string, p *lp.Problem) (solution.File, error) {
	file := solution.File{Solution: lp.Solution{Status: lp.Stalled}, Iterations: new(0)}
	for _, verdict := range glpkVerdicts {
		if strings.Contains(output, verdict.phrase) {
			if file.Status = verdict.status; !file.Status.IsClaim() && file.Status != noOptimum {
				file.Detail = "glpsol says: " + verdict.phrase
			}
		}
	}
	for _, line := range glpkProgress.FindAllStringSubmatch(output, -1) {
		*file.Iterations, _ = strconv.Atoi(line[1])
	}
	if file.Status == lp.Infeasible || file.Status == lp.Unbounded || file.Status == noOptimum || file.Status == lp.Unsupported {
		return file, nil // glpsol writes no rays
	}
	var err error
	file.X, file.Y, err = readGLPKVectors(answer, p)
	return file, err
}

// readGLPKVectors reads the lines "i ROW … PRIMAL DUAL" and "j COLUMN … PRIMAL
// DUAL" of glpsol --write, which has 15 significant digits.
func readGLPKVectors(r io.Reader, p *lp.Problem) (x, y []float64, err error) {
	x, y = []float64{}, []float64{}
	scanner := bufio.NewScanner(r)
	for line := 1; scanner.Scan(); line++ {
		fields := strings.Fields(scanner.Text())
		if len(fields) < 4 || fields[0] != "i" && fields[0] != "j" {
			continue
		}
		vector, number := &y, fields[len(fields)-1]
		if fields[0] == "j" {
			vector, number = &x, fields[len(fields)-2]
		}
		value, err := strconv.ParseFloat(number, 64)
		if err != nil {
			return nil, nil, fmt.Errorf("%s:%d: %w", answerName, line, err)
		}
		*vector = append(*vector, value)
	}
	if scanner.Err() == nil && (len(x) != p.Cols() || len(y) != p.Rows()) {
		return nil, nil, fmt.Errorf("%s has %d rows and %d columns, not %d and %d", answerName, len(y), len(x), p.Rows(), p.Cols())
	}
	return x, y, scanner.Err()
}
