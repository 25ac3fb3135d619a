//go:build !clp || !cgo

package clp

import (
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
)

func TestSaysHowToGetClp(t *testing.T) {
	for _, m := range []methods.Method{Dual{}, Barrier{}} {
		_, err := m.Solve(t.Context(), &lp.Problem{}, methods.Options{})
		if err == nil || !strings.Contains(err.Error(), "-tags clp") || !strings.Contains(err.Error(), "coinor-libclp-dev") {
			t.Errorf("%s: got %v", m.Name(), err)
		}
	}
}
