package main

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

// TestMain puts this binary on the PATH as lpgb.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lpgb": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "../../testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("DATA", must.Get(filepath.Abs("../../testdata")))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARG... runs lpgb.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if e, ok := errors.AsType[*exec.ExitError](ts.Exec("lpgb", args[1:]...)); ok {
					code = e.ExitCode()
				}
				if strconv.Itoa(code) != args[0] || code == 2 && ts.ReadFile("stdout") != "" {
					ts.Fatalf("exit code %d, with output %q", code, ts.ReadFile("stdout"))
				}
			},
			// edit FROM TO PATTERN TEXT replaces the first match.
			"edit": func(ts *testscript.TestScript, _ bool, args []string) {
				text := ts.ReadFile(args[0])
				at := regexp.MustCompile("(?m)" + args[2]).FindStringIndex(text)
				ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(text[:at[0]]+args[3]+text[at[1]:]), 0o600))
			},
		},
	})
}

func lpgb(t *testing.T, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "lpgb", args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	require.NoError(t, err, complaints.String())
	return string(out)
}

func TestKilledRunsResumeToTheSameBytes(t *testing.T) {
	t.Parallel()
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	path, checkpoint := filepath.Join(dir, "problem"), filepath.Join(dir, "checkpoint")
	for _, example := range []string{"sklyanin --degree 11", "braid3 --degree 10", "coxeter E7", "twisted-cubic", "lp1 --degree 10 --field 32003"} {
		lpgb(t, append([]string{"example", "--output", path}, strings.Fields(example)...)...)
		want, start := lpgb(t, "gb", path), time.Now()
		require.Equal(t, want, lpgb(t, "gb", path, "--checkpoint", checkpoint))
		length := time.Since(start)
		for range 10 {
			require.NoError(t, os.Remove(checkpoint))
			victim := exec.CommandContext(t.Context(), "lpgb", "gb", path, "--checkpoint", checkpoint)
			require.NoError(t, victim.Start())
			time.Sleep(time.Duration(random.Int64N(int64(length))))
			_, _ = victim.Process.Kill(), victim.Wait() // it may have finished already
			require.Equal(t, want, lpgb(t, "gb", path, "--checkpoint", checkpoint), example)
		}
		require.NoError(t, os.Remove(checkpoint))
	}
}

func TestEveryHelpHasAnExample(t *testing.T) {
	_, list, _ := strings.Cut(lpgb(t, "--help"), "Available Commands:\n")
	list, _, _ = strings.Cut(list, "\n\n")
	require.Contains(t, list, "verify")
	for line := range strings.Lines(list) {
		require.Contains(t, lpgb(t, strings.Fields(line)[0], "--help"), "Examples:\n")
	}
}

func TestWithoutSlurm(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), must.Get(exec.LookPath("lpgb")), "bench", "--cluster", "slurm", "--workdir", t.TempDir())
	cmd.Env = []string{"PATH="}
	out, err := cmd.CombinedOutput()
	require.Error(t, err)
	require.Contains(t, string(out), "needs Slurm, but sbatch is not on the PATH")
}
