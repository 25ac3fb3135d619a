package netlib_test

import (
	"fmt"

	"github.com/ipmbench/ipmbench/instances/netlib"
)

func ExampleSets() {
	for _, set := range netlib.Sets() {
		first := set.Instances[0]
		fmt.Println(set.Name, len(set.Instances), first.Name, first.Status)
	}
	// Output:
	// netlib 91 25fv47 optimal
	// infeasible 29 bgdbg1 infeasible
}
