package bench

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ipmbench/ipmbench/internal/printable"
)

// WriteBenchmarks writes the verified solves in Go's benchmark format, which
// benchstat reads. A failure has no time, so it has no line.
func (r *Results) WriteBenchmarks(w io.Writer) error {
	out := bufio.NewWriter(w)
	var systems, architectures, processors []string
	for _, run := range r.Runs {
		systems, architectures = appendNew(systems, run.Machine.OS), appendNew(architectures, run.Machine.Arch)
		processors = appendNew(processors, run.Machine.CPU)
	}
	for _, setting := range []struct {
		key    string
		values []string
	}{{"goos", systems}, {"goarch", architectures}, {"cpu", processors}} {
		if value := strings.Join(setting.values, " + "); value != "" {
			fmt.Fprintf(out, "%s: %s\n", setting.key, printable.Line(value))
		}
	}
	fmt.Fprintln(out, "Unit iterations/op assume=exact better=lower")

	// benchstat takes the first method that it meets as the baseline.
	order := r.Methods()
	solved := slices.DeleteFunc(slices.Clone(r.Records), func(record Record) bool { return !record.Verified })
	slices.SortStableFunc(solved, func(a, b Record) int {
		return cmp.Or(slices.Index(order, a.Method)-slices.Index(order, b.Method), strings.Compare(a.Instance, b.Instance))
	})
	for _, record := range solved {
		fmt.Fprintf(out, "BenchmarkSolve/%s\t1\t%.0f ns/op", benchmarkName(record.Instance, record.Method), max(record.Seconds*1e9, 1))
		if record.Iterations != nil {
			fmt.Fprintf(out, "\t%d iterations/op", *record.Iterations)
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

// looksLikeProcs matches what benchstat would take for a GOMAXPROCS suffix.
var looksLikeProcs = regexp.MustCompile(`-(\d+)$`)

func benchmarkName(instance, method string) string {
	return "instance=" + escapeKey(instance) + "/method=" + looksLikeProcs.ReplaceAllString(escapeKey(method), "%2D$1")
}

// escapeKey percent-encodes whatever would end or split a benchmark's name.
func escapeKey(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == '/' || r == '%' || r == utf8.RuneError || unicode.IsSpace(r) || !strconv.IsPrint(r) {
			for _, c := range []byte(s[:size]) {
				fmt.Fprintf(&b, "%%%02X", c)
			}
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}
