package tuned

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// descending returns a record for each word, the largest word first, with its index as the value.
// Equal words have equal keys.
func descending[E any](pool *par.Pool, r *free.Ring[E], words []free.Word) []record {
	const grain = 1 << 12
	p, records := newPacking(r), make([]record, len(words))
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
	places := min(length, (64-lengthBits)/p.bits)
	if !r.ByLength() {
		lengthBits, places = 0, 0
	}
	pool.Ranges(len(words), grain, func(from, to int) {
		for i := from; i < to; i++ {
			length := uint64(words[i].Len()) & (1<<lengthBits - 1)
			records[i] = record{length<<(places*p.bits) | p.head(words[i], free.Word{}, places), uint64(i)}
		}
	})
	records = sortOnce(pool, records, lengthBits+places*p.bits)
	if places == length {
		return records
	}
	// The keys hold only a part of the words, so the words themselves break ties.
	var ties [][]record
	for from, to := 0, 1; to <= len(records); to++ {
		if to == len(records) || records[to].key != records[from].key {
			if to-from > 1 {
				ties = append(ties, records[from:to])
			}
			from = to
		}
	}
	pool.For(len(ties), 1+len(ties)/256, func(_, i int) {
		par.Sort(pool, ties[i], func(a, b record) int { return r.Compare(words[b.value], words[a.value]) })
	})
	return records
}

// smallestFirst orders overlaps by their words, as far as a key holds those. The elements that the
// small ones give then shorten the large ones, which saves half of the products or more.
func smallestFirst[E any](pool *par.Pool, r *free.Ring[E], b *Batch[E]) []automaton.Overlap {
	p, records := newPacking(r), make([]record, len(b.Overlaps))
	places := min(b.Degree, 64/p.bits)
	pool.For(len(records), 1<<10, func(_, i int) {
		u, _ := b.Leads.Cofactors(b.Overlaps[i])
		records[i] = record{p.head(u, b.Leads.Word(int(b.Overlaps[i].Right)), places), uint64(i)}
	})
	sorted := make([]automaton.Overlap, len(records))
	records = sortOnce(pool, records, places*p.bits)
	if pool.Stopped() {
		return b.Overlaps
	}
	for i, r := range records {
		sorted[len(sorted)-1-i] = b.Overlaps[r.value]
	}
	return sorted
}
