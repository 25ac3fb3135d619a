// Package netlib knows the public Netlib collections of linear programs: what
// is in them, their answers, and how to download them.
//
// The sets are the copies that COIN-OR keeps of the Netlib LP collection and of
// the infeasible problems collected by John Chinneck. The answers are for
// judging results, so no solver imports this package.
package netlib

import (
	"crypto/sha256"
	_ "embed"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/ipmbench/ipmbench/lp"
)

// Set is a collection of problems at one commit of a public repository.
type Set struct {
	Name        string
	Description string
	// Repository is the owner and name on GitHub.
	Repository string
	Commit     string
	Instances  []Instance
}

// Instance is one problem of a set, with its known answer.
type Instance struct {
	Name string
	// Status is [lp.Optimal] or [lp.Infeasible].
	Status lp.Status
	// NearlyFeasible marks an infeasible problem that misses feasibility by so
	// little that a verified optimum is a right answer too.
	NearlyFeasible bool
	// Optimum includes the objective constant. It is NaN if there is none.
	Optimum              float64
	Rows, Cols, Nonzeros int

	// File is the name in the repository, and Bytes and SHA256 describe that file.
	File   string
	Bytes  int64
	SHA256 string

	fingerprint string
}

var (
	//go:embed netlib.tsv
	netlibTable string
	//go:embed infeasible.tsv
	infeasibleTable string
)

// Sets returns the sets that [Fetch] can download: netlib and infeasible.
func Sets() []Set {
	return []Set{{
		Name:        "netlib",
		Description: "problems of the Netlib LP collection",
		Repository:  "coin-or-tools/Data-Netlib",
		Commit:      "f1cc423067407d55d579c9c35fb01edf860dbc24",
		Instances:   parseTable(netlibTable, ".mps.gz"),
	}, {
		Name:        "infeasible",
		Description: "infeasible Netlib problems, collected by John Chinneck",
		Repository:  "coin-or-tools/Data-Infeas",
		Commit:      "3ca0be650e150a55c9551c1479610f44384e285b",
		Instances:   parseTable(infeasibleTable, ".mps"),
	}}
}

// IsSet reports whether name is the name of a set.
func IsSet(name string) bool {
	_, err := findSet(name)
	return err == nil
}

func findSet(name string) (Set, error) {
	var known []string
	for _, set := range catalogue() {
		if set.Name == name {
			return set, nil
		}
		known = append(known, set.Name)
	}
	return Set{}, fmt.Errorf("unknown set %q: the sets are %s", name, strings.Join(known, ", "))
}

var catalogue = sync.OnceValue(Sets)

// parseTable reads an embedded table, so a bad line is a fault in the build.
func parseTable(table, suffix string) []Instance {
	var list []Instance
	for line := range strings.Lines(table) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var in Instance
		if _, err := fmt.Sscan(line, &in.Name, &in.Status, &in.Optimum, &in.Rows, &in.Cols, &in.Nonzeros,
			&in.Bytes, &in.SHA256, &in.fingerprint); err != nil {
			panic(fmt.Sprintf("netlib: catalogue line %q: %v", line, err))
		}
		if in.Status == "nearly-feasible" {
			in.Status, in.NearlyFeasible = lp.Infeasible, true
		}
		in.File = in.Name + suffix
		list = append(list, in)
	}
	return list
}

// Lookup returns the catalogue's entry for p. It goes by every number in p and
// by no name, so a renamed or recompressed copy is found and an edited one is not.
func Lookup(p *lp.Problem) (Instance, bool) {
	for _, set := range catalogue() {
		for _, in := range set.Instances {
			if p != nil && p.Rows() == in.Rows && p.Cols() == in.Cols && p.Validate() == nil && fingerprint(p) == in.fingerprint {
				return in, true
			}
		}
	}
	return Instance{}, false
}

// fingerprint hashes the numbers of p. Stored zeros, the sign of a zero and the
// order of the entries within a column make no difference.
func fingerprint(p *lp.Problem) string {
	var data []byte
	add := func(values ...float64) {
		for _, v := range values {
			if v == 0 {
				v = 0
			}
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
		}
	}
	add(p.Sense.Sign(), p.Constant)
	add(slices.Concat(p.Cost, p.ColLower, p.ColUpper, p.RowLower, p.RowUpper)...)
	column := make([]float64, p.Rows())
	for j := range p.Cols() {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			column[i] = values[k]
		}
		for _, i := range slices.Sorted(slices.Values(rows)) {
			if column[i] != 0 {
				add(float64(i), float64(j), column[i])
			}
		}
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}
