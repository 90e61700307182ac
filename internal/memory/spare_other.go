//go:build !linux

package memory

// Spare returns false, since only Linux tells what is left now.
func Spare() (uint64, bool) { return 0, false }
