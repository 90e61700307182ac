package slurm

import (
	"context"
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

	"github.com/lpgb/lpgb/internal/atomicfile"
)

const (
	maxAttempts = 3
	// maxSilence is how many polls in a row squeue may fail, as when the controller restarts.
	maxSilence = 10
	// warning is how many seconds before its time limit a task is told to requeue itself.
	warning = 60
)

// A Task is the arguments of one run of this program, in the folder. Its name is a file name.
type Task struct {
	Name string
	Args []string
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
	attempts  map[string]int
	noted     map[string]bool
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
		if err = json.Unmarshal(data, &value); err != nil {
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
		if m = (manifest{1, work, fmt.Sprintf("%016x", rand.Uint64()), seed}); seed == 0 {
			m.Seed = rand.Uint64()
		}
		if err = os.MkdirAll(dir, 0o777); err == nil {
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
	return &Cluster{Dir: dir, Seed: m.Seed, id: m.ID, arraySize: size, attempts: map[string]int{}, noted: map[string]bool{}}, err
}

func (c *Cluster) prefix() string { return "lpgb-" + c.id + "-" }

// Done reports whether a task has finished.
func (c *Cluster) Done(t Task) bool {
	_, err := os.Stat(filepath.Join(c.Dir, "done", t.Name))
	return err == nil
}

// active returns the names of the tasks that Slurm still has.
func (c *Cluster) active() (map[string]bool, error) {
	list, err := jobs(c.prefix())
	names, waves := map[string]bool{}, map[string][]Task{}
	for _, j := range list {
		wave := strings.TrimPrefix(j.name, c.prefix())
		if waves[wave] == nil {
			waves[wave], _ = ReadJSON[[]Task](filepath.Join(c.Dir, "waves", wave+".json"))
		}
		if j.index < len(waves[wave]) {
			names[waves[wave][j.index].Name] = true
		}
		if stuck := strings.Contains(strings.ToLower(j.reason), "held") || strings.HasPrefix(j.reason, "Partition"); stuck && !c.noted[j.reason] {
			c.noted[j.reason] = true
			c.Note(fmt.Sprintf("job %s waits, with the reason %s", j.id, j.reason))
		}
	}
	return names, err
}

// logs holds the last log of each task that this submitter sent.
type logs map[string]string

func (c *Cluster) submit(tasks []Task, last logs) error {
	for array := range slices.Chunk(tasks, c.arraySize) {
		wave := fmt.Sprintf("%d", time.Now().UnixMicro())
		if err := writeJSON(filepath.Join(c.Dir, "waves", wave+".json"), array); err != nil {
			return err
		}
		for i, t := range array {
			c.attempts[t.Name]++
			last[t.Name] = filepath.Join(c.Dir, "logs", fmt.Sprintf("%s-%d.log", wave, i))
		}
		// A later option wins, so the user can change the first three.
		if _, err := call(script, "sbatch", slices.Concat(
			[]string{"--requeue", "--ntasks=1", fmt.Sprint("--signal=B:USR1@", warning)}, c.Options,
			[]string{"--parsable", "--job-name=" + c.prefix() + wave, fmt.Sprint("--array=0-", len(array)-1), "--chdir=" + c.Dir,
				"--output=" + filepath.Join(strings.ReplaceAll(c.Dir, "%", "%%"), "logs", wave+"-%a.log"), "--open-mode=append", "/dev/stdin"},
			c.Worker, []string{c.Dir, wave})...); err != nil {
			return err
		}
	}
	return nil
}

// Run returns when all tasks are done. It submits those that Slurm does not have, and does so
// again, a few times, for one that ends without finishing.
func (c *Cluster) Run(ctx context.Context, tasks []Task) error {
	last, silence := logs{}, 0
	// Short work is noticed soon, and long work does not load the controller.
	for pause := 200 * time.Millisecond; ; pause = min(pause+pause/16, 30*time.Second) {
		// Slurm is asked first: a task that has left it has had the time to mark itself done.
		active, err := c.active()
		if silence++; err == nil {
			silence = 0
		} else if silence > maxSilence {
			return err
		}
		open := slices.DeleteFunc(slices.Clone(tasks), c.Done)
		if c.Progress(len(tasks)-len(open), len(tasks)); len(open) == 0 {
			return nil
		}
		idle := slices.DeleteFunc(open, func(t Task) bool { return err != nil || active[t.Name] })
		for _, t := range idle {
			if c.attempts[t.Name] == maxAttempts {
				log, _ := os.ReadFile(last[t.Name])
				return fmt.Errorf("task %s failed %d times; its last log, %s, ends:\n%s", t.Name, maxAttempts, last[t.Name], log[max(len(log)-2000, 0):])
			}
		}
		if err := c.submit(idle, last); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// Cancel cancels the jobs of this folder, and no others.
func (c *Cluster) Cancel() error {
	list, err := jobs(c.prefix())
	var ids []string
	for _, j := range list {
		if !slices.Contains(ids, j.id) {
			ids = append(ids, j.id)
		}
	}
	if ids != nil {
		_, err = call("", "scancel", append([]string{"--quiet"}, ids...)...)
	}
	return err
}
