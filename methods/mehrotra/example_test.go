package mehrotra_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/mehrotra"
)

func ExampleMethod() {
	var b lp.Builder
	b.AddColumn("oats", 3, 0, 4)
	b.AddColumn("milk", 5, 0, 8)
	b.AddRow("energy", 20, 30, map[string]float64{"oats": 4, "milk": 2})
	b.AddRow("protein", 12, 30, map[string]float64{"oats": 1, "milk": 3})
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	result, err := mehrotra.Method{}.Solve(context.Background(), p, methods.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.1f at %.1f\n", result.Status, p.Objective(result.X), result.X)
	// Output: optimal 24.8 at [3.6 2.8]
}
