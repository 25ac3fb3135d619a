// Package plots turns benchmark results into a report: plots, a self-contained
// page, and tables for a terminal, a spreadsheet or a paper. It also compares
// two runs.
//
// The same rules hold throughout. An instance is solved only if every
// repetition gave a claim that was verified. Its time is the median of the
// repetitions. A failure is charged the time limit in the shifted means, and
// never counts in a profile. Every mean says on which instances it is taken.
package plots

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/figures"
)

// DefaultShift is the shift of the geometric means when [Options.Shift] is
// zero. It suits Netlib, where the customary 10 s would hide every difference.
const DefaultShift = 10 * time.Millisecond

var formats = []string{"png", "svg", "pdf"}

// Options control a report. The zero value is a good default.
type Options struct {
	// Formats asks for the plots as "svg" or "pdf" too. PNG is always written.
	Formats []string
	// Shift is added to each time before the geometric mean is taken, and
	// taken off after, so that very short solves do not dominate it.
	Shift time.Duration
}

// Validate reports an option that is out of range.
func (o Options) Validate() error {
	for _, format := range o.Formats {
		if !slices.Contains(formats, format) {
			return fmt.Errorf("unknown plot format %q: use png, svg or pdf", format)
		}
	}
	if o.Shift < 0 {
		return fmt.Errorf("the shift %v is negative", o.Shift)
	}
	return nil
}

func (o Options) analyse(r *bench.Results) (*analysis.Study, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return analysis.New(r, cmp.Or(o.Shift, DefaultShift).Seconds()), nil
}

// Write writes the report into dir, which it creates if need be: the plots,
// index.html, results.csv, summary.md and summary.tex. Each file is replaced
// whole or not at all, and one that cannot be written does not stop the others.
func Write(dir string, r *bench.Results, opts Options) error {
	s, err := opts.analyse(r)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	all := figures.All(s)
	pictures := make([]picture, len(all))
	errs := make([]error, len(all))
	var drawing sync.WaitGroup
	for i, f := range all {
		drawing.Go(func() { pictures[i], errs[i] = writeFigure(dir, f, opts.Formats, len(s.Instances)*len(s.Methods)) })
	}
	tables := summaryTables(s)
	write := func(name string, content func(io.Writer) error) error {
		var buf bytes.Buffer
		if err := content(&buf); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return replaceFile(filepath.Join(dir, name), buf.Bytes())
	}
	err = cmp.Or(
		write("results.csv", func(w io.Writer) error { return writeCSV(w, s.Results) }),
		write("summary.md", func(w io.Writer) error { return writeMarkdown(w, s, tables) }),
		write("summary.tex", func(w io.Writer) error { return writeLaTeX(w, s, tables) }))
	drawing.Wait()
	return cmp.Or(err, cmp.Or(errs...),
		write("index.html", func(w io.Writer) error { return writePage(w, s, tables, pictures) }))
}

// writeFigure writes a figure as PNG, in the formats asked for, and in any in
// which it is there already, so that no stale plot lies beside fresh ones.
func writeFigure(dir string, f figures.Named, asked []string, pairs int) (picture, error) {
	p, err := newPicture(f, pairs)
	if err != nil {
		return p, err
	}
	for _, format := range formats {
		path := filepath.Join(dir, f.Name+"."+format)
		data := p.png
		if format != "png" {
			if _, err := os.Stat(path); err != nil && !slices.Contains(asked, format) {
				continue
			}
			if data, err = f.Render(format); err != nil {
				return p, fmt.Errorf("%s: %w", path, err)
			}
		}
		if err := replaceFile(path, data); err != nil {
			return p, err
		}
	}
	return p, nil
}

// replaceFile leaves the old file in place if the disk fills up.
func replaceFile(path string, data []byte) error {
	draft := fmt.Sprintf("%s.%08x.tmp", path, rand.Uint32())
	err := os.WriteFile(draft, data, 0o666)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // it may never have been made
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}
