package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// Available returns how many bytes the process can take before the kernel objects, or 0 if that is unknown.
func Available() uint64 {
	root := os.DirFS("/")
	most := available(root)
	for resource, counter := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && limit.Cur < 1<<60 {
			most = min(most, addressable(root, limit.Cur, counter))
		}
	}
	if most > 1<<60 {
		return 0
	}
	return most
}

// addressable returns the room under a limit on address space. The runtime and the threads have
// taken much of that already, and it runs ahead of what is held, since a large array seldom fits a gap.
func addressable(root fs.FS, limit uint64, counter string) uint64 {
	kB, _ := number(root, "proc/self/status", counter)
	return max(limit-min(kB<<10, limit), 1<<20) / 4 * 3
}

// number returns the number after a prefix in a file.
func number(root fs.FS, name, prefix string) (uint64, bool) {
	data, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(data)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			n, err := strconv.ParseUint(append(strings.Fields(rest), "")[0], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}

// Spare returns how many more bytes the machine and the cgroups have now, or false if that is unknown.
func Spare() (uint64, bool) {
	most := available(os.DirFS("/"))
	return most, most < 1<<60
}

// A hierarchy names the files of one version of cgroups.
type hierarchy struct {
	mount, usage string
	// limits includes memory.high, above which the kernel throttles a group until it hardly moves.
	limits []string
	// reclaimable are the entries of memory.stat that the kernel can give up. Shared memory counts
	// under "file" and "cache" but cannot be dropped, so the lists of file pages are read instead.
	reclaimable []string
}

var (
	version1 = hierarchy{"sys/fs/cgroup/memory", "memory.usage_in_bytes",
		[]string{"memory.limit_in_bytes"}, []string{"total_inactive_file", "total_active_file"}}
	version2 = hierarchy{"sys/fs/cgroup", "memory.current",
		[]string{"memory.max", "memory.high"}, []string{"inactive_file", "active_file", "slab_reclaimable"}}
)

// room returns what a cgroup has left. Its usage is that of all its processes.
func (h hierarchy) room(root fs.FS, dir string) uint64 {
	most := uint64(math.MaxUint64)
	for _, name := range h.limits {
		if n, ok := number(root, path.Join(dir, name), ""); ok {
			most = min(most, n)
		}
	}
	if most > 1<<60 {
		return most
	}
	used, _ := number(root, path.Join(dir, h.usage), "")
	for _, name := range h.reclaimable {
		n, _ := number(root, path.Join(dir, "memory.stat"), name+" ")
		used -= min(n, used)
	}
	return max(most-min(used, most), 1)
}

// available takes the least of the free memory and the room in each enclosing cgroup, of either version.
func available(root fs.FS) uint64 {
	most := uint64(math.MaxUint64)
	if kB, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		most = kB << 10
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && !strings.Contains(parts[1], "memory") {
			continue
		}
		h := version2
		if parts[1] != "" {
			h = version1
		}
		for dir := path.Join(h.mount, parts[2]); strings.HasPrefix(dir, h.mount); dir = path.Dir(dir) {
			most = min(most, h.room(root, dir))
		}
	}
	return most
}
