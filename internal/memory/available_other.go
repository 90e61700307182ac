//go:build !linux && !darwin && !windows

package memory

// Available returns 0, since it is unknown here.
func Available() uint64 { return 0 }
