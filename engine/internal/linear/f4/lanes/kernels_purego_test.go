//go:build !amd64 || purego

package lanes

func kernels() map[string]kernel { return map[string]kernel{"go": (*Modulus).Eliminate} }
