package simplex_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/simplex"
)

func ExampleCountPivots() {
	simplex.CountPivots()

	// Maximise 3x + 2y subject to x + y ≤ 4, with x and y nonnegative.
	inf := math.Inf(1)
	p := &lp.Problem{
		Sense: lp.Maximize, Cost: []float64{3, 2},
		A:        lp.Matrix{Start: []int{0, 1, 2}, Index: []int{0, 0}, Value: []float64{1, 1}},
		RowLower: []float64{-inf}, RowUpper: []float64{4},
		ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf},
	}
	result, err := simplex.Method{}.Solve(context.Background(), p, methods.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s after %d pivot: x = %.3g, y = %.3g\n", result.Status, result.Iterations, result.X, result.Y)
	// Output: optimal after 1 pivot: x = [4 0], y = [3]
}
