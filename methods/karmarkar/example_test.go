package karmarkar_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/karmarkar"
)

// A trace shows Karmarkar's potential falling.
func ExampleMethod() {
	in, err := instances.Read("transport", instances.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var potential float64
	opts := methods.Options{Trace: func(it methods.Iteration) { potential = it.LogF }}
	result, err := karmarkar.Method{}.Solve(context.Background(), in.Problem, opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status == lp.Optimal, potential < -1000)
	// Output: true true
}
