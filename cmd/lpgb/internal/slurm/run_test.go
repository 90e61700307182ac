//go:build unix

package slurm

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

// mock puts scripts in the place of Slurm's commands, and opens a cluster. They run in its folder.
func mock(t *testing.T, sbatch, squeue string) (c *Cluster, notes *[]string) {
	bin, dir, notes := t.TempDir(), t.TempDir(), new([]string)
	for name, body := range map[string]string{"sbatch": sbatch, "squeue": squeue, "scancel": "touch cancelled", "scontrol": ""} {
		require.NoError(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\ncd \"$WORK\"\n"+body+"\n"), 0o700))
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("WORK", dir)
	c = must.Get(Open(dir, "work", 1))
	c.Progress, c.Note = func(int, int) {}, func(text string) { *notes = append(*notes, text) }
	return c, notes
}

// finish is a script that marks the tasks of its last argument, the wave, as done.
const finish = `for wave; do :; done; for name in $(grep -o '"Name":"[a-z]*' waves/$wave.json | cut -c9-); do touch done/$name; done`

func TestAFullQueueTakesSmallerArrays(t *testing.T) {
	c, notes := mock(t, `case "$*" in *--array=0-0*) ;; *) echo QOSMaxSubmitJobPerUserLimit >&2; exit 1;; esac; `+finish, "")
	require.NoError(t, c.Run(t.Context(), []Task{{Name: "a"}, {Name: "b"}, {Name: "c"}}))
	require.Contains(t, (*notes)[0], "submitted later")
}

func TestAQueueThatStaysFullEndsTheRun(t *testing.T) {
	c, _ := mock(t, "echo AssocMaxSubmitJobLimit >&2; exit 1", "")
	c.patience = time.Millisecond
	require.ErrorContains(t, c.Run(t.Context(), []Task{{Name: "a"}}), "gives up")
}

func TestABadOptionFailsAtOnce(t *testing.T) {
	c, _ := mock(t, "echo 'invalid partition specified' >&2; exit 1", "")
	require.ErrorContains(t, c.Run(t.Context(), []Task{{Name: "a"}}), "invalid partition")
}

func TestALateMarkerIsAwaited(t *testing.T) {
	c, _ := mock(t, "echo >>submitted", "echo >>polls; if [ $(wc -l <polls) -ge 6 ]; then touch done/a; fi")
	require.NoError(t, c.Run(t.Context(), []Task{{Name: "a"}}))
	require.Len(t, must.Get(os.ReadFile(filepath.Join(c.Dir, "submitted"))), 1)
}

func TestTheEnvironmentHidesNoJobAndAHopelessOneIsNoted(t *testing.T) {
	t.Setenv("SQUEUE_STATES", "RUNNING")
	t.Setenv("SBATCH_WAIT", "1")
	const pend = `echo "7|0|PENDING|${arg#*=}|QOSMaxWallDurationPerJobLimit" >queue`
	c, notes := mock(t, `[ -z "$SBATCH_WAIT" ] && for arg; do case $arg in --job-name=*) `+pend+`;; esac; done`,
		`[ -z "$SQUEUE_STATES" ] || exit 1; if [ -e queue ]; then cat queue; touch done/a; fi`)
	require.NoError(t, c.Run(t.Context(), []Task{{Name: "a"}}))
	require.Contains(t, (*notes)[0], "job 7 waits, with the reason QOSMaxWall")
}

func TestAWorkerMarksItsTaskAndLiveJobsAreCancelled(t *testing.T) {
	c, _ := mock(t, "", `echo "7|0|RUNNING|lpgb-$(sed 's/.*"ID":"\([^"]*\).*/\1/' lpgb-cluster.json)-1|None"`)
	task := Task{Name: "a", Args: []string{"gb"}}
	require.NoError(t, writeJSON(filepath.Join(c.Dir, "waves", "1.json"), []Task{task}))
	t.Setenv("SLURM_ARRAY_TASK_ID", "0")
	t.Chdir(c.Dir)
	require.ErrorContains(t, Work(t.Context(), c.Dir, "1", func(context.Context, []string) bool { return false }), "did not finish")
	require.False(t, c.Done(task))
	require.NoError(t, Work(t.Context(), c.Dir, "1", func(_ context.Context, args []string) bool { return slices.Equal(args, task.Args) }))
	require.True(t, c.Done(task))
	require.NoError(t, c.Cancel())
	require.FileExists(t, filepath.Join(c.Dir, "cancelled"))
	require.ErrorContains(t, CheckOptions([]string{"--qos=long", "--arr=1"}), "--arr is set by lpgb")
}
