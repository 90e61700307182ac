//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

// The answer is a list of 2 million words, so the signals come while it is written.
func TestASecondCtrlCLeavesNoTemporaryFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run := exec.CommandContext(t.Context(), "lpgb", "words", "-", "--degree", "20", "--json", "--output", filepath.Join(dir, "words"))
	run.Stdin = strings.NewReader("vars: x, y\nrelations:\n")
	require.NoError(t, run.Start())
	ended := make(chan error, 1)
	go func() { ended <- run.Wait() }()
	for writing := false; len(ended) == 0; time.Sleep(time.Millisecond) {
		for _, entry := range must.Get(os.ReadDir(dir)) {
			info, err := entry.Info()
			writing = writing || err == nil && info.Size() > 0
		}
		if writing {
			_ = run.Process.Signal(os.Interrupt) // it may have ended
		}
	}
	if <-ended == nil {
		t.Skip("the answer was written before the second signal came")
	}
	require.Equal(t, int(exitInterrupted), run.ProcessState.ExitCode())
	require.Empty(t, must.Get(filepath.Glob(filepath.Join(dir, ".lpgb-*"))))
}
