package bench

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/lp"
)

// coverageNotes says how the results fall short of one complete, uniform run.
func (r *Results) coverageNotes() []string {
	return slices.Concat(r.shardNotes(), r.missingNotes(), r.mixtureNotes())
}

func (r *Results) shardNotes() (notes []string) {
	splits := map[int][]*Provenance{}
	for i := range r.Runs {
		if run := &r.Runs[i]; run.Shard.Of > 1 && run.Shard.Of <= maxShards {
			splits[run.Shard.Of] = append(splits[run.Shard.Of], run)
		}
	}
	if len(splits) > 1 {
		notes = append(notes, "The shards come from splits into different numbers of parts.")
	}
	for _, parts := range slices.Sorted(maps.Keys(splits)) {
		runs := splits[parts]
		present := map[int]bool{}
		for _, run := range runs {
			present[run.Shard.Index] = true
			if !slices.Equal(run.Suite, runs[0].Suite) {
				notes = appendNew(notes, "The shards were given different lists of instances, so some instances may be in none.")
			}
		}
		var shards, absent []string
		for index := 1; index <= parts; index++ {
			if shard := (Shard{index, parts}); !present[index] {
				shards, absent = append(shards, shard.String()), append(absent, shard.choose(runs[0].Suite)...)
			}
		}
		if len(shards) > 0 {
			notes = append(notes, fmt.Sprintf("Missing %s: %s, meant to hold %s.",
				plural(len(shards), "shard"), strings.Join(shards, ", "), list(absent)))
		}
	}
	return notes
}

// missingNotes names the unreadable inputs, and the pairs without all their records.
func (r *Results) missingNotes() (notes []string) {
	for _, name := range slices.Sorted(maps.Keys(r.Instances)) {
		if cause := r.Instances[name].Error; cause != "" {
			notes = append(notes, fmt.Sprintf("The input %s could not be read: %s.", name, strings.TrimSuffix(cause, ".")))
		}
	}
	progress := progressOf(r.Records)
	for _, run := range r.Runs {
		var absent, short []string
		for _, name := range run.Planned {
			for _, m := range run.Methods {
				switch done := progress[pair{name, m.Name}]; {
				case r.Instances[name].Error != "":
				case done == nil:
					absent = append(absent, m.Name+" on "+name)
				case len(done.missing(run.Count)) > 0:
					short = append(short, m.Name+" on "+name)
				}
			}
		}
		subject := "The run"
		if run.Shard.Of > 1 {
			subject = "Shard " + run.Shard.String()
		}
		if len(absent) > 0 {
			notes = append(notes, fmt.Sprintf("%s is incomplete, with no record of %s: %s.", subject, plural(len(absent), "pair"), list(absent)))
		}
		if len(short) > 0 {
			notes = append(notes, fmt.Sprintf("%s has fewer than %d repetitions of %s: %s.", subject, run.Count, plural(len(short), "pair"), list(short)))
		}
	}
	return notes
}

func (r *Results) mixtureNotes() (notes []string) {
	var hardware, changes []string
	for i := range r.Runs {
		run := &r.Runs[i]
		hardware = appendNew(hardware, run.Machine.Hardware())
		for _, m := range run.Methods {
			first := slices.IndexFunc(r.Runs, func(p Provenance) bool { return p.has(m.Name) })
			changes = appendNew(changes, r.Runs[first].differences(run)...)
		}
		changes = appendNew(changes, r.Runs[0].differences(run)...)
	}
	if len(hardware) > 1 {
		notes = append(notes, "Mixed hardware, so times from different folders are not comparable: "+strings.Join(hardware, "; ")+".")
	}
	if len(changes) > 0 {
		notes = append(notes, "The folders were measured with different builds or options: "+list(changes)+".")
	}
	return notes
}

// differences lists what, hardware apart, makes the records of q unlike those of p.
func (p *Provenance) differences(q *Provenance) (changes []string) {
	compare := func(what, was, now string) {
		if was != now {
			changes = append(changes, fmt.Sprintf("%s was %s and is now %s", what, was, now))
		}
	}
	compare("the build", p.Build.String(), q.Build.String())
	theirs := q.flags()
	for i, flag := range p.flags() {
		compare(flag.name, flag.value, theirs[i].value)
	}
	for _, was := range p.Methods {
		for _, now := range q.Methods {
			if was.Name == now.Name {
				compare("the solver behind "+was.Name, strconv.Quote(was.Version), strconv.Quote(now.Version))
			}
		}
	}
	return changes
}

func (p *Provenance) has(method string) bool {
	return slices.ContainsFunc(p.Methods, func(m MethodInfo) bool { return m.Name == method })
}

type flag struct{ name, value string }

// flags returns the settings that bear on a measurement, as a user would give them.
func (p *Provenance) flags() []flag {
	o := p.Options
	orUnset := func(set bool, value string) string {
		if !set {
			return "unset"
		}
		return value
	}
	return []flag{
		{"--timeout", o.Timeout.String()},
		{"--memory-limit", orUnset(o.MemoryLimit > 0, strconv.FormatInt(o.MemoryLimit, 10))},
		{"--tol", fmt.Sprint(o.Tol)},
		{"--verify-tol", fmt.Sprint(o.VerifyTol)},
		{"--max-iter", orUnset(o.MaxIter > 0, strconv.Itoa(o.MaxIter))},
		{"--threads", strconv.Itoa(o.Threads)},
		{"--presolve", strconv.FormatBool(!o.NoPresolve)},
		{"--jobs", strconv.Itoa(p.Jobs)},
		{"--cpuprofile", orUnset(p.Profiled, "set")},
		{"--sense", orUnset(p.Sense != "", p.Sense)},
	}
}

// pairProgress is what has been measured of one pair.
type pairProgress struct {
	repetitions []int
	timedOut    bool
}

func progressOf(records []Record) map[pair]*pairProgress {
	progress := map[pair]*pairProgress{}
	for i := range records {
		r := &records[i]
		done := progress[r.pair()]
		if done == nil {
			done = &pairProgress{}
			progress[r.pair()] = done
		}
		done.repetitions = append(done.repetitions, r.Repetition)
		done.timedOut = done.timedOut || r.Status == lp.TimeLimit
	}
	return progress
}

// missing returns the repetitions still to do. A pair that timed out has none,
// and a nil pairProgress lacks them all.
func (p *pairProgress) missing(count int) (repetitions []int) {
	for k := 1; k <= min(count, maxCount); k++ {
		if p == nil || !p.timedOut && !slices.Contains(p.repetitions, k) {
			repetitions = append(repetitions, k)
		}
	}
	return repetitions
}

// Bounds on --shard and --count that catch a slip of the hand.
const (
	maxShards = 100_000
	maxCount  = 100_000
)

// choose deals the sorted names out like cards, and returns this shard's hand.
func (s Shard) choose(sorted []string) (names []string) {
	for i := max(s.Index, 1) - 1; i < len(sorted); i += max(s.Of, 1) {
		names = append(names, sorted[i])
	}
	return names
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// list joins the first few names and counts the others.
func list(names []string) string {
	const shown = 8
	separator := ", "
	if slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, ",") }) {
		separator = "; "
	}
	switch {
	case len(names) == 0:
		return "nothing"
	case len(names) > shown:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], separator), len(names)-shown)
	}
	return strings.Join(names, separator)
}
