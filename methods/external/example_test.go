package external_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/external"
)

func ExampleProgram() {
	highs := external.Program{
		Label:   "highs",
		Command: []string{"examples/highs/solve.py", "--tol={tol}", "{problem}", "{solution}"},
	}
	instance, err := instances.Read("klee-minty:n=5", instances.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := highs.Solve(context.Background(), instance.Problem, methods.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, lp.Verify(instance.Problem, result.Solution, 0).Verified)
}
