package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	maxAttempts = 3
	// maxSilence is how many polls in a row squeue may fail, as when the controller restarts.
	maxSilence = 10
	// warning is how many seconds before its time limit a task is told to requeue itself.
	warning = 60
	// lag is how long a new file may stay unseen. An NFS client keeps what it knows of a folder for up to a minute.
	lag = 70 * time.Second
)

// An attempt is what is known of the latest job of a task.
type attempt struct {
	count int    // of this submitter's jobs for the task
	log   string // of the last of those
	wave  string
	state string    // as squeue gives it, or "" if it is not listed
	seen  time.Time // when the job was last known to be alive
}

// alive reports whether Slurm still has the job.
func (a *attempt) alive() bool { return a.state != "" && !slices.Contains(ended, a.state) }

// awaited reports whether the task may yet turn out to be done. A job that did not fail may have files that are not seen yet.
func (a *attempt) awaited() bool {
	return a.alive() || (a.state == "" || a.state == "COMPLETED") && time.Since(a.seen) < lag
}

func (c *Cluster) attempt(task string) *attempt {
	if c.attempts[task] == nil {
		c.attempts[task] = new(attempt)
	}
	return c.attempts[task]
}

// Done reports whether a task has finished, and its files can be seen.
func (c *Cluster) Done(t Task) bool {
	_, marked := os.Stat(filepath.Join(c.Dir, "done", t.Name))
	_, written := os.Stat(filepath.Join(c.Dir, t.Output))
	return marked == nil && written == nil
}

func (c *Cluster) noteOnce(topic, text string) {
	if !c.noted[topic] {
		c.noted[topic] = true
		c.Note(text)
	}
}

// poll asks Slurm for the state of each task, and reports whether any is alive.
func (c *Cluster) poll() (busy bool, err error) {
	list, err := jobs(c.prefix())
	if err != nil {
		return false, err
	}
	for _, a := range c.attempts {
		if a.state == "COMPLETED" || a.alive() {
			a.state = ""
		}
	}
	waves := map[string][]Task{}
	for _, j := range list {
		wave := strings.TrimPrefix(j.name, c.prefix())
		if waves[wave] == nil {
			waves[wave], _ = ReadJSON[[]Task](filepath.Join(c.Dir, "waves", wave+".json"))
		}
		if j.index >= len(waves[wave]) {
			continue
		}
		a := c.attempt(waves[wave][j.index].Name)
		if wave < a.wave {
			continue
		}
		first := wave > a.wave
		a.wave, a.state = wave, j.state
		if a.alive() || first {
			a.seen = time.Now()
		}
		if j.state == "PENDING" && hopeless().MatchString(j.reason) {
			c.noteOnce(j.reason, fmt.Sprintf("job %s waits, with the reason %s, and may never start; check its limits and options", j.id, j.reason))
		}
		busy = busy || a.alive()
	}
	return busy, nil
}

// submit sends the tasks as arrays. After a failure it makes the arrays smaller, since a limit on jobs counts each element.
func (c *Cluster) submit(tasks []Task) error {
	for array := range slices.Chunk(tasks, c.arraySize) {
		wave := strconv.FormatInt(time.Now().UnixMicro(), 10)
		if err := writeJSON(filepath.Join(c.Dir, "waves", wave+".json"), array); err != nil {
			return err
		}
		// A later option wins, so the user can change the first three.
		_, err := call(script, "sbatch", slices.Concat(
			[]string{"--requeue", "--ntasks=1", fmt.Sprint("--signal=B:USR1@", warning)}, c.Options,
			[]string{"--parsable", "--job-name=" + c.prefix() + wave, fmt.Sprint("--array=0-", len(array)-1), "--chdir=" + c.Dir,
				"--output=" + filepath.Join(strings.ReplaceAll(c.Dir, "%", "%%"), "logs", wave+"-%a.log"), "--open-mode=append", "/dev/stdin"},
			c.Worker, []string{c.Dir, wave})...)
		if err != nil {
			c.arraySize = (len(array) + 1) / 2
			return err
		}
		for i, t := range array {
			a := c.attempt(t.Name)
			*a = attempt{a.count + 1, filepath.Join(c.Dir, "logs", fmt.Sprintf("%s-%d.log", wave, i)), wave, "", time.Now()}
		}
	}
	return nil
}

// idle returns the tasks that need a new job, or an error if one has had too many.
func (c *Cluster) idle(open []Task) (tasks []Task, _ error) {
	for _, t := range open {
		switch a := c.attempt(t.Name); {
		case a.awaited():
		case a.count < maxAttempts:
			tasks = append(tasks, t)
		default:
			log, _ := os.ReadFile(a.log)
			return nil, fmt.Errorf("task %s failed %d times; its last log, %s, ends:\n%s", t.Name, maxAttempts, a.log, log[max(len(log)-500, 0):])
		}
	}
	return tasks, nil
}

// Run returns when all tasks are done. It submits those that Slurm does not have, and does so
// again, a few times, for one that ends without finishing. If sbatch fails, it waits and tries again.
func (c *Cluster) Run(ctx context.Context, tasks []Task) error {
	silence, progress := 0, time.Now()
	// Short work is noticed soon, and long work does not load the controller.
	for pause := 200 * time.Millisecond; ; pause = min(pause+pause/16, 30*time.Second) {
		// Slurm is asked first: a task that has left it has had the time to mark itself done.
		busy, deaf := c.poll()
		open := slices.DeleteFunc(slices.Clone(tasks), c.Done)
		c.Progress(len(tasks)-len(open), len(tasks))
		switch {
		case len(open) == 0:
			return nil
		case deaf != nil && silence == maxSilence:
			return deaf
		case deaf != nil:
			silence++
		default:
			silence = 0
			idle, err := c.idle(open)
			if err != nil {
				return err
			}
			err = c.submit(idle)
			busy = busy || slices.ContainsFunc(open, func(t Task) bool { return c.attempt(t.Name).awaited() })
			switch {
			case err == nil || busy:
				progress = time.Now()
			case time.Since(progress) > c.patience:
				return fmt.Errorf("%w; no job of this run has been in the queue for %v, so it gives up; the same command carries on", err, c.patience)
			case badJob().MatchString(err.Error()) && !queueFull().MatchString(err.Error()):
				return err
			}
			if err != nil {
				c.noteOnce("sbatch", err.Error()+"; the running jobs go on, and the others are submitted later")
			}
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}
