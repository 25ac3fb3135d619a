package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestParseAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		v := r.NormFloat64() * math.Pow(10, float64(r.IntN(60)-30))
		field := strconv.FormatFloat(v, "ef"[r.IntN(2)], r.IntN(24)-1, 64)
		want, _ := strconv.ParseFloat(field, 64)
		for _, spelling := range []string{field, strings.ReplaceAll(field, "e", "D")} {
			if got, ok := Parse([]byte(spelling)); !ok || got != want {
				t.Fatalf("Parse(%q) = %v, %v; want %v", spelling, got, ok, want)
			}
		}
		if back, _ := Parse(Append(nil, v)); back != v {
			t.Fatalf("%v is written as %s", v, Append(nil, v))
		}
	}
}

func TestParseRefusesWhatIsNotWhollyANumber(t *testing.T) {
	for _, field := range append(strings.Fields(". + - e5 1e 1e+ 1.2.3 1,5 --1 1_000 0x10 1f NaN +nan infinite 1-"), "") {
		if v, ok := Parse([]byte(field)); ok {
			t.Errorf("Parse(%q) = %v", field, v)
		}
	}
}

func TestParseDoesNotAllocate(t *testing.T) {
	for _, field := range []string{"1.5", "-1.2345678901234567D-120", "0." + strings.Repeat("3", 60)} {
		b := []byte(field)
		if n := testing.AllocsPerRun(10, func() { Parse(b) }); n > 0 {
			t.Errorf("%s takes %v allocations", field, n)
		}
	}
}
