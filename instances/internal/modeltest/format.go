package modeltest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/instances/modelfile"
	"github.com/ipmbench/ipmbench/lp"
)

// Format is a reader and a writer under test.
type Format struct {
	Read  func(io.Reader, string, modelfile.Limits) (*lp.Problem, []modelfile.Warning, error)
	Write func(io.Writer, *lp.Problem) error
}

// Accepted is a file, the problem as [Describe] gives it, and the warnings, each
// written as kind@line*count.
type Accepted struct{ Name, File, Problem, Warnings string }

// Refused is a file, the line of its fault and a part of the cause.
type Refused struct {
	Name, File string
	Line       int
	Cause      string
}

// CheckAccepted reads each file.
func (f Format) CheckAccepted(t *testing.T, cases []Accepted) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			p, warnings, err := f.Read(strings.NewReader(c.File), "model", modelfile.Limits{})
			if err != nil {
				t.Fatal(err)
			}
			if err := p.Validate(); err != nil {
				t.Fatal(err)
			}
			if got := Describe(p); got != c.Problem {
				t.Errorf("got  %s\nwant %s", got, c.Problem)
			}
			var got []string
			for _, w := range warnings {
				got = append(got, fmt.Sprintf("%s@%d*%d", w.Kind, w.Line, w.Count))
			}
			if strings.Join(got, " ") != c.Warnings {
				t.Errorf("warnings are %q, want %q", got, c.Warnings)
			}
		})
	}
}

// CheckRefused reads each file.
func (f Format) CheckRefused(t *testing.T, cases []Refused) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			p, _, err := f.Read(strings.NewReader(c.File), "model", modelfile.Limits{})
			if err == nil {
				t.Fatalf("read as %s", Describe(p))
			}
			var got *modelfile.ParseError
			if !errors.As(err, &got) || got.File != "model" || got.Line != c.Line || !strings.Contains(got.Cause, c.Cause) {
				t.Errorf("got %q, want a ParseError with %q on line %d", err, c.Cause, c.Line)
			}
			if want := strings.HasSuffix(err.Error(), "can be solved"); errors.Is(err, modelfile.ErrNotLinear) != want {
				t.Errorf("%q is ErrNotLinear: want %v", err, want)
			}
		})
	}
}

// RoundTrip writes p and reads it back.
func (f Format) RoundTrip(p *lp.Problem) (*lp.Problem, error) {
	var file bytes.Buffer
	if err := f.Write(&file, p); err != nil {
		return nil, err
	}
	back, warnings, err := f.Read(bytes.NewReader(file.Bytes()), "written", modelfile.Limits{})
	if err != nil {
		return nil, fmt.Errorf("%w in\n%s", err, &file)
	}
	for _, w := range warnings {
		if w.Kind != modelfile.ArithmeticName {
			return nil, fmt.Errorf("warning %s in\n%s", w, &file)
		}
	}
	return back, nil
}

// Fuzz checks that any input is refused in one short line, or gives a valid
// problem that survives writing and reading.
func (f Format) Fuzz(fuzz *testing.F, accepted []Accepted, refused []Refused) {
	for _, c := range accepted {
		fuzz.Add([]byte(c.File))
	}
	for _, c := range refused {
		fuzz.Add([]byte(c.File))
	}
	fuzz.Fuzz(func(t *testing.T, file []byte) {
		p, _, err := f.Read(bytes.NewReader(file), "fuzz", modelfile.Limits{Bytes: 1 << 20})
		if err != nil {
			var refusal *modelfile.ParseError
			if !errors.As(err, &refusal) || len(err.Error()) > 1000 || strings.ContainsAny(err.Error(), "\n\r\x1b") {
				t.Fatalf("the error %q is not a ParseError of one line", err)
			}
			return
		}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		back, err := f.RoundTrip(p)
		switch {
		case err != nil && !strings.Contains(err.Error(), "has the finite bound"): // a range can carry one past 1e20
			t.Fatal(err)
		case err == nil && DescribeUnnamed(back) != DescribeUnnamed(p):
			t.Fatalf("wrote %s\nread  %s", DescribeUnnamed(p), DescribeUnnamed(back))
		}
	})
}

// Accept returns a case for [Format.CheckAccepted].
func Accept(name, file, problem string, warnings ...string) Accepted {
	return Accepted{name, file, problem, strings.Join(warnings, " ")}
}

// Refuse returns a case for [Format.CheckRefused].
func Refuse(name, file string, line int, cause string) Refused {
	return Refused{name, file, line, cause}
}
