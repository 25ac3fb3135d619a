package generate

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxNonzeros keeps a slip of the finger from exhausting memory: an entry
	// takes 16 bytes.
	maxNonzeros = 50_000_000
	// maxDimension does the same for the vectors.
	maxDimension = 10_000_000
)

// arguments holds the parameters that a spec sets, each within its range.
type arguments map[string]int64

// size returns the named parameter, or fallback if the spec leaves it out.
func (a arguments) size(name string, fallback int) int {
	if v, ok := a[name]; ok {
		return int(v)
	}
	return fallback
}

func seedParameter() Parameter {
	return Parameter{"seed", "1", "chooses the random numbers", 0, math.MaxInt64}
}

// parse reads a list such as "m=200,n=50".
func (f Family) parse(settings string) (arguments, error) {
	args := arguments{}
	if strings.TrimSpace(settings) == "" {
		return args, nil
	}
	for setting := range strings.SplitSeq(settings, ",") {
		name, text, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("%q is not of the form name=value", setting)
		}
		name = strings.TrimSpace(name)
		k := slices.IndexFunc(f.Parameters, func(p Parameter) bool { return p.Name == name })
		if k < 0 {
			names := joinNames(f.Parameters, func(p Parameter) string { return p.Name })
			return nil, fmt.Errorf("unknown parameter %q; %s takes %s", name, f.Name, names)
		}
		if _, seen := args[name]; seen {
			return nil, fmt.Errorf("%s is given twice", name)
		}
		value, err := f.Parameters[k].parse(strings.TrimSpace(text))
		if err != nil {
			return nil, err
		}
		args[name] = value
	}
	return args, nil
}

func (p Parameter) parse(text string) (int64, error) {
	value, err := strconv.ParseInt(text, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("%s must be a whole number, not %q", p.Name, text)
	case err != nil || value < p.Min || value > p.Max:
		return 0, fmt.Errorf("%s must be between %d and %d, not %s", p.Name, p.Min, p.Max, text)
	}
	return value, nil
}

// checkSize refuses a problem that is too large, before anything is allocated.
func checkSize(cols, entriesPerColumn int64) error {
	if cols > maxDimension {
		return fmt.Errorf("the problem would have %d columns, and the limit is %d", cols, maxDimension)
	}
	if nonzeros := cols * entriesPerColumn; nonzeros > maxNonzeros {
		return fmt.Errorf("the problem would have %d nonzeros, and the limit is %d", nonzeros, maxNonzeros)
	}
	return nil
}

func joinNames[T Family | Parameter](items []T, name func(T) string) string {
	names := make([]string, len(items))
	for k, item := range items {
		names[k] = name(item)
	}
	return strings.Join(names, ", ")
}
