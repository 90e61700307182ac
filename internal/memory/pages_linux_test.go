package memory

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// wantsHuge reports whether the kernel lists the mapping of x as one that wants huge pages.
func wantsHuge(t *testing.T, x *byte) bool {
	t.Helper()
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("this kernel has no huge pages")
	}
	maps, err := os.ReadFile("/proc/self/smaps")
	require.NoError(t, err)
	at, inside := uintptr(unsafe.Pointer(x)), false
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x", &start, &end); n == 2 {
			inside = start <= at && at < end
		} else if inside && strings.HasPrefix(line, "VmFlags:") {
			return strings.Contains(line, " hg")
		}
	}
	return false
}

func TestMakeAsksForHugePagesOnlyOnRequest(t *testing.T) {
	kept = Make[byte](9 << 20)
	require.False(t, wantsHuge(t, &kept[len(kept)-1]))
	defer PreferHuge()()
	s := Make[byte](9 << 20)
	require.True(t, wantsHuge(t, &s[len(s)-1]))
}

var kept []byte

// The reserve depends on how the runtime makes stacks, so a new Go may break it unseen.
func TestReserve(t *testing.T) {
	if os.Getenv("GOGC") != "off" {
		fresh := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestReserve$")
		fresh.Env = append(os.Environ(), "GOGC=off")
		out, err := fresh.CombinedOutput()
		require.NoError(t, err, "%s", out)
		return
	}
	before := Held()
	Reserve()
	// The stack is freed a moment after Reserve returns.
	require.Eventually(t, func() bool { return Held() < before+4<<20 }, time.Minute, time.Millisecond, "the reserve is not held until it is used")
	kept = make([]byte, 20<<20)
	require.Greater(t, Held(), before+16<<20)
	require.True(t, wantsHuge(t, &kept[len(kept)-1]))
}
