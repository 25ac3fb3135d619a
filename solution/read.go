package solution

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/ipmbench/ipmbench/lp"
)

const (
	maxLine = 1 << 24
	blanks  = " \t\r"
	utf8BOM = "\xef\xbb\xbf"
)

// Read reads a solution of p from a solution file, or from the JSON object that
// "ipmbench solve --json" prints. Its errors are of type [*ParseError], and
// call the input name. It does not judge the solution: [lp.Verify] does that.
func Read(r io.Reader, name string, p *lp.Problem) (lp.Solution, error) {
	f, err := Parse(r, name, p)
	return f.Solution, err
}

// Parse is like [Read], but also returns the optional lines.
func Parse(r io.Reader, name string, p *lp.Problem) (File, error) {
	in := bufio.NewReader(r)
	if start, _ := in.Peek(len(utf8BOM)); string(start) == utf8BOM {
		_, _ = in.Discard(len(utf8BOM))
	}
	d := &decoder{seen: map[string]bool{}, targets: map[string]*target{}}
	read, named := d.readText, *p
	if start, _ := in.Peek(in.Size()); strings.HasPrefix(strings.TrimSpace(string(start)), "{") {
		read, named.RowNames, named.ColNames = d.readJSON, JSONNames(p.RowNames), JSONNames(p.ColNames)
	}
	for _, v := range vectors(&named, &d.file.Solution) {
		d.targets[v.key] = &target{vector: v}
	}
	if line, err := read(in); err != nil {
		return File{}, &ParseError{File: name, Line: line, Cause: err.Error()}
	}
	if !d.seen["status"] {
		return File{}, &ParseError{File: name, Cause: `there is no status, such as "status optimal"`}
	}
	for _, key := range evidence[d.file.Status] {
		d.targets[key].allocate()
	}
	return d.file, nil
}

// evidence lists the vectors of each claim. They are all 0 if left out.
var evidence = map[lp.Status][]string{
	lp.Optimal:    {"x", "y"},
	lp.Infeasible: {"y"},
	lp.Unbounded:  {"x", "ray"},
}

// decoder gathers a File from either syntax.
type decoder struct {
	file    File
	seen    map[string]bool
	targets map[string]*target
}

// readText returns the line of any error.
func (d *decoder) readText(r io.Reader) (line int, err error) {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, maxLine)
	for line = 1; scanner.Scan(); line++ {
		text := strings.Trim(scanner.Text(), blanks)
		if text == "" || text[0] == '#' {
			continue
		}
		key, rest := text, ""
		if at := strings.IndexAny(text, blanks); at >= 0 {
			key, rest = text[:at], strings.TrimLeft(text[at:], blanks)
		}
		if t := d.targets[key]; t != nil {
			err = t.readEntry(rest)
		} else {
			err = d.setField(key, rest)
		}
		if err != nil {
			return line, err
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return line, fmt.Errorf("the line is longer than %d bytes", maxLine)
	}
	return line, scanner.Err()
}

func (d *decoder) setField(key, value string) error {
	if d.seen[key] {
		return fmt.Errorf("%s is given twice", key)
	}
	d.seen[key] = true
	switch key {
	case "status":
		d.file.Status = lp.Status(value)
		return checkStatus(d.file.Status)
	case "iterations":
		count, err := strconv.Atoi(value)
		if err != nil || count < 0 {
			return fmt.Errorf("iterations is %s, not a whole number from 0 up", excerpt(value))
		}
		d.file.Iterations = &count
	case "seconds":
		seconds, err := parseNumber(value)
		if err != nil || !(seconds >= 0) || math.IsInf(seconds, 0) {
			return fmt.Errorf("seconds is %s, not a number from 0 up", excerpt(value))
		}
		d.file.Seconds = &seconds
	case "objective":
		objective, err := parseNumber(value)
		d.file.Objective = &objective
		return err
	case "detail":
		d.file.Detail = value
	default:
		return fmt.Errorf("the line starts with %s, not with status, x, y, ray, iterations, seconds, objective or detail", excerpt(key))
	}
	return nil
}

func parseNumber(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("%s is not a number that fits in 64 bits", excerpt(text))
	}
	return value, nil
}

// target is a vector being filled in by name.
type target struct {
	vector
	// unset lists the positions of each name that have no value yet. If a
	// problem repeats a name, its values are taken in order.
	unset map[string][]int
}

func (t *target) allocate() {
	if *t.values == nil {
		*t.values = make([]float64, t.size)
	}
}

func (t *target) knows(name string) bool {
	if t.unset == nil {
		t.unset = make(map[string][]int, t.size)
		for k := range t.size {
			t.unset[t.name(k)] = append(t.unset[t.name(k)], k)
		}
	}
	_, ok := t.unset[name]
	return ok
}

func (t *target) set(name, number string) error {
	if !t.knows(name) {
		return fmt.Errorf("%s names the %s %s, which the problem does not have", t.key, t.kind, excerpt(name))
	}
	positions := t.unset[name]
	if len(positions) == 0 {
		return fmt.Errorf("%s is given twice for the %s %s", t.key, t.kind, excerpt(name))
	}
	value, err := parseNumber(number)
	if err != nil {
		return err
	}
	t.allocate()
	(*t.values)[positions[0]], t.unset[name] = value, positions[1:]
	return nil
}

// readEntry reads "NAME VALUE", where the name is all that precedes the last field.
func (t *target) readEntry(text string) error {
	at := strings.LastIndexAny(text, blanks)
	if at < 0 {
		return fmt.Errorf("%s needs a %s's name and then a value", t.key, t.kind)
	}
	name := strings.TrimRight(text[:at], blanks)
	if unquoted, ok := unquote(name); ok && (t.knows(unquoted) || !t.knows(name)) {
		name = unquoted
	}
	return t.set(name, text[at+1:])
}

func unquote(text string) (name string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", false
	}
	name, err := strconv.Unquote(text)
	if err != nil {
		err = json.Unmarshal([]byte(text), &name)
	}
	return name, err == nil
}
