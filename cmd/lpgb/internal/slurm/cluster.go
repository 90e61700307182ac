package slurm

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
)

// A Task is the arguments of one run of this program, in the folder. Its name is a file name.
type Task struct {
	Name string
	Args []string
	// Output is the file that it writes, within the folder.
	Output string
}

// A Cluster is a shared folder and the jobs that work in it.
type Cluster struct {
	// Dir is absolute.
	Dir string
	// Seed is the same for every submitter of this folder.
	Seed uint64
	// Options go to sbatch.
	Options []string
	// Worker is the command that calls Work with its further arguments.
	Worker   []string
	Progress func(done, total int)
	Note     func(string)

	id        string
	arraySize int
	attempts  map[string]*attempt
	noted     map[string]bool
	patience  time.Duration // how long sbatch is tried again while no job of ours runs
}

type manifest struct {
	Format int
	Work   string
	ID     string
	Seed   uint64
}

func writeJSON[T any](path string, value T) error {
	return atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

// ReadJSON reads a file of the folder of a cluster.
func ReadJSON[T any](path string) (value T, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &value)
		if err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
	}
	return value, err
}

// Open makes a folder for the named work, or picks it up. It refuses a folder of other work.
func Open(dir, work string, seed uint64) (*Cluster, error) {
	if err := Installed(); err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if strings.Contains(dir, `\`) {
		return nil, errors.New("the path of the work folder has a backslash, which Slurm does not take in the name of a log")
	}
	size, err := arraySize()
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, "lpgb-cluster.json")
	m, err := ReadJSON[manifest](path)
	if errors.Is(err, fs.ErrNotExist) {
		if entries, _ := os.ReadDir(dir); slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name()[0] != '.' }) {
			return nil, fmt.Errorf("the work folder %s must be new or empty", dir)
		}
		m = manifest{1, work, fmt.Sprintf("%016x", rand.Uint64()), cmp.Or(seed, rand.Uint64())}
		err = os.MkdirAll(dir, 0o777)
		if err == nil {
			err = writeJSON(path, m)
		}
	}
	if err != nil {
		return nil, err
	}
	if m.Format != 1 || m.Work != work {
		return nil, fmt.Errorf("the work folder %s belongs to another problem, bound or version of lpgb", dir)
	}
	for _, sub := range []string{"waves", "logs", "done", "results", "checkpoints"} {
		err = errors.Join(err, os.MkdirAll(filepath.Join(dir, sub), 0o777))
	}
	return &Cluster{
		Dir: dir, Seed: m.Seed, id: m.ID, arraySize: size,
		attempts: map[string]*attempt{}, noted: map[string]bool{}, patience: 10 * time.Minute,
	}, err
}

func (c *Cluster) prefix() string { return "lpgb-" + c.id + "-" }

// Cancel cancels the jobs of this folder, and no others.
func (c *Cluster) Cancel() error {
	list, err := jobs(c.prefix())
	var ids []string
	for _, j := range list {
		if !slices.Contains(ids, j.id) && !slices.Contains(ended, j.state) {
			ids = append(ids, j.id)
		}
	}
	if ids != nil {
		_, err = call("", "scancel", append([]string{"--quiet"}, ids...)...)
	}
	return err
}
