//go:build !linux

package memory

func preferHuge(_, _ uintptr) {}

// Reserve does nothing, since only Linux takes advice on huge pages.
func Reserve() {}
