//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func kernels() map[string]kernel {
	all := map[string]kernel{"go": eliminateGo, "chosen": (*Modulus).Eliminate}
	if cpu.X86.HasAVX2 {
		all["avx2"] = eliminateAVX2
	}
	if cpu.X86.HasAVX512F {
		all["avx512"] = eliminateAVX512
	}
	return all
}
