package lp_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/mehrotra"
)

// Build a problem from names, solve it, and check the answer.
func Example() {
	inf := math.Inf(1)
	b := lp.Builder{Name: "workshop", Sense: lp.Maximize}
	b.AddColumn("tables", 30, 0, inf) // name, cost, lower, upper
	b.AddColumn("chairs", 20, 0, 50)
	b.AddRow("wood", -inf, 100, map[string]float64{"tables": 2, "chairs": 1})
	b.AddRow("hours", -inf, 70, map[string]float64{"tables": 1, "chairs": 1})
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}

	result, err := mehrotra.Method{}.Solve(context.Background(), p, methods.Options{})
	if err != nil {
		log.Fatal(err)
	}
	verdict := lp.Verify(p, result.Solution, lp.DefaultTol)
	if !verdict.Verified {
		log.Fatal(verdict.Reason)
	}
	fmt.Printf("%s %.0f\n", result.Status, verdict.Objective)
	fmt.Printf("%s = %.1f, %s = %.1f\n", p.ColName(0), result.X[0], p.ColName(1), result.X[1])
	fmt.Printf("one more unit of %s earns %.1f\n", p.RowName(0), result.Y[0])
	// Output:
	// optimal 1700
	// tables = 30.0, chairs = 40.0
	// one more unit of wood earns 10.0
}

// Read a file, or make a problem from a generator spec.
func Example_read() {
	in, err := instances.Read("klee-minty:n=5", instances.Options{}) // or "afiro.mps.gz"
	if err != nil {
		log.Fatal(err)
	}
	for _, warning := range in.Warnings {
		log.Print(warning)
	}
	fmt.Println(in.Problem.Cols(), "columns")
	// Output: 5 columns
}

func ExampleBuilder_Problem() {
	var b lp.Builder
	b.AddColumn("milk", 2, 0, 10)
	b.AddRow("fat", 3, 5, map[string]float64{"mlik": 1})
	_, err := b.Problem()
	fmt.Println(err)
	// Output: lp: row "fat" uses column "mlik", which was never added
}

// This takes the place of gonum's lp.Simplex(c, A, b, 0, nil).
func ExampleFromStandard() {
	c := []float64{-1, -2, 0, 0}
	A := mat.NewDense(2, 4, []float64{1, 1, 1, 0, -1, 1, 0, 1})
	b := []float64{4, 2}

	p, err := lp.FromStandard(c, A, b)
	if err != nil {
		log.Fatal(err)
	}
	result, err := mehrotra.Method{}.Solve(context.Background(), p, methods.Options{})
	if err != nil || result.Status != lp.Optimal {
		log.Fatal(result.Status, err)
	}
	optF, optX := p.Objective(result.X), result.X

	fmt.Printf("%.2f at %.2f\n", optF, optX[:2])
	// Output: -7.00 at [1.00 3.00]
}

// This takes the place of gonum's lp.Convert(c, G, h, nil, nil) and lp.Simplex.
func ExampleFromGeneral() {
	c := []float64{1, 1}
	G := mat.NewDense(2, 2, []float64{-1, 0, 1, -1})
	h := []float64{2, 1}

	p, err := lp.FromGeneral(c, G, h, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := mehrotra.Method{}.Solve(context.Background(), p, methods.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2f\n", result.Status, result.X)
	// Output: optimal [-2.00 -3.00]
}

// Verify needs no solver, so it can check an answer from anywhere.
func ExampleVerify() {
	p, err := lp.FromStandard([]float64{1, 2}, mat.NewDense(1, 2, []float64{1, 1}), []float64{3})
	if err != nil {
		log.Fatal(err)
	}
	claim := lp.Solution{Status: lp.Optimal, X: []float64{3, 0}, Y: []float64{1}}
	fmt.Println(lp.Verify(p, claim, lp.DefaultTol).Verified)

	claim.X = []float64{2, 1} // feasible, but not optimal
	fmt.Println(lp.Verify(p, claim, lp.DefaultTol).Reason)
	// Output:
	// true
	// gap 0.2 exceeds 1e-06, most of all at column "C2"
}
