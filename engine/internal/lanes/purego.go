//go:build !amd64 || purego

package lanes

func eliminate(m *Modulus, acc []Column, lead *Column, cols, coefs []uint32) {
	eliminateGo(m, acc, lead, cols, coefs)
}
