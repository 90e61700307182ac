//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func eliminate(m *Modulus, acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int) {
	switch {
	case cpu.X86.HasAVX512F:
		return eliminateAVX512(m, acc, cols, shapes, coefs)
	case cpu.X86.HasAVX2:
		return eliminateAVX2(m, acc, cols, shapes, coefs)
	default:
		return eliminateGo(m, acc, cols, shapes, coefs)
	}
}

//go:noescape
func eliminateAVX512(m *Modulus, acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int)

//go:noescape
func eliminateAVX2(m *Modulus, acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int)
