package bench

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/internal/printable"
)

// tellApart drops inputs that were given twice, and renames different inputs
// that share a name. The names do not depend on the order of the inputs.
func tellApart(inputs []*input) []*input {
	groups := map[string][]*input{}
	inputs = slices.DeleteFunc(inputs, func(in *input) bool {
		repeated := slices.ContainsFunc(groups[in.name], in.isSame)
		if !repeated {
			groups[in.name] = append(groups[in.name], in)
		}
		return repeated
	})
	for _, group := range groups {
		if len(group) > 1 {
			qualify(group)
		}
	}
	number(inputs)
	return inputs
}

func (in *input) isSame(other *input) bool {
	if in.arg == other.arg {
		return true
	}
	a, errA := os.Stat(in.arg)
	b, errB := os.Stat(other.arg)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// qualify gives namesakes the shortest labels that differ: their whole file
// names (a.mps, a.lp), or as many folders as it takes (netlib/greenbea).
func qualify(group []*input) {
	paths, deepest := make([][]string, len(group)), 0
	for i, in := range group {
		path, err := filepath.Abs(in.arg)
		if err != nil || in.arg == "-" {
			path = in.arg
		}
		paths[i] = strings.Split(printable.Line(filepath.ToSlash(path)), "/")
		deepest = max(deepest, len(paths[i]))
	}
	labels := func(folders int, wholeName bool) (names []string) {
		for i, path := range paths {
			parts := slices.Clone(path[max(0, len(path)-1-folders):])
			if !wholeName {
				parts[len(parts)-1] = group[i].name
			}
			names = append(names, strings.Join(parts, "/"))
		}
		return names
	}
	for folders := 1; folders < max(deepest, 2); folders++ {
		for _, names := range [][]string{labels(folders, false), labels(folders-1, true)} {
			if len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
				for i, in := range group {
					in.name = names[i]
				}
				return
			}
		}
	}
}

// number adds #2, #3, … to any names that are still the same.
func number(inputs []*input) {
	taken := map[string]bool{}
	for _, in := range slices.SortedFunc(slices.Values(inputs), func(a, b *input) int { return strings.Compare(a.arg, b.arg) }) {
		if in.name == "" {
			in.name = "unnamed"
		}
		for n, base := 2, in.name; taken[in.name]; n++ {
			in.name = base + "#" + strconv.Itoa(n)
		}
		taken[in.name] = true
	}
}

// keepStoredNames stops an input from being measured again under a new name
// just because a namesake has joined or left the run.
func keepStoredNames(inputs []*input, stored map[string]InstanceInfo) {
	namesakes := map[string][]InstanceInfo{}
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		plain := instances.Name(stored[name].Source)
		namesakes[plain] = append(namesakes[plain], stored[name])
	}
	taken := map[string]bool{}
	for _, in := range inputs {
		taken[in.name] = true
	}
	for _, in := range inputs {
		source := printable.Line(in.arg)
		for _, info := range namesakes[instances.Name(source)] {
			if !taken[info.Name] && (info.Source == source || in.isSame(&input{arg: info.Source})) {
				in.name, taken[info.Name] = info.Name, true
				break
			}
		}
	}
}
