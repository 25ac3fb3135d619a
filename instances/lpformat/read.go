// Package lpformat reads and writes linear programs in the CPLEX LP format.
package lpformat

import (
	"errors"
	"io"

	"github.com/ipmbench/ipmbench/instances/modelfile"
	"github.com/ipmbench/ipmbench/lp"
)

// Read is not implemented yet.
func Read(io.Reader, string, modelfile.Limits) (*lp.Problem, []modelfile.Warning, error) {
	return nil, nil, errors.ErrUnsupported
}

// Write is not implemented yet.
func Write(io.Writer, *lp.Problem) error { return errors.ErrUnsupported }
