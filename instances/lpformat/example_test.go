package lpformat_test

import (
	"log"
	"os"
	"strings"

	"github.com/ipmbench/ipmbench/instances/lpformat"
	"github.com/ipmbench/ipmbench/instances/modelfile"
)

func Example() {
	const model = "max 3x+2y+10\nst\nband: 1<=x-y<=4\nbounds\ny<=5\nend"
	p, _, err := lpformat.Read(strings.NewReader(model), "example", modelfile.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	if err := lpformat.Write(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ ipmbench: a row's bounds are those of column Rg1
	// \ ipmbench: the objective constant is the cost of column Constant
	// Maximize
	//  obj: + 3 x + 2 y + 0 Rg1 + 10 Constant
	// Subject To
	//  band: + x - y - Rg1 = 0
	// Bounds
	//  0 <= y <= 5
	//  1 <= Rg1 <= 4
	//  Constant = 1
	// End
}
