package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// Load reads results folders and merges them. A folder needs only results.jsonl.
//
// Whatever makes the merged records less than one complete, uniform run is said
// in [Results.Notes]. Load fails if two folders measured the same pair with
// different builds or options, since neither record could stand for both.
func Load(dirs ...string) (*Results, error) {
	if len(dirs) == 0 {
		return nil, errors.New("no results folder was given")
	}
	r := &Results{Instances: map[string]InstanceInfo{}}
	folders, err := r.readDistinct(dirs)
	if err != nil {
		return nil, err
	}
	r.Notes = separateNamesakes(folders)
	owners := map[pair]*folder{}
	for _, f := range folders {
		if err := r.merge(f, owners); err != nil {
			return nil, err
		}
	}
	if f := folders[0]; len(r.Records)+len(r.Runs) == 0 && f.damage.lines > 0 {
		return nil, errors.New("there are no records, only " + f.damage.describe(f.path(recordsFile)))
	}
	r.Notes = appendNew(r.Notes, r.coverageNotes()...)
	return r, nil
}

// readDistinct reads each folder once, however often and by whatever path it is
// named. It puts merged copies last, since their sources may have grown since.
func (r *Results) readDistinct(dirs []string) ([]*folder, error) {
	var measured, merged []*folder
	for _, dir := range dirs {
		info, err := os.Stat(filepath.Join(dir, recordsFile))
		if errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s is not a results folder: it has no %s", dir, recordsFile)
		} else if err != nil {
			return nil, fmt.Errorf("%s is not a results folder: %w", dir, err)
		}
		if slices.ContainsFunc(r.sources, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		f, err := readFolder(dir)
		if err != nil {
			return nil, err
		}
		if r.sources = append(r.sources, info); f.Merged {
			merged = append(merged, f)
		} else {
			measured = append(measured, f)
		}
	}
	return append(measured, merged...), nil
}

// merge adds the pairs of f that no earlier folder owns.
func (r *Results) merge(f *folder, owners map[pair]*folder) error {
	repeated := 0
	for _, record := range f.records {
		owner := owners[record.pair()]
		if owner == nil {
			owner, owners[record.pair()] = f, f
		}
		if owner == f {
			r.Records = append(r.Records, record)
			continue
		}
		if repeated++; len(owner.Runs) > 0 && len(f.Runs) > 0 {
			if changes := owner.Runs[0].differences(&f.Runs[0]); len(changes) > 0 {
				return fmt.Errorf("%s and %s both hold %s on %s, measured differently (%s); report them apart, or use the compare command",
					owner.dir, f.dir, record.Method, record.Instance, strings.Join(changes, "; "))
			}
		}
	}
	for _, t := range f.traces {
		if owners[pair{t.Instance, t.Method}] == f {
			r.Traces = append(r.Traces, t)
		}
	}
	for name, info := range f.instances {
		if old, ok := r.Instances[name]; !ok || old.Error != "" {
			r.Instances[name] = info
		}
	}
	for _, run := range f.Runs {
		if !slices.ContainsFunc(r.Runs, func(old Provenance) bool { old.Dir = run.Dir; return reflect.DeepEqual(old, run) }) {
			r.Runs = append(r.Runs, run)
		}
	}
	r.Notes = appendNew(r.Notes, f.Notes...)
	if repeated > 0 && !f.Merged {
		r.Notes = append(r.Notes, fmt.Sprintf("Left out %s of %s, since an earlier folder holds the same instance and method.",
			plural(repeated, "record"), f.dir))
	}
	if f.damage.lines > 0 {
		r.Notes = append(r.Notes, "Skipped "+f.damage.describe(f.path(recordsFile))+".")
	}
	return nil
}

// separateNamesakes renames instances that share a name but not a checksum.
func separateNamesakes(folders []*folder) (notes []string) {
	sums := map[string][]string{}
	for _, f := range folders {
		for name, info := range f.instances {
			if info.SHA256 != "" {
				sums[name] = appendNew(sums[name], info.SHA256)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		if len(sums[name]) < 2 {
			continue
		}
		var names []string
		for _, f := range folders {
			if sum := f.instances[name].SHA256; sum != "" {
				renamed := fmt.Sprintf("%s@%.8s", name, sum)
				f.rename(name, renamed)
				names = appendNew(names, renamed)
			}
		}
		notes = append(notes, fmt.Sprintf("The folders hold different instances named %s, told apart by checksum as %s.", name, list(names)))
	}
	return notes
}

func (f *folder) rename(from, to string) {
	replace := func(name *string) {
		if *name == from {
			*name = to
		}
	}
	info := f.instances[from]
	info.Name = to
	delete(f.instances, from)
	f.instances[to] = info
	for i := range f.records {
		replace(&f.records[i].Instance)
	}
	for i := range f.traces {
		replace(&f.traces[i].Instance)
	}
	for _, run := range f.Runs {
		for i := range run.Planned {
			replace(&run.Planned[i])
		}
	}
}
