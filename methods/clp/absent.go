//go:build !clp || !cgo

package clp

import "github.com/ipmbench/ipmbench/lp"

// Available reports whether this build has Clp.
const Available = false

func version() string { return "" }

func load(*lp.Problem) (solve func(request) reply, err error) { return nil, Check() }
