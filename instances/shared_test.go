package instances_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ipmbench/ipmbench/instances"
	"github.com/ipmbench/ipmbench/internal/shareddata"
)

// expectations returns the rows of a folder's expected.tsv by their first cell.
func expectations(t *testing.T, dir string) map[string][]string {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string][]string{}
	for _, line := range strings.Split(strings.TrimRight(string(table), "\n"), "\n")[1:] {
		cells := strings.Split(line, "\t")
		rows[cells[0]] = cells
	}
	return rows
}

func TestPublicInstancesHaveTheirPublishedSizes(t *testing.T) {
	for _, set := range []string{"netlib", "infeasible", "large"} {
		dir := shareddata.Path(t, "data", set)
		want := expectations(t, dir)
		files, err := instances.Expand(dir)
		if err != nil || len(files) != len(want) {
			t.Fatalf("%s: %d files and error %v, want %d files", set, len(files), err, len(want))
		}
		for _, file := range files {
			in, err := instances.Read(file, instances.Options{})
			if err != nil {
				t.Error(err)
				continue
			}
			p, row := in.Problem, want[in.Name]
			for k, got := range []int{p.Rows(), p.Cols(), p.Nonzeros()} {
				if strconv.Itoa(got) != row[3+k] {
					t.Errorf("%s: size %d is %d, want %s", in.Name, k, got, row[3+k])
				}
			}
			for _, w := range in.Warnings {
				t.Log(w)
			}
		}
	}
}
