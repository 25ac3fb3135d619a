package text

import (
	"bufio"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// maxLayers allows for a compressed file that a web server compressed again.
	maxLayers = 3
	// magicBytes is enough to recognise every signature below, tar's included.
	magicBytes = 263
	gzipMagic  = "\x1f\x8b"
	byteOrder  = "\xef\xbb\xbf"
)

var errTooLarge = errors.New("too large")

// decode removes compression and converts UTF-16 and UTF-32 to UTF-8. A layer
// that yields more than limit bytes fails with errTooLarge.
func decode(r io.Reader, limit int64) (io.Reader, error) {
	for range maxLayers + 1 {
		in := bufio.NewReader(&capped{r, limit})
		peeked, err := in.Peek(magicBytes)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		switch head := string(peeked); {
		case strings.HasPrefix(head, gzipMagic):
			unzipped, err := gzip.NewReader(in)
			if err != nil {
				return nil, err
			}
			unzipped.Multistream(false)
			r = members{unzipped, in}
		case strings.HasPrefix(head, "BZh"):
			r = bzip2.NewReader(in)
		case archive(head) != "":
			return nil, fmt.Errorf("this is %s; unpack it first (gzip and bzip2 are read directly)", archive(head))
		default:
			return toUTF8(in, head), nil
		}
	}
	return nil, fmt.Errorf("the file is compressed more than %d times over", maxLayers)
}

// archive names a container that is recognised but not read.
func archive(head string) string {
	switch {
	case strings.HasPrefix(head, "PK\x03\x04"):
		return "a zip archive"
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		return "an xz file"
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"):
		return "a Zstandard file"
	case strings.HasPrefix(head, "7z\xbc\xaf"):
		return "a 7-Zip archive"
	case strings.HasPrefix(head, "\x1f\x9d"):
		return "a compress (.Z) file"
	case len(head) == magicBytes && head[0] != 0 && head[256] == 0 && head[257:262] == "ustar":
		return "a tar archive"
	}
	return ""
}

func toUTF8(in *bufio.Reader, head string) io.Reader {
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(in)
	}
	for ; strings.HasPrefix(head, byteOrder); head = head[len(byteOrder):] {
		_, _ = in.Discard(len(byteOrder)) // cannot fail: these bytes are buffered
	}
	return in
}

// wideEncoding goes by the byte-order mark, or else by the zero bytes that two
// ASCII characters have in UTF-16.
func wideEncoding(head string) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	zeros := [4]bool{head[0] == 0, head[1] == 0, head[2] == 0, head[3] == 0}
	switch {
	case head[:4] == "\xff\xfe\x00\x00", head[:4] == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case head[:2] == "\xff\xfe", zeros == [4]bool{false, true, false, true}:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[:2] == "\xfe\xff", zeros == [4]bool{true, false, true, false}:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// capped fails once r has yielded more than its allowance.
type capped struct {
	r    io.Reader
	left int64
}

func (c *capped) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if c.left -= int64(n); c.left < 0 {
		return 0, errTooLarge
	}
	return n, err
}

// members reads one gzip member after another and, as gzip does, ignores any
// padding after the last.
type members struct {
	current *gzip.Reader
	in      *bufio.Reader
}

func (m members) Read(p []byte) (int, error) {
	for {
		n, err := m.current.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		if next, err := m.in.Peek(len(gzipMagic)); string(next) != gzipMagic {
			return n, cmp.Or(err, io.EOF)
		}
		err = m.current.Reset(m.in)
		m.current.Multistream(false)
		if n > 0 || err != nil {
			return n, err
		}
	}
}
