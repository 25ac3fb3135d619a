package mps_test

import (
	"log"
	"os"
	"strings"

	"github.com/ipmbench/ipmbench/instances/modelfile"
	"github.com/ipmbench/ipmbench/instances/mps"
)

func Example() {
	const model = "NAME diet\nROWS\nN cost\nG fat\nCOLUMNS\nmilk cost 2 fat 3.5\nRHS\nfat 7\nENDATA"
	p, _, err := mps.Read(strings.NewReader(model), "example", modelfile.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	if err := mps.Write(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// NAME          diet                     FREE
	// ROWS
	//  N  obj
	//  G  fat
	// COLUMNS
	//     milk      obj       2
	//     milk      fat       3.5
	// RHS
	//     RHS       fat       7
	// ENDATA
}
