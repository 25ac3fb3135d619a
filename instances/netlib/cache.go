package netlib

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// CacheVariable is the environment variable that moves the cache.
const CacheVariable = "IPMBENCH_CACHE"

// CacheDir returns the folder that has a subfolder for each fetched set: the one
// that [CacheVariable] names, or else ipmbench in the user's cache folder.
func CacheDir() (string, error) {
	if dir := os.Getenv(CacheVariable); dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder (%w): name one in %s", err, CacheVariable)
	}
	return filepath.Join(dir, "ipmbench"), nil
}

// Files returns the paths of a set's files in [CacheDir], having checked their
// checksums. If any is missing or damaged, the error says how to fetch it.
func Files(set string) ([]string, error) {
	s, err := findSet(set)
	if err != nil {
		return nil, err
	}
	dir, err := CacheDir()
	if err != nil {
		return nil, err
	}
	return s.files(filepath.Join(dir, s.Name))
}

func (s Set) files(dir string) ([]string, error) {
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the set %s is not in %s: run \"ipmbench fetch %[1]s\"", s.Name, filepath.Dir(dir))
	}
	paths := make([]string, len(s.Instances))
	for k, in := range s.Instances {
		paths[k] = filepath.Join(dir, in.File)
		if err := in.checkFile(paths[k]); err != nil {
			return nil, fmt.Errorf("%w: run \"ipmbench fetch %s\"", err, s.Name)
		}
	}
	return paths, nil
}

func (in Instance) checkFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := in.read(file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// read returns the instance's file from r, or an error if r holds anything else.
// It stops one byte beyond the expected size.
func (in Instance) read(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, in.Bytes+1))
	sum := sha256.Sum256(data)
	switch {
	case err != nil:
		return nil, err
	case int64(len(data)) > in.Bytes:
		return nil, fmt.Errorf("the checksum does not match: there are more than the expected %d bytes", in.Bytes)
	case int64(len(data)) < in.Bytes:
		return nil, fmt.Errorf("the checksum does not match: there are %d of the expected %d bytes", len(data), in.Bytes)
	case hex.EncodeToString(sum[:]) != in.SHA256:
		return nil, fmt.Errorf("the checksum does not match: SHA-256 is %x, not %s", sum, in.SHA256)
	}
	return data, nil
}

// writeAtomically makes path hold either all of data or what it held before.
func writeAtomically(path string, data []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".fetch-*.part")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close(), os.Chmod(file.Name(), 0o644)); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
