package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/gofrs/flock"
)

// ErrBusy is wrapped by the error for a folder to which another run is writing.
var ErrBusy = errors.New("another run is writing to it")

// lock creates dir and takes it for this process. The system frees the lock
// when the process ends, however that happens. On a file system without locks,
// as some clusters have, the error wraps [errors.ErrUnsupported] and unlock is
// still usable.
func lock(dir string) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return func() {}, err
	}
	l := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	switch locked, err := l.TryLock(); {
	case err != nil:
		return func() {}, fmt.Errorf("locking %s: %w", dir, err)
	case !locked:
		return nil, fmt.Errorf("cannot use %s: %w; wait for that run, or choose another --out", dir, ErrBusy)
	}
	return func() { l.Close() }, nil
}

// replaceFile leaves either the old content or the new, whatever happens.
func replaceFile(path string, data []byte) error {
	temporary := path + "." + strconv.Itoa(os.Getpid()) + ".tmp"
	defer os.Remove(temporary)
	if err := writeSynced(temporary, os.O_TRUNC, data); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// writeSynced returns when data is on the disk. If it cannot all be written, as
// on a full disk, the file is cut back to what it was.
func writeSynced(path string, mode int, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if err != nil {
		return err
	}
	before, err := file.Stat()
	if err == nil {
		if _, err = file.Write(data); err == nil {
			err = file.Sync()
		} else {
			_ = os.Truncate(path, before.Size()) // Failing that, the next run mends the torn line.
		}
	}
	return errors.Join(err, file.Close())
}

func encodeLines[T Record | InstanceInfo | Trace](values ...T) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	for i := range values {
		if err := encoder.Encode(&values[i]); err != nil {
			return nil, err
		}
	}
	return b.Bytes(), nil
}

func appendLine[T Record | InstanceInfo | Trace](path string, value T) error {
	line, err := encodeLines(value)
	if err != nil {
		return err
	}
	return writeSynced(path, os.O_APPEND, line)
}

func replaceLines[T Record | InstanceInfo | Trace](path string, values []T) error {
	data, err := encodeLines(values...)
	if err != nil {
		return err
	}
	return replaceFile(path, data)
}

func (f *folder) writeManifest() error {
	f.Schema = Schema
	data, err := json.MarshalIndent(f.manifest, "", "  ")
	if err != nil {
		return err
	}
	return replaceFile(f.path(runFile), append(data, '\n'))
}

// writeLines replaces the JSON Lines files with what is in memory.
func (f *folder) writeLines() error {
	var infos []InstanceInfo
	for _, name := range slices.Sorted(maps.Keys(f.instances)) {
		infos = append(infos, f.instances[name])
	}
	if err := errors.Join(replaceLines(f.path(instancesFile), infos), replaceLines(f.path(tracesFile), f.traces)); err != nil {
		return err
	}
	return replaceLines(f.path(recordsFile), f.records)
}

// isTorn reports whether a JSON Lines file stops in the middle of a line.
func (f *folder) isTorn() bool {
	return slices.ContainsFunc([]string{recordsFile, instancesFile, tracesFile}, func(name string) bool {
		data, _ := os.ReadFile(f.path(name)) // A missing file is not torn.
		return len(data) > 0 && data[len(data)-1] != '\n'
	})
}

// storedFiles has the records first: they must be the first to go, so that they
// never stand beside another run's provenance.
var storedFiles = []string{recordsFile, benchFile, tracesFile, instancesFile, runFile}

// holdsAnything is true if dir has records, or has files under our names that no
// run of ours left there.
func holdsAnything(dir string) bool {
	hasContent := func(name string) bool {
		info, err := os.Stat(filepath.Join(dir, name))
		return err == nil && info.Size() > 0
	}
	if f := (folder{dir: dir}); f.readManifest() == nil && f.Schema > 0 {
		return hasContent(recordsFile)
	}
	return slices.ContainsFunc(storedFiles, hasContent)
}

// keepCopy copies the stored files into a new subfolder, which is a results
// folder in its own right, and returns its path.
func keepCopy(dir string) (string, error) {
	var aside string
	for n := 1; ; n++ {
		aside = filepath.Join(dir, "previous-"+strconv.Itoa(n))
		if err := os.Mkdir(aside, 0o777); err == nil {
			break
		} else if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
	}
	for _, name := range storedFiles {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err == nil {
			err = writeSynced(filepath.Join(aside, name), os.O_EXCL, data)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			os.RemoveAll(aside)
			return "", err
		}
	}
	return aside, nil
}

// setAside empties dir of stored results, having kept a copy if there are any.
func setAside(dir string) (aside string, err error) {
	if holdsAnything(dir) {
		if aside, err = keepCopy(dir); err != nil {
			return "", err
		}
	}
	for _, name := range storedFiles {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return aside, nil
}

// Save makes dir a results folder that holds r, with its bench.txt. If r was
// loaded from dir alone, only bench.txt is written. Results in dir that would be
// lost are moved to a subfolder, whose path Save returns.
func (r *Results) Save(dir string) (aside string, err error) {
	here, err := os.Stat(filepath.Join(dir, recordsFile))
	isSource := err == nil && slices.ContainsFunc(r.sources, func(source os.FileInfo) bool { return os.SameFile(source, here) })
	if isSource && len(r.sources) == 1 {
		return "", r.saveBenchmarks(dir)
	}
	unlock, err := lock(dir)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return "", err
	}
	defer unlock()
	old, err := readFolder(dir)
	if isSource && err == nil && !old.Merged {
		return "", fmt.Errorf("%s is one of the folders to merge; choose another --out", dir)
	}
	if err != nil || !old.Merged || !r.holdsAll(old.records) {
		if aside, err = setAside(dir); err != nil {
			return "", err
		}
	}
	coverage := r.coverageNotes()
	notes := slices.DeleteFunc(slices.Clone(r.Notes), func(note string) bool { return slices.Contains(coverage, note) })
	f := &folder{dir: dir, manifest: manifest{Merged: true, Runs: r.Runs, Notes: notes}, records: r.Records, instances: r.Instances, traces: r.Traces}
	if err := f.writeManifest(); err != nil {
		return aside, err
	}
	return aside, errors.Join(f.writeLines(), r.saveBenchmarks(dir))
}

func (r *Results) holdsAll(records []Record) bool {
	type measurement struct {
		pair
		seconds float64
	}
	held := map[measurement]bool{}
	for _, record := range r.Records {
		held[measurement{record.pair(), record.Seconds}] = true
	}
	return !slices.ContainsFunc(records, func(record Record) bool { return !held[measurement{record.pair(), record.Seconds}] })
}

func (r *Results) saveBenchmarks(dir string) error {
	var b bytes.Buffer
	if err := r.WriteBenchmarks(&b); err != nil {
		return err
	}
	return replaceFile(filepath.Join(dir, benchFile), b.Bytes())
}
