package modeltest

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/lp"
)

// Random draws small valid problems with every awkward feature.
type Random struct {
	*rand.Rand
	// Wild draws numbers of every size and precision, not only small halves.
	Wild bool
	// AwkwardNames draws names that repeat or that a format may not allow.
	AwkwardNames bool
}

// NewRandom returns a source that the seed determines.
func NewRandom(seed int) *Random { return &Random{Rand: rand.New(rand.NewPCG(uint64(seed), 1))} }

var awkwardNames = append(strings.Fields(`x x X obj Constant Rg1 Rg2 R1 C1 nothing RHS BND RNG ENDATA MARKER 'MARKER' 'INTORG'
	1 2.5 1e5 .5 e e1 E2 d inf Infinity nan free Free st s.t. end End bounds subject to min max bin gen general semi sos
	$ $x * *x + - a+b a-b a:b a<b x[1,2] x(1) ( ) (a x/2 a\b "q" ; , ~r_1 größe 变量`),
	"", " ", "two words", "tab\there", "new\nline", "nul\x00", "caf\xe9", strings.Repeat("long", 100), strings.Repeat("long", 101))

// Problem returns the next problem.
func (r *Random) Problem() *lp.Problem {
	rows, cols := r.IntN(6), r.IntN(7)
	p := &lp.Problem{Sense: lp.Sense(r.IntN(2)), Constant: r.sometimes(), A: lp.Matrix{Start: []int{0}}}
	p.RowLower, p.RowUpper = r.bounds(rows)
	p.ColLower, p.ColUpper = r.bounds(cols)
	for range cols {
		p.Cost = append(p.Cost, r.sometimes())
		for _, i := range r.Perm(rows)[:r.IntN(rows+1)] {
			p.A.Index, p.A.Value = append(p.A.Index, i), append(p.A.Value, r.number())
		}
		p.A.Start = append(p.A.Start, len(p.A.Index))
	}
	if r.IntN(4) > 0 {
		p.Name, p.RowNames, p.ColNames = r.names("model", 1)[0], r.names("row_number_", rows), r.names("x", cols)
	}
	return p
}

func (r *Random) number() float64 {
	switch {
	case !r.Wild || r.IntN(3) == 0:
		return float64(r.IntN(41)-20) / 2
	case r.IntN(2) == 0:
		return float64(r.IntN(2001)-1000) / 100
	}
	return (2*r.Float64() - 1) * math.Pow(10, float64(r.IntN(50)-30))
}

func (r *Random) sometimes() float64 { return float64(min(r.IntN(3), 1)) * r.number() }

func (r *Random) bounds(count int) (lower, upper []float64) {
	inf := math.Inf(1)
	for range count {
		a, b := r.number(), r.number()
		lo, up := min(a, b), max(a, b)
		pairs := [][2]float64{{0, inf}, {-inf, inf}, {-inf, up}, {lo, inf}, {lo, up}, {-math.Abs(a), math.Abs(b)}, {0, math.Abs(b)}, {a, a}}
		pair := pairs[r.IntN(len(pairs))]
		if r.IntN(30) == 0 {
			pair = [][2]float64{{up, lo}, {0, -math.Abs(a)}}[r.IntN(2)]
		}
		lower, upper = append(lower, pair[0]), append(upper, pair[1])
	}
	return lower, upper
}

func (r *Random) names(prefix string, count int) []string {
	list := make([]string, count)
	for i := range list {
		list[i] = prefix + strconv.Itoa(i)
		if r.AwkwardNames {
			list[i] = awkwardNames[r.IntN(len(awkwardNames))]
		}
	}
	return list
}

// CheckRoundTrips checks that writing and then reading changes no number, and no
// name but an awkward one, and that writing leaves its argument alone.
func (f Format) CheckRoundTrips(t *testing.T) {
	for seed := range 1500 {
		r := NewRandom(seed)
		r.Wild, r.AwkwardNames = true, seed%2 == 1
		p := r.Problem()
		before := Describe(p)
		back, err := f.RoundTrip(p)
		switch {
		case err != nil:
			t.Fatalf("seed %d: %v", seed, err)
		case Describe(p) != before:
			t.Fatalf("seed %d: writing changed the problem", seed)
		case DescribeUnnamed(back) != DescribeUnnamed(p), !r.AwkwardNames && (Describe(back) != before || back.Name != p.Name):
			t.Fatalf("seed %d:\nwrote %q %s\nread  %q %s", seed, p.Name, before, back.Name, Describe(back))
		}
	}
}
