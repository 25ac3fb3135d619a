// Command ipmbench compares methods for linear programming. Run "ipmbench help"
// for its commands.
package main

import "github.com/ipmbench/ipmbench/cli"

func main() { cli.Main() }
