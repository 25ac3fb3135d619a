package netlib

import (
	"compress/gzip"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/internal/shareddata"
	"github.com/ipmbench/ipmbench/lp"
)

func TestCatalogueIsComplete(t *testing.T) {
	sizes, seen := map[string]int{"netlib": 91, "infeasible": 29}, map[string]bool{}
	for _, set := range Sets() {
		if len(set.Instances) != sizes[set.Name] || !IsSet(set.Name) {
			t.Errorf("%s has %d instances, want %d", set.Name, len(set.Instances), sizes[set.Name])
		}
		for _, in := range set.Instances {
			if (in.Status == lp.Optimal) != (set.Name == "netlib") || math.IsNaN(in.Optimum) != (in.Status == lp.Infeasible) ||
				in.NearlyFeasible != (in.Name == "cplex2") || len(in.SHA256) != 64 || seen[in.fingerprint] {
				t.Errorf("%s has the bad entry %+v", set.Name, in)
			}
			seen[in.fingerprint] = true
		}
	}
}

// mirror serves a set as its repository does, from the gzipped public instances.
func mirror(t *testing.T, set Set) string {
	dir := shareddata.Path(t, "data", set.Name)
	mux := http.NewServeMux()
	mux.HandleFunc("/"+set.Repository+"/"+set.Commit+"/{file}", func(w http.ResponseWriter, r *http.Request) {
		name, packed := strings.CutSuffix(r.PathValue("file"), ".gz")
		file, err := os.Open(filepath.Join(dir, name+".gz"))
		if err != nil {
			http.NotFound(w, r)
			return
		}
		defer file.Close()
		if packed {
			w.Header().Set("Content-Encoding", "gzip")
			_, _ = io.Copy(w, file)
		} else if text, err := gzip.NewReader(file); err == nil {
			_, _ = io.Copy(w, text)
		}
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL
}

func TestFetchedSetsMatchTheCatalogue(t *testing.T) {
	t.Setenv(CacheVariable, t.TempDir())
	for _, set := range Sets() {
		_, err := Files(set.Name)
		requireError(t, err, "ipmbench fetch "+set.Name)
		fetched, err := Fetch(t.Context(), set.Name, Options{BaseURL: mirror(t, set)})
		if err != nil {
			t.Fatal(err)
		}
		if paths, err := Files(set.Name); err != nil || !slices.Equal(paths, fetched) {
			t.Fatalf("Files gives %v, %v; Fetch gave %v", paths, err, fetched)
		}
		for k, want := range set.Instances {
			p := read(t, fetched[k])
			if got, _ := Lookup(p); got.SHA256 != want.SHA256 || p.Nonzeros() != want.Nonzeros {
				t.Errorf("%s/%s (%d nonzeros, fingerprint %s) is taken for %q", set.Name, want.Name, p.Nonzeros(), fingerprint(p), got.Name)
			}
		}
	}
}

func read(t *testing.T, path string) *lp.Problem {
	t.Helper()
	in, err := instances.Read(path, instances.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in.Problem
}

func TestLookupGoesByTheNumbers(t *testing.T) {
	for name, c := range map[string]struct {
		edit  func(*lp.Problem)
		found bool
	}{
		"renamed": {func(p *lp.Problem) { p.Name, p.RowNames, p.ColNames = "mine", nil, nil }, true},
		"entries reordered": {func(p *lp.Problem) {
			rows, values := p.A.Column(0)
			slices.Reverse(rows)
			slices.Reverse(values)
		}, true},
		"negative zero": {func(p *lp.Problem) { p.ColLower[0] = math.Copysign(0, -1) }, true},
		"maximised":     {func(p *lp.Problem) { p.Sense = lp.Maximize }, false},
		"a constant":    {func(p *lp.Problem) { p.Constant = 1 }, false},
		"a coefficient": {func(p *lp.Problem) { p.A.Value[5] *= 2 }, false},
		"a bound":       {func(p *lp.Problem) { p.ColUpper[3] = 7 }, false},
		"a bad index":   {func(p *lp.Problem) { p.A.Index[0] = -1 }, false},
	} {
		p := read(t, shareddata.Path(t, "data", "netlib", "afiro.mps.gz"))
		c.edit(p)
		if in, found := Lookup(p); found != c.found || (found && math.Abs(in.Optimum+464.753142857) > 1e-8) {
			t.Errorf("%s: got %+v, %v", name, in, found)
		}
	}
}
