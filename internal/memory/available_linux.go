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
	most := available(os.DirFS("/"))
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			// These count address space, which runs ahead of what is held.
			most = min(most, limit.Cur-limit.Cur/4)
		}
	}
	if most > 1<<60 {
		return 0
	}
	return most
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
