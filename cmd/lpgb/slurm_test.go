//go:build slurm

// These tests need a running cluster: .ci/slurm go test -tags slurm -run Cluster ./cmd/lpgb

package main

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

func slurmSays(t *testing.T, name string, args ...string) []string {
	t.Helper()
	return strings.Fields(string(must.Get(exec.CommandContext(t.Context(), name, args...).Output())))
}

// await returns what the probe first finds.
func await(t *testing.T, probe func() []string) (found []string) {
	t.Helper()
	require.Eventually(t, func() bool { found = probe(); return len(found) > 0 }, 40*time.Second, 50*time.Millisecond)
	return found
}

func running(t *testing.T) []string { return slurmSays(t, "squeue", "-hr", "-tR", "-o%F_%K") }

type submitter struct {
	*exec.Cmd
	out, complaints strings.Builder
}

// submit starts a submitter. One that would never end is killed, so that its test fails in its own words.
func submit(t *testing.T, args ...string) *submitter {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	s := &submitter{Cmd: exec.CommandContext(ctx, "lpgb", args...)}
	s.Stdout, s.Stderr = &s.out, &s.complaints
	require.NoError(t, s.Start())
	return s
}

// setUp returns a problem, and the arguments that run it in a folder whose name a shell would act on.
func setUp(t *testing.T, example ...string) (problem, workdir string, args []string) {
	problem, workdir = filepath.Join(t.TempDir(), "problem.alg"), filepath.Join(t.TempDir(), `a b;$(false) '"%j`)
	lpgb(t, append([]string{"example", "--output", problem}, example...)...)
	return problem, workdir, []string{"gb", problem, "--cluster", "slurm", "--workdir", workdir, "--partition", "test", "--time", "10"}
}

func TestClusterSurvivesKills(t *testing.T) {
	problem, workdir, args := setUp(t, "sklyanin", "--degree", "12")
	args = append(args, "--wave", "24") // more than the largest array of the test cluster
	want := lpgb(t, "gb", problem)

	first := submit(t, args...)
	await(t, func() []string { return running(t) })
	require.NoError(t, first.Process.Kill())
	require.Error(t, first.Wait())

	second := submit(t, args...)
	victim := await(t, func() []string {
		for _, id := range running(t) {
			if exec.CommandContext(t.Context(), "scancel", "--batch", "--signal=KILL", id).Run() == nil {
				return []string{id}
			}
		}
		return nil
	})
	require.NoError(t, second.Wait(), "after killing %v: %s", victim, second.complaints.String())
	require.Equal(t, want, second.out.String())

	waves := len(must.Get(os.ReadDir(filepath.Join(workdir, "waves"))))
	require.Equal(t, want, lpgb(t, args...))
	require.Len(t, must.Get(os.ReadDir(filepath.Join(workdir, "waves"))), waves, "finished images are not computed again")

	other := submit(t, append(args, "--degree", "5")...)
	require.Error(t, other.Wait())
	require.Contains(t, other.complaints.String(), "belongs to another problem")
}

// Without a bound this task never ends, so each fate can be dealt to it midway.
func TestClusterRequeuesRetriesAndCancels(t *testing.T) {
	_, workdir, args := setUp(t, "lv2")
	args = append(args, "--wave", "1")
	stranger := slurmSays(t, "sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true")[0]
	defer slurmSays(t, "scancel", stranger)
	checkpoints := func() []string { return must.Get(fsGlob(workdir, "checkpoints/*.alg")) }

	first := submit(t, args...)
	await(t, checkpoints)
	id := running(t)[0]
	require.NoError(t, first.Process.Kill())
	require.Error(t, first.Wait())
	second := submit(t, args...)

	slurmSays(t, "scancel", "--batch", "--signal=USR1", id)
	await(t, func() []string { return slurmSays(t, "squeue", "-hr", "-tPD", "-j", id, "-o%i") })
	// Slurm would hold the job back for two minutes. It refuses a start in the very second of the requeue.
	time.Sleep(3 * time.Second)
	slurmSays(t, "scontrol", "update", "JobId="+id, "StartTime=now")
	require.Equal(t, []string{id}, await(t, func() []string { return running(t) }), "the job is picked up, and requeued as itself")
	require.Contains(t, string(must.Get(os.ReadFile(filepath.Join(workdir, must.Get(fsGlob(workdir, "logs/*"))[0])))), "stopped after degree")

	require.NoError(t, second.Process.Signal(syscall.SIGINT))
	require.Error(t, second.Wait())
	require.Equal(t, 3, second.ProcessState.ExitCode())
	require.Equal(t, []string{stranger}, slurmSays(t, "squeue", "-h", "-tPD,R", "-o%i"))

	// A cancelled task may still save a degree, over the spoilt checkpoint, until it has left the queue.
	require.Eventually(t, func() bool { return len(slurmSays(t, "squeue", "-h", "-tCG", "-o%i")) == 0 }, time.Minute, 50*time.Millisecond)
	require.NoError(t, os.WriteFile(filepath.Join(workdir, checkpoints()[0]), []byte("vars: x\nrelations:\n"), 0o600))
	third := submit(t, args...)
	require.Error(t, third.Wait())
	require.Regexp(t, "(?s)failed 3 times.*belongs to another problem", third.complaints.String())
}

func fsGlob(dir, pattern string) ([]string, error) { return fs.Glob(os.DirFS(dir), pattern) }

func TestClusterRunsASuite(t *testing.T) {
	table := lpgb(t, "bench", "difference", "--cluster", "slurm", "--workdir", t.TempDir(), "--format", "csv")
	require.Regexp(t, "periodic,none,complete,1,5,5,.*\ntwisted-cubic,none,complete,3,33,33,.*\nnavier-stokes,none,complete,3,4,4,", table)
}
