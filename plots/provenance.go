package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

// condition is something besides the code that bears on a measurement.
type condition struct {
	name string
	of   func(*bench.Provenance) string
}

var conditions = []condition{
	{"hardware", func(p *bench.Provenance) string { return p.Machine.Hardware() }},
	{"time limit", func(p *bench.Provenance) string { return p.Options.Timeout.String() }},
	{"memory limit", func(p *bench.Provenance) string {
		return strings.Replace(words.Bytes(p.Options.MemoryLimit), words.None, "none", 1)
	}},
	{"iteration limit", func(p *bench.Provenance) string { return cmp.Or(unlessZero(p.Options.MaxIter), "each method's own") }},
	{"stopping tolerance", func(p *bench.Provenance) string { return fmt.Sprint(p.Options.Tol) }},
	{"verification tolerance", func(p *bench.Provenance) string { return fmt.Sprint(p.Options.VerifyTol) }},
	{"presolve", func(p *bench.Provenance) string {
		if p.Options.NoPresolve {
			return "off"
		}
		return "on"
	}},
	{"sense", func(p *bench.Provenance) string { return cmp.Or(p.Sense, "each instance's own") }},
	{"threads", func(p *bench.Provenance) string { return cmp.Or(unlessZero(p.Options.Threads), "all cores") }},
	{"parallel jobs", func(p *bench.Provenance) string { return strconv.Itoa(max(p.Jobs, 1)) }},
}

// values lists the distinct values of the condition in some results.
func (c condition) values(r *bench.Results) string {
	var values []string
	for i := range r.Runs {
		values = append(values, words.Printable(c.of(&r.Runs[i])))
	}
	slices.Sort(values)
	return words.List(slices.Compact(values))
}

// fact is a line of provenance.
type fact struct{ Name, Value string }

func newFact(name, value string) fact {
	return fact{words.Name(name), words.Shorten(words.Printable(value), 2000)}
}

// origin describes one measured folder.
type origin struct {
	Title string
	Facts []fact
}

func originOf(p *bench.Provenance) origin {
	var o origin
	add := func(name, value string) {
		if value != "" && value != words.None {
			o.Facts = append(o.Facts, newFact(name, value))
		}
	}
	o.Title = words.Printable(cmp.Or(p.Dir, "The run"))
	if p.Shard.Of > 1 {
		o.Title += ", shard " + p.Shard.String()
	}
	add("command", commandLine(p.Command))
	if !p.Started.IsZero() {
		add("started", p.Started.UTC().Format(time.DateTime)+" UTC")
	}
	add("version", p.Build.Version)
	add("executable SHA-256", p.Build.SHA256)
	add("Go", p.Build.Go)
	add("build tags", p.Build.Tags)
	add("host", p.Machine.Host)
	add("cores", unlessZero(p.Machine.Cores))
	add("memory", words.Bytes(p.Machine.Memory))
	for _, c := range conditions {
		add(c.name, c.of(p))
	}
	add("repetitions", unlessZero(p.Count))
	for _, m := range p.Methods {
		add("solver behind "+m.Name, m.Version)
	}
	return o
}

// descriptions returns what each method says of itself.
func descriptions(r *bench.Results) (facts []fact) {
	described := map[string]bool{}
	for _, run := range r.Runs {
		for _, m := range run.Methods {
			if m.Description != "" && !described[m.Name] {
				described[m.Name] = true
				facts = append(facts, newFact(m.Name, m.Description))
			}
		}
	}
	return facts
}

// commandLine quotes arguments as a POSIX shell needs, since a reader may paste it.
func commandLine(args []string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_=+:,./@%"
	return joinEscaped(args, func(arg string) string {
		if arg != "" && strings.Trim(arg, plain) == "" {
			return arg
		}
		return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
	}, " ")
}
