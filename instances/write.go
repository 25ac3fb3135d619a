package instances

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/ipmbench/ipmbench/lp"
)

// Write writes p to a file: in the LP format if the name ends in .lp and as MPS
// otherwise, and compressed if .gz follows. It cannot write bzip2. A problem that
// cannot be written leaves an existing file as it was.
func Write(path string, p *lp.Problem) error {
	name := splitName(path)
	if name.compression == bzip2Extension {
		return fmt.Errorf("%s: bzip2 can be read but not written; use %s", path, gzipExtension)
	}
	file := &lazyFile{path: path}
	if err := errors.Join(encode(file, name, p), file.Close()); err != nil {
		return fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return nil
}

func encode(w io.Writer, name fileName, p *lp.Problem) error {
	f := name.format
	if f == nil {
		f = mpsFormat
	}
	if name.compression == "" {
		return f.write(w, p)
	}
	zipped := gzip.NewWriter(w)
	if err := f.write(zipped, p); err != nil {
		return err
	}
	return zipped.Close()
}

// lazyFile is created by the first write, which comes after the problem is checked.
type lazyFile struct {
	path string
	file *os.File
}

func (f *lazyFile) Write(b []byte) (n int, err error) {
	if f.file == nil {
		if f.file, err = os.Create(f.path); err != nil {
			return 0, err
		}
	}
	return f.file.Write(b)
}

func (f *lazyFile) Close() error {
	if f.file == nil {
		return nil
	}
	return f.file.Close()
}
