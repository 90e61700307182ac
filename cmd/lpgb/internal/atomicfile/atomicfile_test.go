package atomicfile_test

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/internal/must"
)

func TestAFailureLeavesTheOldFileWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "basis")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	err := atomicfile.Write(path, func(w io.Writer) error {
		must.Get(io.WriteString(w, "half"))
		return syscall.ENOSPC
	})
	require.ErrorIs(t, err, syscall.ENOSPC)
	require.Equal(t, "old", string(must.Get(os.ReadFile(path))))
	require.Len(t, must.Get(os.ReadDir(filepath.Dir(path))), 1)
}
