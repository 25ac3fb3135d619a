package netlib

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const content = "NAME toy\nENDATA\n"

var (
	hasty = patience{attempts: 3, pause: time.Millisecond, timeout: time.Minute}
	toys  = Set{Name: "toys", Repository: "owner/toys", Commit: "abc", Instances: []Instance{toy("a.mps"), toy("b.mps")}}
)

func toy(file string) Instance {
	return Instance{File: file, Bytes: int64(len(content)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}
}

// serve returns options for a fresh cache and a loopback server, and the count
// of requests. The first faulty requests for b.mps go to fault.
func serve(t *testing.T, faulty int32, fault http.HandlerFunc) (Options, *atomic.Int32) {
	var requests, faults atomic.Int32
	mux := http.NewServeMux()
	mux.HandleFunc("/owner/toys/abc/{file}", func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1); r.PathValue("file") == "b.mps" && faults.Add(1) <= faulty {
			fault(w, r)
			return
		}
		fmt.Fprint(w, content)
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return Options{Dir: t.TempDir(), BaseURL: server.URL + "/"}, &requests
}

func requireOnly(t *testing.T, opts Options, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Join(opts.Dir, toys.Name))
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("the cache holds %v (%v), want %v", got, err, want)
	}
}

func requireError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got error %v, want one with %q", err, want)
	}
}

func TestFetchDownloadsOnlyWhatIsMissingOrDamaged(t *testing.T) {
	opts, requests := serve(t, 0, nil)
	dir := filepath.Join(opts.Dir, toys.Name)
	_, err := toys.files(dir)
	requireError(t, err, "ipmbench fetch toys")

	paths, err := hasty.fetch(t.Context(), toys, opts)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(paths[1], []byte(strings.ToLower(content)), 0o644); err != nil {
		t.Fatal(err)
	}
	_, err = toys.files(dir)
	requireError(t, err, "b.mps: the checksum does not match")

	var seen []Progress
	opts.Progress = func(p Progress) { seen = append(seen, p) }
	if _, err := hasty.fetch(t.Context(), toys, opts); err != nil {
		t.Fatal(err)
	}
	size := int64(len(content))
	want := []Progress{{"a.mps", true, 1, 2, size, 2 * size}, {"b.mps", false, 2, 2, 2 * size, 2 * size}}
	if !slices.Equal(seen, want) || requests.Load() != 3 {
		t.Errorf("progress %v after %d requests, want %v after 3", seen, requests.Load(), want)
	}
	if got, err := toys.files(dir); err != nil || !slices.Equal(got, paths) {
		t.Errorf("files = %v, %v; want %v", got, err, paths)
	}
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

func TestFetchRetriesAndKeepsNothingBad(t *testing.T) {
	for cause, fault := range map[string]http.HandlerFunc{
		"503": status(http.StatusServiceUnavailable),
		"429": status(http.StatusTooManyRequests),
		"SHA-256 is": func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprint(w, strings.ToLower(content))
		},
		"4 of the expected": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, content[:4]) },
		"unexpected EOF": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", fmt.Sprint(len(content)))
			fmt.Fprint(w, content[:4])
		},
		"more than the expected": func(w http.ResponseWriter, _ *http.Request) {
			for err := error(nil); err == nil; {
				_, err = io.WriteString(w, content)
			}
		},
	} {
		t.Run(cause, func(t *testing.T) {
			opts, requests := serve(t, 5, fault)
			_, err := hasty.fetch(t.Context(), toys, opts)
			requireError(t, err, cause)
			requireOnly(t, opts, "a.mps")
			if _, err := hasty.fetch(t.Context(), toys, opts); err != nil || requests.Load() != 7 {
				t.Fatalf("the third attempt of the second fetch should succeed: %v after %d requests", err, requests.Load())
			}
			requireOnly(t, opts, "a.mps", "b.mps")
		})
	}
}

func TestFetchDoesNotRetryAMissingFile(t *testing.T) {
	opts, requests := serve(t, 1, status(http.StatusNotFound))
	_, err := hasty.fetch(t.Context(), toys, opts)
	requireError(t, err, "abc/b.mps: the server answered 404")
	if requests.Load() != 2 {
		t.Errorf("%d requests, want 2", requests.Load())
	}
}

func TestFetchLeavesASilentServer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	opts, _ := serve(t, 9, func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})
	if _, err := hasty.fetch(ctx, toys, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	_, err := patience{attempts: 2, timeout: 10 * time.Millisecond}.fetch(t.Context(), toys, opts)
	requireError(t, err, "deadline exceeded (tried 2 times)")
	requireOnly(t, opts, "a.mps")
}

func TestFetchRefusesAWrongCall(t *testing.T) {
	opts, _ := serve(t, 0, nil)
	_, err := Fetch(t.Context(), "../netlib", opts)
	requireError(t, err, "the sets are netlib, infeasible")
	_, err = Fetch(t.Context(), "netlib", Options{Dir: opts.Dir, BaseURL: "no address"})
	requireError(t, err, "not an http or https address")
}
