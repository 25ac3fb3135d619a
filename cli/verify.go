package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/solution"
)

func (a *app) verifyCommand() *cobra.Command {
	var tol float64
	var read instances.Options
	cmd := &cobra.Command{
		Use:   "verify INSTANCE SOLUTION",
		Short: "Check a solution from any solver",
		Long: `Verify checks a claim of optimal, infeasible or unbounded against the problem's
own data, and names the worst row or column if it fails. Either argument may be -.
SOLUTION is the object that solve --json prints, or a file of lines like these, as
solve --solution writes it. A value that is left out is 0.

  status optimal     or infeasible, or unbounded
  x COLUMN VALUE     the point
  y ROW VALUE        the duals, with reduced costs c − Aᵀy; or the Farkas ray
  ray COLUMN VALUE   if unbounded, the improving direction

The exit status is 0 if the claim holds, 1 if it fails, and 2 for a wrong call or
a file that cannot be read.`,
		Example: `  ipmbench verify diet.mps diet.sol
  ipmbench solve diet.mps --json | ipmbench verify diet.mps - --verify-tol 1e-7`,
		Args: arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.verify(cmd.Context(), args[0], args[1], read, tol)
		},
	}
	addVerifyTol(cmd, &tol)
	addReadFlags(cmd, &read)
	return cmd
}

func (a *app) verify(ctx context.Context, arg, solutionFile string, read instances.Options, tol float64) error {
	if arg == "-" && solutionFile == "-" {
		return errors.New("only one of INSTANCE and SOLUTION can be standard input")
	}
	instance, err := a.read(ctx, arg, read)
	if err != nil {
		return err
	}
	var s solution.File
	err = interruptibly(ctx, func() (err error) {
		s, err = readSolution(solutionFile, instance.Problem)
		return err
	})
	if err != nil {
		return oneLine(err)
	}
	verdict := lp.Verify(instance.Problem, s.Solution, tol)
	a.warnIfLoose("--verify-tol", tol)
	if s.Objective != nil && math.Abs(*s.Objective-verdict.Objective) > tol*(1+math.Abs(verdict.Objective)) {
		a.note("warning: the file gives the objective as %.12g, but that of its x is %.12g", *s.Objective, verdict.Objective)
	}
	var f fields
	f.add("status", describeStatus(s.Status, verdict.Verified))
	f.add("reason", verdict.Reason)
	if s.Status == lp.Optimal && !verdict.Verified && verdict.PrimalResidual <= tol && !slices.ContainsFunc(s.Y, func(y float64) bool { return y != 0 }) {
		f.add("hint", "x is feasible, but there are no duals (y) to prove it optimal")
	}
	f.addMeasures(&verdict.Objective, &verdict.PrimalResidual, &verdict.DualResidual, &verdict.Gap)
	if _, err := io.WriteString(a.stdout, f.String()); err != nil || !verdict.Verified {
		return exitError{exitFailure, err}
	}
	return nil
}

func readSolution(path string, p *lp.Problem) (solution.File, error) {
	in, name := os.Stdin, "stdin"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return solution.File{}, err
		}
		defer file.Close()
		in, name = file, path
	}
	if info, err := in.Stat(); err == nil && info.IsDir() {
		return solution.File{}, fmt.Errorf("%s is a folder, not a solution file", name)
	}
	s, err := solution.Parse(in, name, p)
	if err != nil {
		return s, fmt.Errorf("%w (ipmbench verify --help shows the format)", err)
	}
	return s, nil
}
