// Package theory measures what Imai's paper proves. Eight experiments show the
// theorem holding, and how loose it is.
package theory

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/ipmbench/ipmbench/internal/chart"
	"github.com/ipmbench/ipmbench/methods/simplex"
)

// ErrGuaranteeBroken is wrapped by the error of [Run] if a measured step did
// worse than the paper promises.
var ErrGuaranteeBroken = errors.New("a measured step broke the paper's guarantee")

// outcome is what an experiment produces.
type outcome struct {
	figure  chart.Figure
	data    *table
	finding string
}

type experiment struct {
	name string
	run  func(*lab, context.Context) (outcome, error)
}

func experiments() []experiment {
	return []experiment{
		{"1-fixed-step", (*lab).fixedStep},
		{"2-reduction", (*lab).reduction},
		{"3-step-size", (*lab).stepSize},
		{"4-scaling", (*lab).scaling},
		{"5-digits", (*lab).digits},
		{"6-klee-minty", (*lab).kleeMinty},
		{"7-convergence", (*lab).convergence},
		{"8-paths", (*lab).paths},
	}
}

// Run performs the experiments. Each leaves a PNG and a CSV file in dir, which
// is created if need be, and writes a line to findings and to findings.txt in
// dir. An experiment that fails does not stop the others.
//
// Run calls [simplex.CountPivots], which affects the whole process.
func Run(ctx context.Context, dir string, findings io.Writer) error {
	return newLab(fullSizes()).run(ctx, dir, findings)
}

func (l *lab) run(ctx context.Context, dir string, findings io.Writer) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if findings == nil {
		findings = io.Discard
	}
	simplex.CountPivots()
	var all strings.Builder
	var errs []error
	for _, e := range l.experiments {
		finding, err := l.perform(ctx, e, filepath.Join(dir, e.name))
		if finding != "" {
			_, writeErr := fmt.Fprintf(io.MultiWriter(&all, findings), "%s: %s\n", e.name, finding)
			err = errors.Join(err, writeErr, os.WriteFile(filepath.Join(dir, "findings.txt"), []byte(all.String()), 0o666))
		}
		if ctx.Err() != nil {
			return errors.Join(append(errs, ctx.Err())...)
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", e.name, err))
		}
	}
	return errors.Join(errs...)
}

// perform runs e and saves its outcome, even one that breaks the guarantee.
func (l *lab) perform(ctx context.Context, e experiment, stem string) (finding string, err error) {
	l.breach = nil
	out, err := e.run(l, ctx)
	if err != nil {
		return "", errors.Join(l.breach, err)
	}
	out.figure.Subtitle = out.finding
	return out.finding, errors.Join(l.breach, out.data.save(stem+".csv"), out.figure.Save(stem+".png"))
}
