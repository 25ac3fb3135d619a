package cli_test

import (
	"context"

	"github.com/ipmbench/ipmbench/cli"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/mehrotra"
)

// plain is Mehrotra's method without presolve.
type plain struct{}

func (plain) Name() string { return "plain" }

func (plain) Solve(ctx context.Context, p *lp.Problem, opts methods.Options) (methods.Result, error) {
	opts.NoPresolve = true
	return mehrotra.Method{}.Solve(ctx, p, opts)
}

// With this as its main function, a program takes "run --methods plain,mehrotra".
func ExampleMain() {
	cli.Main(plain{})
}
