//go:build !amd64 || purego

package lanes

func eliminate(m *Modulus, acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int) {
	return eliminateGo(m, acc, cols, shapes, coefs)
}
