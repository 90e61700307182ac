package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type kernel func(m *Modulus, acc []Column, lead *Column, cols, coefs []uint32)

// Every kernel is held against plain modular arithmetic, at every short length and with the worst residues.
func TestKernels(t *testing.T) {
	for name, run := range kernels() {
		for _, p := range []uint32{3, 5, 32003, 1<<30 + 3, 1<<31 - 1} {
			m, random := NewModulus(uint64(p)), rand.New(rand.NewPCG(1, uint64(p)))
			residue := func() uint32 { return []uint32{0, 1, p - 1, random.Uint32N(p)}[random.IntN(4)] }
			for n := range 80 {
				acc := make([]Column, 12) // the last is the lead, and the first a sentinel
				for i := range len(acc) * Width {
					acc[i/Width][i%Width] = residue()
				}
				if n%7 == 6 {
					acc[11] = Column{}
				}
				want, cols, coefs := slices.Clone(acc), make([]uint32, n), make([]uint32, n)
				for j := range cols {
					c := residue()
					cols[j], coefs[j] = 1+random.Uint32N(10), m.Encode(c)
					require.Equal(t, c, m.Decode(coefs[j]))
					for lane, x := range acc[11] {
						want[cols[j]][lane] = uint32((uint64(want[cols[j]][lane]) + uint64(p-c)*uint64(x)) % uint64(p))
					}
				}
				want[11] = Column{}
				run(m, acc, &acc[11], cols, coefs)
				require.Equal(t, want, acc, "%s modulo %d, length %d", name, p, n)
			}
		}
	}
}

func BenchmarkEliminate(b *testing.B) {
	const p, length = 1<<31 - 1, 1024
	m, acc, cols, coefs := NewModulus(p), make([]Column, 4*length), make([]uint32, length), make([]uint32, length)
	for i := range cols {
		cols[i], coefs[i] = uint32(4*i+i%3), m.Encode(uint32(i+1))
	}
	for name, run := range kernels() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run(m, acc, &Column{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}, cols, coefs)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*length), "ns/entry")
		})
	}
}
