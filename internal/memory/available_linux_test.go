package memory

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestAvailableTakesTheTightestCgroup(t *testing.T) {
	root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9000 kB\nMemAvailable:   8000 kB\n")}}
	require.EqualValues(t, 8000<<10, available(root))

	root["proc/self/cgroup"] = &fstest.MapFile{Data: []byte("0::/job/step\n")}
	root["sys/fs/cgroup/job/step/memory.max"] = &fstest.MapFile{Data: []byte("max\n")}
	root["sys/fs/cgroup/job/memory.max"] = &fstest.MapFile{Data: []byte("5000\n")}
	root["sys/fs/cgroup/job/memory.stat"] = &fstest.MapFile{Data: []byte("anon 2000\nfile 2500\nshmem 1500\ninactive_file 600\nactive_file 400\n")}
	root["sys/fs/cgroup/job/memory.current"] = &fstest.MapFile{Data: []byte("4500\n")}
	require.EqualValues(t, 1500, available(root), "other processes and shared memory count, and the page cache does not")
	root["sys/fs/cgroup/job/memory.high"] = &fstest.MapFile{Data: []byte("4000\n")}
	require.EqualValues(t, 500, available(root))

	root["proc/self/cgroup"] = &fstest.MapFile{Data: []byte("4:cpu,memory:/old\n")}
	root["sys/fs/cgroup/memory/old/memory.limit_in_bytes"] = &fstest.MapFile{Data: []byte("700\n")}
	require.EqualValues(t, 700, available(root))
}

func TestALimitOnAddressSpaceCountsWhatIsMappedAlready(t *testing.T) {
	root := fstest.MapFS{"proc/self/status": {Data: []byte("VmSize:\t 1945600 kB\nVmData:\t  163840 kB\n")}}
	require.EqualValues(t, 75<<20, addressable(root, 2000<<20, "VmSize:"))
	require.EqualValues(t, 30<<20, addressable(root, 200<<20, "VmData:"))
	require.Positive(t, addressable(root, 100<<20, "VmData:"), "0 would mean no limit")
}
