// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// begin opens a new file beside the target. For a device or a pipe it returns no file.
func begin(path string) (temp *os.File, target string, err error) {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return nil, "", errors.New("it is a folder")
	case err == nil && !info.Mode().IsRegular():
		return nil, path, nil
	case err == nil:
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, "", err
		}
	case !errors.Is(err, fs.ErrNotExist):
		return nil, "", err
	}
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".lpgb-%016x.tmp", rand.Uint64()))
	if temp, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && info != nil {
		_ = temp.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	return temp, path, err
}

func describe(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// Check returns an error if Write could not begin. It changes nothing.
func Check(path string) error {
	temp, _, err := begin(path)
	if temp != nil {
		err = errors.Join(temp.Close(), os.Remove(temp.Name()))
	}
	return describe(path, err)
}

// Write replaces the file with what write produces. After a failure or a crash the old file is whole.
func Write(path string, write func(io.Writer) error) error {
	temp, target, err := begin(path)
	if err != nil {
		return describe(path, err)
	}
	if temp == nil {
		device, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(write(device), device.Close())
		}
		return describe(path, err)
	}
	if err = write(temp); err == nil {
		err = temp.Sync()
	}
	if err = errors.Join(err, temp.Close()); err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temp.Name()) // the first error is the one to tell
	}
	return describe(path, err)
}
