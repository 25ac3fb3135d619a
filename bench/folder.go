package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// The files of a results folder.
const (
	recordsFile   = "results.jsonl"
	runFile       = "run.json"
	instancesFile = "instances.jsonl"
	tracesFile    = "traces.jsonl"
	benchFile     = "bench.txt"
	lockFile      = ".lock"
)

// manifest is the content of run.json.
type manifest struct {
	Schema int `json:"schema"`
	// Merged is set if the records were copied from other folders.
	Merged bool         `json:"merged,omitempty"`
	Runs   []Provenance `json:"runs"`
	// Notes keeps what merging found and the merged files no longer show.
	Notes []string `json:"notes,omitempty"`
}

// folder is a results folder in memory.
type folder struct {
	dir string
	manifest
	records   []Record
	instances map[string]InstanceInfo
	traces    []Trace
	damage    damage
}

// readFolder reads whichever of the files are in dir.
func readFolder(dir string) (*folder, error) {
	f := &folder{dir: dir, instances: map[string]InstanceInfo{}}
	// A run writes a record last, so reading the records first gives a
	// consistent view of a run in progress.
	for _, read := range []func() error{f.readRecords, f.readManifest, f.readInstances, f.readTraces} {
		if err := read(); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return f, nil
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

func checkSchema(where string, schema int) error {
	if schema > Schema {
		return fmt.Errorf("%s: schema %d is newer than the %d that this program reads; upgrade ipmbench", where, schema, Schema)
	}
	return nil
}

func (f *folder) readManifest() error {
	data, err := os.ReadFile(f.path(runFile))
	if err != nil {
		return err
	}
	err = json.Unmarshal(data, &f.manifest)
	if newer := checkSchema(f.path(runFile), f.Schema); newer != nil {
		return newer
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", f.path(runFile), err)
	}
	for i := range f.Runs {
		f.Runs[i].Dir = f.dir
	}
	return nil
}

func (f *folder) readRecords() error {
	repetitions := map[pair]int{}
	return readLines(f.path(recordsFile), decodeRecord, func(number int, r Record, err error) error {
		if r.Schema > Schema {
			return checkSchema(f.path(recordsFile)+":"+strconv.Itoa(number), r.Schema)
		}
		if err != nil {
			f.damage.add(number, err)
			return nil
		}
		// Records written by other programs need not be numbered.
		repetitions[r.pair()]++
		if r.Repetition <= 0 {
			r.Repetition = repetitions[r.pair()]
		}
		f.records = append(f.records, r)
		return nil
	})
}

// readInstances keeps the last line about each instance.
func (f *folder) readInstances() error {
	return readLines(f.path(instancesFile), decodeJSON[InstanceInfo], func(_ int, info InstanceInfo, err error) error {
		if err == nil && info.Name != "" {
			f.instances[info.Name] = info
		}
		return nil
	})
}

// readTraces keeps the last trace of each pair that has a record.
func (f *folder) readTraces() error {
	last := map[pair]Trace{}
	err := readLines(f.path(tracesFile), decodeJSON[Trace], func(_ int, t Trace, err error) error {
		if err == nil {
			last[pair{t.Instance, t.Method}] = t
		}
		return nil
	})
	for i := range f.records {
		if t, ok := last[f.records[i].pair()]; ok {
			f.traces = append(f.traces, t)
			delete(last, f.records[i].pair())
		}
	}
	return err
}

// readLines decodes each line of a JSON Lines file that is not blank.
func readLines[T Record | InstanceInfo | Trace](path string, decode func([]byte) (T, error), use func(number int, value T, err error) error) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	number := 0
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte("\ufeff"))) {
		number++
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		value, decodeErr := decode(line)
		if err := use(number, value, decodeErr); err != nil {
			return err
		}
	}
	return nil
}
