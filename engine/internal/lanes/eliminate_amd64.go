//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func eliminate(m *Modulus, acc []Column, lead *Column, cols, coefs []uint32) {
	switch {
	case cpu.X86.HasAVX512F:
		eliminateAVX512(m, acc, lead, cols, coefs)
	case cpu.X86.HasAVX2:
		eliminateAVX2(m, acc, lead, cols, coefs)
	default:
		eliminateGo(m, acc, lead, cols, coefs)
	}
}

//go:noescape
func eliminateAVX512(m *Modulus, acc []Column, lead *Column, cols, coefs []uint32)

//go:noescape
func eliminateAVX2(m *Modulus, acc []Column, lead *Column, cols, coefs []uint32)
