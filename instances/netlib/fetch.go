package netlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

// DefaultBaseURL serves the files of public GitHub repositories.
const DefaultBaseURL = "https://raw.githubusercontent.com"

// Options adjusts [Fetch]. The zero value is a good default.
type Options struct {
	// Dir gets a subfolder for the set. The default is [CacheDir].
	Dir string
	// BaseURL is a server that has each file at REPOSITORY/COMMIT/FILE. The
	// default is [DefaultBaseURL]. The checksums hold for any server.
	BaseURL string
	// Progress, if set, is called after each file, from the caller's goroutine.
	Progress func(Progress)
}

// Progress says how far a [Fetch] has come.
type Progress struct {
	// File is the file just finished. Cached is true if it was there already.
	File   string
	Cached bool

	Files, TotalFiles int
	Bytes, TotalBytes int64
}

// Fetch downloads those files of a set that are missing from the cache or
// damaged, and returns the paths of them all. A file appears only when it is
// whole and its checksum matches, so a fetch that failed can be run again, and
// several can run at once. Each file is tried up to four times.
func Fetch(ctx context.Context, set string, opts Options) ([]string, error) {
	s, err := findSet(set)
	if err != nil {
		return nil, err
	}
	return patience{attempts: 4, pause: 500 * time.Millisecond, timeout: 2 * time.Minute}.fetch(ctx, s, opts)
}

// patience says how hard to try for one file.
type patience struct {
	attempts int
	pause    time.Duration // before the second attempt; it doubles each time
	timeout  time.Duration // for one attempt
}

// longestPause caps what a server can ask for with Retry-After.
const longestPause = time.Minute

func (p patience) fetch(ctx context.Context, s Set, opts Options) ([]string, error) {
	base, dir, err := opts.resolve(s)
	if err != nil {
		return nil, err
	}
	progress := Progress{TotalFiles: len(s.Instances)}
	for _, in := range s.Instances {
		progress.TotalBytes += in.Bytes
	}
	var paths []string
	for _, in := range s.Instances {
		path := filepath.Join(dir, in.File)
		progress.File, progress.Cached = in.File, in.checkFile(path) == nil
		if !progress.Cached {
			address := base.JoinPath(s.Repository, s.Commit, in.File)
			data, err := p.download(ctx, address, in)
			if err != nil {
				return nil, fmt.Errorf("fetching %s: %w", address.Redacted(), err)
			}
			if err := writeAtomically(path, data); err != nil {
				return nil, err
			}
		}
		paths = append(paths, path)
		progress.Files++
		progress.Bytes += in.Bytes
		if opts.Progress != nil {
			opts.Progress(progress)
		}
	}
	return paths, nil
}

// resolve returns the server and the set's folder, which it makes.
func (o Options) resolve(s Set) (base *url.URL, dir string, err error) {
	base, err = url.Parse(cmp.Or(o.BaseURL, DefaultBaseURL))
	if err != nil || base.Host == "" || (base.Scheme != "http" && base.Scheme != "https") {
		return nil, "", fmt.Errorf("the base URL %q is not an http or https address", o.BaseURL)
	}
	if o.Dir == "" {
		if o.Dir, err = CacheDir(); err != nil {
			return nil, "", err
		}
	}
	dir = filepath.Join(o.Dir, s.Name)
	return base, dir, os.MkdirAll(dir, 0o755)
}

func (p patience) download(ctx context.Context, address *url.URL, in Instance) ([]byte, error) {
	for attempt := 1; ; attempt++ {
		data, err := p.get(ctx, address, in)
		var refused refusal
		switch {
		case err == nil:
			return data, nil
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case errors.As(err, &refused) && !refused.temporary():
			return nil, err
		case attempt == p.attempts:
			return nil, fmt.Errorf("%w (tried %d times)", err, attempt)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(max(p.pause<<(attempt-1), refused.retryAfter)):
		}
	}
}

func (p patience) get(ctx context.Context, address *url.URL, in Instance) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, p.timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}
	// Without this, a .gz file served with Content-Encoding would arrive unpacked.
	request.Header.Set("Accept-Encoding", "identity")
	response, err := http.DefaultClient.Do(request)
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return nil, wrapped.Err // the caller names the address
	} else if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		seconds, _ := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 16)
		return nil, refusal{response.StatusCode, min(time.Duration(seconds)*time.Second, longestPause)}
	}
	return in.read(response.Body)
}

// refusal is an answer other than 200 OK.
type refusal struct {
	code       int
	retryAfter time.Duration
}

func (r refusal) Error() string {
	return fmt.Sprintf("the server answered %d %s", r.code, http.StatusText(r.code))
}

func (r refusal) temporary() bool {
	return r.code >= 500 || r.code == http.StatusRequestTimeout || r.code == http.StatusTooManyRequests
}
