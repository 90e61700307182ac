// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"sync"
)

// unfinished holds the names of the temporary files that exist. They belong to the process, as the signals that end it do.
var unfinished = struct {
	sync.Mutex
	names map[string]bool
}{names: map[string]bool{}}

// Abandon removes all temporary files, and holds back every further write. The process must end next.
func Abandon() {
	unfinished.Lock()
	for name := range unfinished.names {
		_ = os.Remove(name) // nothing more can be done
	}
}

// finish renames a temporary file to its target, or removes it if the target is "" or that fails.
func finish(temp *os.File, target string) (err error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	delete(unfinished.names, temp.Name())
	if target != "" {
		if err = os.Rename(temp.Name(), target); err == nil {
			return nil
		}
	}
	return cmp.Or(err, os.Remove(temp.Name()))
}

// resolve follows the links of a path to the name that they end in, which need not exist. For
// a name of one of the process's open files, such as /dev/stdout, it returns the descriptor, and else -1.
func resolve(path string) (target string, descriptor int, err error) {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path)
		dir, err = filepath.EvalSymlinks(cmp.Or(dir, "."))
		if err != nil {
			return "", -1, err
		}
		dir, err = filepath.Abs(dir)
		if err != nil {
			return "", -1, err
		}
		target = filepath.Join(dir, name)
		if n, err := strconv.Atoi(name); err == nil && (dir == "/dev/fd" || dir == fmt.Sprintf("/proc/%d/fd", os.Getpid())) {
			return target, n, nil
		}
		info, err := os.Lstat(target)
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return target, -1, nil //nolint:nilerr // a name that does not exist is the end too
		}
		path, err = os.Readlink(target)
		if err != nil {
			return "", -1, err
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path
		}
	}
	return "", -1, errors.New("too many links")
}

// Same reports whether writing to two paths would write to one file.
func Same(a, b string) bool {
	x, _, errX := resolve(a)
	y, _, errY := resolve(b)
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errX == nil && errY == nil && x == y || errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// IsStream reports whether a path names a device, a pipe or an open file, which cannot be replaced.
func IsStream(path string) bool {
	_, descriptor, _ := resolve(path)
	info, err := os.Stat(path)
	return descriptor >= 0 || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// begin opens a new file beside the target. For a stream it returns no file.
func begin(path string) (temp *os.File, target string, err error) {
	info, err := os.Stat(path)
	switch {
	case IsStream(path):
		return nil, path, err
	case err == nil && info.IsDir():
		return nil, "", errors.New("it is a folder")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, "", err
	}
	target, _, err = resolve(path)
	if err != nil {
		return nil, "", err
	}
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".lpgb-%016x.tmp", rand.Uint64()))
	unfinished.Lock()
	defer unfinished.Unlock()
	temp, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, "", err
	}
	unfinished.names[name] = true
	if info != nil {
		_ = temp.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	return temp, target, nil
}

// stream writes after what is there. The standard streams are written as they are, since to open one anew would lose its place.
func stream(path string, write func(io.Writer) error) error {
	switch _, descriptor, _ := resolve(path); descriptor {
	case 1:
		return write(os.Stdout)
	case 2:
		return write(os.Stderr)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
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
		err = errors.Join(temp.Close(), finish(temp, ""))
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
		return describe(path, stream(target, write))
	}
	err = write(temp)
	if err == nil {
		err = temp.Sync()
	}
	if err = errors.Join(err, temp.Close()); err != nil {
		target = ""
	}
	return describe(path, cmp.Or(err, finish(temp, target)))
}
