package methodtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
)

func (s suite) name(context.Context) error {
	separates := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	if name := s.method.Name(); name == "" || strings.ContainsFunc(name, separates) {
		return fmt.Errorf("the name %q cannot stand in a list of methods: it is empty, or has a comma or a space", name)
	}
	return nil
}

// refuses checks that a wrong call returns an error.
func (s suite) refuses(ctx context.Context, what string, p *lp.Problem, opts methods.Options) error {
	_, err := s.call(ctx, p, opts)
	switch {
	case err == nil:
		return fmt.Errorf("%s is not an error", what)
	case errors.Is(err, errBroken):
		return fmt.Errorf("%s: %w", what, err)
	}
	return nil
}

func (s suite) invalidProblem(ctx context.Context) error {
	faults := []error{s.refuses(ctx, "a nil problem", nil, s.Options)}
	for what, spoil := range map[string]func(*lp.Problem){
		"a NaN cost":              func(p *lp.Problem) { p.Cost[0] = math.NaN() },
		"an infinite coefficient": func(p *lp.Problem) { p.A.Value[0] = inf },
		"a missing bound":         func(p *lp.Problem) { p.ColUpper = p.ColUpper[1:] },
		"a row out of range":      func(p *lp.Problem) { p.A.Index[0] = p.Rows() },
	} {
		p := smallest().Problem
		spoil(p)
		faults = append(faults, s.refuses(ctx, what, p, s.Options))
	}
	return errors.Join(faults...)
}

func (s suite) invalidOptions(ctx context.Context) error {
	p := smallest().Problem
	return errors.Join(
		s.refuses(ctx, "a negative Tol", p, methods.Options{Tol: -1}),
		s.refuses(ctx, "a NaN VerifyTol", p, methods.Options{VerifyTol: math.NaN()}),
		s.refuses(ctx, "a negative MaxIter", p, methods.Options{MaxIter: -1}),
		s.refuses(ctx, "a negative Threads", p, methods.Options{Threads: -1}),
	)
}

func (s suite) endedContext(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	result, err := s.solve(ctx, dense(12).Problem, s.Options)
	if err == nil && result.Status != lp.TimeLimit {
		err = fmt.Errorf("status %s after the context was cancelled, want %s", result.Status, lp.TimeLimit)
	}
	return err
}

// deadline ends the context during a solve, unless the method is too quick.
func (s suite) deadline(ctx context.Context) error {
	c := dense(200)
	ctx, cancel := context.WithTimeout(ctx, 10*time.Millisecond)
	defer cancel()
	result, err := s.solve(ctx, c.Problem, s.Options)
	if err != nil || result.Status == lp.TimeLimit {
		return err
	}
	return c.Check(result.Solution)
}

func (s suite) iterationLimit(ctx context.Context) error {
	opts := s.Options
	opts.MaxIter, opts.NoPresolve = 2, true
	result, err := s.solve(ctx, dense(12).Problem, opts)
	switch {
	case err != nil:
		return err
	case result.Status != lp.IterationLimit:
		return fmt.Errorf("status %s with MaxIter = 2, want %s", result.Status, lp.IterationLimit)
	case !result.IterationsUnknown && result.Iterations != opts.MaxIter:
		return fmt.Errorf("%d iterations with MaxIter = 2", result.Iterations)
	}
	return nil
}

// trace allows a method to make no calls, or to thin them.
func (s suite) trace(ctx context.Context) error {
	var numbers []int
	opts := s.Options
	opts.NoPresolve = true
	opts.Trace = func(it methods.Iteration) { numbers = append(numbers, it.Number) }
	result, err := s.solve(ctx, smallest().Problem, opts)
	if err != nil || len(numbers) == 0 {
		return err
	}
	if last := numbers[len(numbers)-1]; numbers[0] != 0 || !slices.IsSorted(numbers) || last > result.Iterations {
		return fmt.Errorf("the trace runs from %d to %d, and should rise from 0 to at most %d", numbers[0], last, result.Iterations)
	}
	return nil
}

// concurrent solves two problems at once, each from two goroutines.
func (s suite) concurrent(ctx context.Context) error {
	var group sync.WaitGroup
	cases, faults := problems()[:2], make([]error, 4)
	for k := range faults {
		group.Go(func() { faults[k] = s.answers(ctx, cases[k%2], s.Options) })
	}
	group.Wait()
	return errors.Join(faults...)
}
