package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type kernel func(m *Modulus, acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int)

// Every kernel is held against plain modular arithmetic, at every short length and with the worst residues.
func TestKernels(t *testing.T) {
	for name, run := range kernels() {
		for _, p := range []uint32{3, 5, 32003, 1<<30 + 3, 1<<31 - 1} {
			m, random := NewModulus(uint64(p)), rand.New(rand.NewPCG(1, uint64(p)))
			residue := func() uint32 { return []uint32{0, 1, p - 1, random.Uint32N(p)}[random.IntN(4)] }
			for n := range 80 {
				acc := make([]Column, 12) // the first is a sentinel, and the last begins as zero
				for i := range (len(acc) - 1) * Width {
					acc[i/Width][i%Width] = residue()
				}
				want, plain, coefs := slices.Clone(acc), make([][]uint32, 3), make([][]uint32, 3)
				for shape, length := range []int{n, 0, n % 4} {
					for range length {
						plain[shape] = append(plain[shape], residue())
					}
					for j, c := range plain[shape] {
						coefs[shape] = append(coefs[shape], m.Encode(c))
						require.Equal(t, c, m.Decode(coefs[shape][j]))
					}
					decoded := slices.Clone(coefs[shape])
					m.DecodeAll(decoded, decoded)
					require.Equal(t, plain[shape], decoded)
				}
				var cols, shapes []uint32
				for _, shape := range []uint32{0, random.Uint32N(3), random.Uint32N(3), random.Uint32N(3)} {
					lead := 1 + random.Uint32N(11)
					factors := want[lead]
					shapes, cols, want[lead] = append(shapes, shape), append(cols, lead), Column{}
					for _, c := range plain[shape] {
						col := 1 + random.Uint32N(10)
						cols = append(cols, col)
						for lane, x := range factors {
							want[col][lane] = uint32((uint64(want[col][lane]) + uint64(p-c)*uint64(x)) % uint64(p))
						}
					}
				}
				require.Equal(t, len(cols), run(m, acc, cols, shapes, coefs))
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
				acc[0] = Column{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}
				run(m, acc, cols, []uint32{0}, [][]uint32{coefs[1:]})
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*length), "ns/entry")
		})
	}
}
