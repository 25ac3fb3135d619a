package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/internal/evidence"
	"github.com/ipmbench/ipmbench/solution"
)

const (
	problemName = "problem.mps"
	answerName  = "solution.txt"

	// noOptimum is the claim "infeasible or unbounded". It never leaves solve.
	noOptimum lp.Status = "no-optimum"
)

// solver is what differs from one outside program to another.
type solver interface {
	Check() error
	write(w io.Writer, p *lp.Problem) error
	command(ctx context.Context, problem, answer string, opts methods.Options) []string
	// read is also given the end of the program's output.
	read(answer io.Reader, output string, p *lp.Problem) (solution.File, error)
}

// solve gets a claim from s, and any evidence that the claim lacks from prover.
func solve(ctx context.Context, s, prover solver, p *lp.Problem, opts methods.Options) (methods.Result, error) {
	start := time.Now()
	if err := errors.Join(s.Check(), p.Validate(), opts.Validate()); err != nil {
		return methods.Result{}, err
	}
	if ctx.Err() == nil && evidence.BoundsCross(p) {
		return noAnswer(lp.Infeasible, "two bounds cross, so the program was not run"), nil
	}
	result, timed := exchange(ctx, s, p, opts)
	search := evidence.Search{Problem: p, Tol: opts.VerifyTol, Solve: func(q *lp.Problem) lp.Solution {
		found, _ := exchange(ctx, prover, q, methods.Options{Tol: opts.Tol, Threads: opts.Threads})
		return found.Solution
	}}
	var note string
	if result.Status == noOptimum {
		result.Solution, note = search.Decide()
	} else {
		result.Solution, note = search.Complete(result.Solution)
	}
	result.Detail = join(result.Detail, note)
	result.Untimed = time.Since(start) - timed
	return result, nil
}

// exchange runs the program once, in a temporary folder of its own.
func exchange(ctx context.Context, s solver, p *lp.Problem, opts methods.Options) (_ methods.Result, timed time.Duration) {
	if ctx.Err() != nil {
		return noAnswer(lp.TimeLimit, ""), 0
	}
	dir, err := os.MkdirTemp("", "ipmbench-external-")
	if err != nil {
		return noAnswer(lp.Error, err.Error()), 0
	}
	defer os.RemoveAll(dir)
	if dir, err = filepath.Abs(dir); err != nil {
		return noAnswer(lp.Error, err.Error()), 0
	}
	problem, answer, plain := filepath.Join(dir, problemName), filepath.Join(dir, answerName), newPlain(p)
	if err := writeProblem(s, problem, plain.Problem); err != nil {
		return noAnswer(lp.Error, "writing the problem: "+err.Error()), 0
	}

	output, timed, err := run(ctx, s.command(ctx, problem, answer, opts), dir)
	if err != nil && ctx.Err() != nil {
		return noAnswer(lp.TimeLimit, join("the program was killed when its time ran out", lastWords(output))), timed
	}
	if err != nil {
		return noAnswer(lp.Error, join("the program failed: "+err.Error(), lastWords(output))), timed
	}
	file, err := readAnswer(s, answer, output, plain.Problem)
	if err != nil {
		return noAnswer(lp.Error, join(err.Error(), lastWords(output))), timed
	}

	result := methods.Result{Solution: plain.restore(file.Solution), Detail: printable(file.Detail), IterationsUnknown: file.Iterations == nil}
	if file.Iterations != nil {
		result.Iterations = *file.Iterations
	}
	if file.Seconds != nil && *file.Seconds < timed.Seconds() {
		timed = time.Duration(*file.Seconds * float64(time.Second))
	}
	if result.Detail == "" && !result.Status.IsClaim() && result.Status != noOptimum {
		result.Detail = lastWords(output)
	}
	return result, timed
}

func writeProblem(s solver, path string, p *lp.Problem) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	return errors.Join(s.write(w, p), w.Flush(), f.Close())
}

func readAnswer(s solver, path, output string, p *lp.Problem) (solution.File, error) {
	// Opening a pipe would wait for ever.
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return solution.File{}, errors.New("the program wrote no solution file")
	}
	f, err := os.Open(path)
	if err != nil {
		return solution.File{}, err
	}
	defer f.Close()
	file, err := s.read(f, output, p)
	if err != nil {
		err = fmt.Errorf("the program's answer cannot be read: %w", err)
	}
	return file, err
}

func noAnswer(status lp.Status, detail string) methods.Result {
	return methods.Result{Solution: lp.Solution{Status: status}, Detail: detail, IterationsUnknown: true}
}

func join(first, second string) string {
	return strings.TrimPrefix(strings.TrimSuffix(first+"; "+second, "; "), "; ")
}
