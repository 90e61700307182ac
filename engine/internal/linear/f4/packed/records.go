package packed

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Record is a packed word, and what belongs to it.
type Record struct{ Key, Value uint64 }

// A Sorter keeps the counters of a radix sort for the next.
type Sorter struct {
	starts []uint32 // by block and digit
}

// Sort is [Sorter.Sort] with memory of its own.
func Sort(pool *par.Pool, records []Record, keyBits int) []Record {
	return new(Sorter).Sort(pool, records, memory.Make[Record](len(records)), keyBits)
}

// Sort returns the records in descending order of their keys, which have so many bits. They are in the memory of from, or of to, which is as long.
func (s *Sorter) Sort(pool *par.Pool, from, to []Record, keyBits int) []Record {
	const block, widest = 1 << 15, 11
	if len(from) < 2 || keyBits == 0 {
		return from
	}
	// A digit has no more values than there are records.
	width := min(max(bits.Len(uint(len(from)))-1, 4), widest)
	passes, blocks := (keyBits+width-1)/width, (len(from)+block-1)/block
	width = (keyBits + passes - 1) / passes
	shift := 0
	s.starts = memory.Resize(s.starts[:cap(s.starts)], blocks<<width)[:blocks<<width]
	count := func(start, end int) {
		counts, shift := s.starts[start/block<<width:][:1<<width], shift&63
		clear(counts)
		for _, r := range from[start:end] {
			counts[^r.Key>>shift&uint64(len(counts)-1)]++
		}
	}
	deal := func(start, end int) {
		starts, shift, to := s.starts[start/block<<width:][:1<<width], shift&63, to
		for _, r := range from[start:end] {
			at := &starts[^r.Key>>shift&uint64(len(starts)-1)]
			to[*at] = r
			*at++
		}
	}
	for ; shift < keyBits; shift, from, to = shift+width, to, from {
		pool.Ranges(len(from), block, count)
		starts, total := s.starts, uint32(0)
		for digit := range 1 << width {
			for at := digit; at < len(starts); at += 1 << width {
				starts[at], total = total, total+starts[at]
			}
		}
		pool.Ranges(len(from), block, deal)
	}
	return from
}

// NonZero returns 1 unless x is 0.
func NonZero(x uint64) int { return int((x | -x) >> 63) }
