package memory

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCloneCopiesAndKeepsNil(t *testing.T) {
	require.Nil(t, Clone[int](nil))
	s := []int{1, 2}
	c := Clone(s)
	s[0] = 3
	require.Equal(t, []int{1, 2}, c)
}

func TestAsSharesWholeEntries(t *testing.T) {
	s := []uint64{1, 2, 3, 4, 5}
	pairs := As[[2]uint64](s)
	require.Equal(t, [][2]uint64{{1, 2}, {3, 4}}, pairs)
	pairs[1][0] = 9
	require.Equal(t, uint64(9), s[2])
	require.Empty(t, As[uint64, uint32](nil))
}

// BenchmarkFirstTouch is behind Make. Only memory that the process has never had shows a difference, so
// it keeps every block, from both cases. Run it with -benchtime 10x.
func BenchmarkFirstTouch(b *testing.B) {
	const size, most = 32 << 20, 32
	var blocks [][]byte
	touch := func(allocate func(int) []byte) func(*testing.B) {
		return func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				if len(blocks) == most {
					b.Skip("this would hold over 1 GB: use -benchtime 10x")
				}
				block := allocate(size)
				clear(block)
				blocks = append(blocks, block)
			}
		}
	}
	b.Run("plain", touch(func(n int) []byte { return make([]byte, n) }))
	defer PreferHuge()()
	b.Run("huge", touch(Make[byte]))
}
