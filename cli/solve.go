package cli

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/mehrotra"
	"github.com/ipmbench/ipmbench/solution"
)

type solveCommandFlags struct {
	solveFlags
	method, solution, trace string
	json, verbose           bool
}

func (a *app) solveCommand() *cobra.Command {
	var f solveCommandFlags
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Solve one problem and verify the answer",
		Long: `Solve solves one problem with one method and verifies the answer. INSTANCE is an
MPS or LP file, - for standard input, or a generator spec.

The exit status is 0 for a verified answer (optimal, infeasible or unbounded),
1 for none, and 2 for a wrong call or an input that cannot be read.`,
		Example: `  ipmbench solve diet.mps --solution diet.sol
  ipmbench solve klee-minty:n=12 --method iri-imai --presolve=false --verbose
  ipmbench solve random:m=200,n=50,seed=1 --method karmarkar --trace trace.csv
  gzip -dc model.lp.gz | ipmbench solve - --json`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(f.programs) == 1 && !cmd.Flags().Changed("method") {
				f.method, _, _ = strings.Cut(f.programs[0], "=")
			}
			return a.solve(cmd.Context(), args[0], &f)
		},
	}
	cmd.Flags().StringVar(&f.method, "method", mehrotra.Method{}.Name(), "the method's `name`; see ipmbench list")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the record and the vectors as one JSON object")
	cmd.Flags().StringVar(&f.solution, "solution", "", "write the solution to this `file`, which verify reads")
	cmd.Flags().StringVar(&f.trace, "trace", "", "write the iterations to this CSV `file`")
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "log the iterations, and the time by phase, to standard error")
	f.add(cmd)
	return cmd
}

func (a *app) solve(ctx context.Context, arg string, f *solveCommandFlags) error {
	known, err := a.registry(f.programs)
	if err != nil {
		return err
	}
	known.serveIfWorker()
	method, err := known.find(f.method)
	if err != nil {
		return err
	}
	if err := f.checkOutputs(arg); err != nil {
		return err
	}
	instance, err := a.read(ctx, arg, f.read)
	if err != nil {
		return err
	}
	task := bench.Task{Instance: instance.Name, Problem: instance.Problem, Method: method, Options: a.solveOptions(&f.solveFlags), Profile: f.cpuProfile != ""}
	var history []methods.Iteration
	if f.verbose || f.trace != "" {
		log := iterationLog{out: a.stderr}
		task.Trace = func(it methods.Iteration) {
			if history = append(history, it); f.verbose {
				log.print(it)
			}
		}
	}
	if f.verbose {
		a.note("%s on %s: %s", method.Name(), instance.Name, describeSize(instance.Problem))
	}
	outcome, err := bench.Solve(ctx, task)
	if err != nil {
		return failure(err)
	}
	if f.verbose {
		printPhases(a.stderr, outcome)
	}
	if r := outcome.Record; task.Trace != nil && f.presolve && r.Verified && r.Iterations != nil && *r.Iterations == 0 {
		a.note("no iteration was needed after presolve; --presolve=false gives the method the whole problem")
	}
	if err := errors.Join(a.printOutcome(f, instance.Problem, outcome), a.writeOutputs(f, instance.Problem, outcome, history)); err != nil {
		return failure(err)
	}
	if !outcome.Record.Verified {
		return exitError{status: exitFailure}
	}
	return nil
}

func (f *solveCommandFlags) checkOutputs(input string) error {
	if f.stdoutUsers() > 1 {
		return errors.New("only one of --json, --solution, --trace and --cpuprofile can use standard output")
	}
	return checkOutputs(input, f.solution, f.trace, f.cpuProfile)
}

func (f *solveCommandFlags) stdoutUsers() (n int) {
	for _, uses := range []bool{f.json, f.solution == "-", f.trace == "-", f.cpuProfile == "-"} {
		if uses {
			n++
		}
	}
	return n
}

// read loads one instance and prints its warnings.
func (a *app) read(ctx context.Context, arg string, opts instances.Options) (*instances.Instance, error) {
	var instance *instances.Instance
	err := interruptibly(ctx, func() (err error) {
		instance, err = instances.Read(arg, opts)
		return err
	})
	if err != nil {
		return nil, oneLine(withLimitHint(err))
	}
	for _, warning := range instance.Warnings {
		a.note("warning: %v", warning)
	}
	return instance, nil
}

func (a *app) printOutcome(f *solveCommandFlags, p *lp.Problem, outcome *bench.Outcome) error {
	switch {
	case f.json:
		if projection := describeProjection(&outcome.Record); projection != "" {
			a.note("projection: %s", projection)
		}
		return a.writeFile("-", func(w io.Writer) error { return writeJSON(w, p, outcome) })
	case f.stdoutUsers() > 0:
		return printRecord(a.stderr, p, &outcome.Record)
	}
	return printRecord(a.stdout, p, &outcome.Record)
}

func (a *app) writeOutputs(f *solveCommandFlags, p *lp.Problem, outcome *bench.Outcome, history []methods.Iteration) error {
	var errs []error
	if f.solution != "" {
		errs = append(errs, a.writeFile(f.solution, func(w io.Writer) error { return solution.Write(w, p, evidence(p, outcome.Solution)) }))
	}
	if f.trace != "" {
		if len(history) == 0 {
			a.note("warning: %s reported no iterates, so the trace has only its heading", f.method)
		}
		errs = append(errs, a.writeFile(f.trace, func(w io.Writer) error { return writeTrace(w, history) }))
	}
	var profile profileSum
	if outcome.Profile != nil {
		profile.add(outcome.Profile)
	}
	return errors.Join(append(errs, a.writeProfile(f.cpuProfile, &profile))...)
}

// evidence drops any vector that does not fit the problem.
func evidence(p *lp.Problem, s lp.Solution) lp.Solution {
	fitted := func(values []float64, size int) []float64 {
		if len(values) != size {
			return nil
		}
		return values
	}
	return lp.Solution{Status: s.Status, X: fitted(s.X, p.Cols()), Y: fitted(s.Y, p.Rows()), Ray: fitted(s.Ray, p.Cols())}
}
