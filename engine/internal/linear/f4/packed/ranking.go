package packed

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// Descending returns a record for each word, the largest word first, with its index as the value.
// Equal words have equal keys.
func Descending(pool *par.Pool, r *coef.Ring, words []free.Word) []Record {
	const grain = 1 << 12
	p, records := New(r), make([]Record, len(words))
	longest := make([]int, len(words)/grain+1)
	pool.Ranges(len(words), grain, func(from, to int) {
		most := 0
		for _, w := range words[from:to] {
			most = max(most, w.Len())
		}
		longest[from/grain] = most
	})
	length := slices.Max(longest)
	lengthBits := bits.Len(uint(length))
	places := min(length, (64-lengthBits)/p.Bits)
	if !rings.ByLength(r) {
		lengthBits, places = 0, 0
	}
	pool.Ranges(len(words), grain, func(from, to int) {
		for i := from; i < to; i++ {
			length := uint64(words[i].Len()) & (1<<lengthBits - 1)
			records[i] = Record{length<<(places*p.Bits) | p.Head(words[i], free.Word{}, places), uint64(i)}
		}
	})
	records = Sort(pool, records, lengthBits+places*p.Bits)
	if places == length {
		return records
	}
	// The keys hold only a part of the words, so the words themselves break ties.
	var ties [][]Record
	for from, to := 0, 1; to <= len(records); to++ {
		if to == len(records) || records[to].Key != records[from].Key {
			if to-from > 1 {
				ties = append(ties, records[from:to])
			}
			from = to
		}
	}
	pool.For(len(ties), 1+len(ties)/256, func(_, i int) {
		par.Sort(pool, ties[i], func(a, b Record) int { return r.Compare(words[b.Value], words[a.Value]) })
	})
	return records
}
