package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/ipmbench/ipmbench/bench"
)

// TestFromAnotherModule builds the example as a researcher would, so that it
// cannot lean on an internal package.
func TestFromAnotherModule(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	const ours = "github.com/ipmbench/ipmbench"
	dir := t.TempDir()
	for _, from := range []string{"main.go", "../../go.mod", "../../go.sum"} {
		data, err := os.ReadFile(from)
		if err != nil {
			t.Fatal(err)
		}
		data = bytes.Replace(data, []byte("module "+ours),
			[]byte("module example.org/mine\nrequire "+ours+" v0.0.0\nreplace "+ours+" => "+strconv.Quote(root)), 1)
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(from)), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "go", "run", ".", "run", "transport:m=4,n=6", "klee-minty:n=2,mixed=1", "--methods", "pdhg,mehrotra")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	results, err := bench.Load(filepath.Join(dir, "report"))
	if err != nil {
		t.Fatal(err)
	}
	if len(results.Records) != 4 {
		t.Errorf("got %d records, want 4", len(results.Records))
	}
	for _, r := range results.Records {
		if !r.Verified {
			t.Errorf("%s on %s: %s, %s", r.Method, r.Instance, r.Status, r.Detail)
		}
	}
	if _, err := os.Stat(filepath.Join(dir, "report", "index.html")); err != nil {
		t.Error(err)
	}
}
