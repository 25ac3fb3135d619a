package bench_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/methods"
	"github.com/ipmbench/ipmbench/methods/iriimai"
	"github.com/ipmbench/ipmbench/methods/mehrotra"
)

func ExampleRun() {
	compared := []methods.Method{iriimai.Method{}, mehrotra.Method{}}
	bench.ServeIfWorker(compared...)

	dir, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	config := bench.Config{Dir: dir, Instances: []string{"klee-minty:n=3"}, Methods: compared}
	if err := bench.Run(context.Background(), config); err != nil {
		log.Fatal(err)
	}
	results, err := bench.Load(dir)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results.Records {
		fmt.Printf("%s: %s %.4g, verified %t\n", r.Method, r.Status, *r.Objective, r.Verified)
	}
	// Output:
	// iri-imai: optimal -125, verified true
	// mehrotra: optimal -125, verified true
}
