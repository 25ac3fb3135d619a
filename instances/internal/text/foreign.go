package text

import (
	"bytes"
	"errors"
	"io"
	"regexp"
)

// lookalikes are what people get when they meant to download or export a model.
var lookalikes = []struct {
	start *regexp.Regexp
	cause string
}{
	{
		regexp.MustCompile(`(?is)\A\s*(<\?xml.*?>\s*)?<(!doctype\s+html|html|head|body|title|meta|!--|script|div|pre|h1|p>)`),
		"this is an HTML page, not a model; the download may have failed",
	},
	{regexp.MustCompile(`\A\s*<[?!\w]`), "this is an XML or HTML document, not an MPS or LP file"},
	{regexp.MustCompile(`\A\s*\{\s*"`), "this is a JSON document, not an MPS or LP file"},
	{regexp.MustCompile(`\A\{\\rtf`), "this is a rich text (RTF) document; save the model as plain text"},
	{regexp.MustCompile(`\Aversion \S+git-lfs`), "this is a Git LFS pointer, not the model; fetch that with git lfs pull"},
	{
		// A packed file follows its NAME with lines of eight and three counts.
		regexp.MustCompile(`\A([^\n]*\n){0,30}?NAME[^\n]*\n\s*(\d+[ \t]+){7}\d+\s*\n\s*(\d+[ \t]+){2}\d+\s*\n`),
		"this is Netlib's packed (compressed) text, not MPS; expand it with Netlib's emps program",
	},
}

// foreign says what a file is if its head shows that it is no model. stop is
// what ended the head, or nil if the file goes on.
func foreign(head []byte, stop error) string {
	if len(bytes.TrimSpace(head)) == 0 && errors.Is(stop, io.EOF) {
		return "the file is empty"
	}
	if errors.Is(stop, errBinary) && !bytes.Contains(head, []byte("\n")) {
		return "this is a binary file, not an MPS or LP model"
	}
	for _, kind := range lookalikes {
		if kind.start.Match(head[:min(len(head), 2048)]) {
			return kind.cause
		}
	}
	return ""
}
