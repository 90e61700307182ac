package memory

import "golang.org/x/sys/unix"

// Available returns the size of the machine's memory, or 0 if that is unknown.
func Available() uint64 {
	n, _ := unix.SysctlUint64("hw.memsize")
	return n
}
