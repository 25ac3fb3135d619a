package instances

import (
	"bytes"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ipmbench/ipmbench/instances/lpformat"
	"github.com/ipmbench/ipmbench/instances/mps"
	"github.com/ipmbench/ipmbench/lp"
)

type format struct {
	extension string
	comment   byte           // starts a comment line
	opening   *regexp.Regexp // matches the first line that is no comment
	read      func(io.Reader, string, Limits) (*lp.Problem, []Warning, error)
	write     func(io.Writer, *lp.Problem) error
}

var (
	mpsFormat = &format{".mps", '*', regexp.MustCompile(`(?i)\A(name|rows|objsense?|objname)(\s|\z)`), mps.Read, mps.Write}
	lpFormat  = &format{".lp", '\\', regexp.MustCompile(`(?i)\A((min|max)(imi[sz]e|imum)?\b|subject\s+to\b|/\*)`), lpformat.Read, lpformat.Write}
	formats   = []*format{mpsFormat, lpFormat}
)

const (
	gzipExtension  = ".gz"
	bzip2Extension = ".bz2"
)

// detect goes by the first line that is no comment, else by the file's name, else
// by the style of the comments. It returns nil if none of them tells.
func detect(head []byte, path string) *format {
	opening, byComment := firstStatement(head)
	if f := openedBy(opening); f != nil {
		return f
	}
	if named := splitName(path).format; named != nil {
		return named
	}
	return byComment
}

// firstStatement returns the first line that is neither blank nor a comment, and
// the format to which the comments before it belong.
func firstStatement(head []byte) (statement []byte, byComment *format) {
	for line := range bytes.Lines(head) {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0:
		case line[0] == mpsFormat.comment:
			byComment = mpsFormat
		case line[0] == lpFormat.comment:
			byComment = lpFormat
		default:
			return line, byComment
		}
	}
	return nil, byComment
}

func openedBy(line []byte) *format {
	for _, f := range formats {
		if f.opening.Match(line) {
			return f
		}
	}
	return nil
}

// fileName is the last element of a path, taken apart.
type fileName struct {
	stem        string
	format      *format // nil unless the extension is a format's
	compression string  // an extension in lower case, or ""
}

func splitName(path string) fileName {
	name := fileName{stem: filepath.Base(path)}
	cut := func(extension string) bool {
		found := filepath.Ext(name.stem)
		if !strings.EqualFold(found, extension) || found == name.stem {
			return false
		}
		name.stem = strings.TrimSuffix(name.stem, found)
		return true
	}
	for _, extension := range []string{gzipExtension, bzip2Extension} {
		if cut(extension) {
			name.compression = extension
			break
		}
	}
	for _, f := range formats {
		if cut(f.extension) {
			name.format = f
			break
		}
	}
	return name
}

// Name returns what records call the instance that [Read] gives for arg: a
// file's name without its folder, its compression suffix and .mps or .lp; a spec
// as it is; and "stdin" for "-".
func Name(arg string) string {
	switch {
	case arg == stdinArg:
		return "stdin"
	case isSpec(arg):
		return arg
	}
	return splitName(arg).stem
}
