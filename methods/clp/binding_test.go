//go:build clp && cgo

package clp

import (
	"testing"

	"github.com/ipmbench/ipmbench/methods/methodtest"
)

func TestDualConformance(t *testing.T) { methodtest.Run(t, Dual{}, methodtest.Config{}) }

func TestBarrierConformance(t *testing.T) { methodtest.Run(t, Barrier{}, methodtest.Config{}) }
