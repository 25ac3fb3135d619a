package instances_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/ipmbench/ipmbench/instances"
)

func ExampleRead() {
	const model = `Maximize
 profit: 5 tables + 4 stools
Subject To
 wood: 6 tables + 4 stools <= 26
General
 tables stools
End`
	in, err := instances.Read("-", instances.Options{Stdin: strings.NewReader(model)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Problem.Sense, in.Problem.ColNames, in.Problem.Cost)
	fmt.Println(in.Warnings[0])
	// Output:
	// max [tables stools] [5 4]
	// stdin: line 6: integer column "tables" is taken as continuous: the LP relaxation is solved (first of 2 occurrences)
}

func ExampleParseError() {
	const model = "ROWS\n N COST\nCOLUMNS\n MILK FAT 3.5\nENDATA\n"
	_, err := instances.Read("-", instances.Options{Stdin: strings.NewReader(model)})
	var refusal *instances.ParseError
	if errors.As(err, &refusal) {
		fmt.Println(refusal.Line, refusal.Cause)
	}
	// Output: 4 row "FAT" is not declared in ROWS
}
