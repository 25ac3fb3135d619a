package cli

import (
	"context"
	"errors"
	"io"
	"os"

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
own data, and names the worst row or column if it fails. SOLUTION is a file as
solve --solution or solve --json writes it. Either argument may be -.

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
	var s lp.Solution
	err = interruptibly(ctx, func() (err error) {
		s, err = readSolution(solutionFile, instance.Problem)
		return err
	})
	if err != nil {
		return oneLine(err)
	}
	verdict := lp.Verify(instance.Problem, s, tol)
	var f fields
	f.add("status", describeStatus(s.Status, verdict.Verified))
	f.add("reason", verdict.Reason)
	f.addMeasures(&verdict.Objective, &verdict.PrimalResidual, &verdict.DualResidual, &verdict.Gap)
	if _, err := io.WriteString(a.stdout, f.String()); err != nil || !verdict.Verified {
		return exitError{exitFailure, err}
	}
	return nil
}

func readSolution(path string, p *lp.Problem) (lp.Solution, error) {
	if path == "-" {
		return solution.Read(os.Stdin, "stdin", p)
	}
	file, err := os.Open(path)
	if err != nil {
		return lp.Solution{}, err
	}
	defer file.Close()
	return solution.Read(file, path, p)
}
