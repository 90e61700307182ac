package tuned

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A record is a packed word, and what belongs to it.
type record struct{ key, value uint64 }

// A sorter keeps the counters of a radix sort for the next.
type sorter struct {
	starts []uint32 // by block and digit
}

func sortOnce(pool *par.Pool, records []record, keyBits int) []record {
	return new(sorter).sort(pool, records, memory.Make[record](len(records)), keyBits)
}

// sort returns the records in descending order of their keys, which have so many bits. They are in the memory of from, or of to, which is as long.
func (s *sorter) sort(pool *par.Pool, from, to []record, keyBits int) []record {
	const block, widest = 1 << 15, 11
	if len(from) < 2 || keyBits == 0 {
		return from
	}
	// A digit has no more values than there are records.
	width := min(max(bits.Len(uint(len(from)))-1, 4), widest)
	passes, blocks := (keyBits+width-1)/width, (len(from)+block-1)/block
	width = (keyBits + passes - 1) / passes
	shift := 0
	s.starts = resize(s.starts[:cap(s.starts)], blocks<<width)[:blocks<<width]
	count := func(start, end int) {
		counts, shift := s.starts[start/block<<width:][:1<<width], shift&63
		clear(counts)
		for _, r := range from[start:end] {
			counts[^r.key>>shift&uint64(len(counts)-1)]++
		}
	}
	deal := func(start, end int) {
		starts, shift, to := s.starts[start/block<<width:][:1<<width], shift&63, to
		for _, r := range from[start:end] {
			at := &starts[^r.key>>shift&uint64(len(starts)-1)]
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
