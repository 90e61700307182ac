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

// available takes the least of the free memory and the room in each enclosing cgroup, of either version.
func available(root fs.FS) uint64 {
	most := uint64(math.MaxUint64)
	if kB, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		most = kB << 10
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, limit, used := "sys/fs/cgroup", "memory.max", "anon "
		if len(parts) == 3 && strings.Contains(parts[1], "memory") {
			mount, limit, used = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "
		} else if len(parts) < 3 || parts[1] != "" {
			continue
		}
		for dir := path.Join(mount, parts[2]); strings.HasPrefix(dir, mount); dir = path.Dir(dir) {
			if n, ok := number(root, path.Join(dir, limit), ""); ok {
				taken, _ := number(root, path.Join(dir, "memory.stat"), used)
				most = min(most, n-min(taken, n/2))
			}
		}
	}
	return most
}
