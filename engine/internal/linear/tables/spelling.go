package tables

import (
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// words spells normal or leading words. It takes many a letter at a time, so that their cache misses overlap.
func (t *trie) words(pool *par.Pool, nodes []node) []free.Word {
	const batch = 64
	words := memory.Make[free.Word](len(nodes))
	pool.Ranges(len(nodes), batch*(1+min(len(nodes)>>12, 3)), func(from, to int) {
		var places [][batch]free.Letter
		var letters []free.Letter
		for ; from < to; from += batch {
			var rest [batch]node
			var lengths [batch]int
			n := copy(rest[:], nodes[from:to])
			for places = places[:0]; slices.ContainsFunc(rest[:n], func(w node) bool { return w != emptyWord }); {
				places = append(places, [batch]free.Letter{})
				for i, place := 0, &places[len(places)-1]; i < n; i++ {
					if info := &t.nodes[rest[i]]; rest[i] != emptyWord {
						place[i], rest[i], lengths[i] = info.first, info.suffix, len(places)
					}
				}
			}
			letters = letters[:0]
			for i, length := range lengths[:n] {
				for at := range places[:length] {
					letters = append(letters, places[at][i])
				}
			}
			for i, at, all := 0, 0, free.NewWord(letters...); i < n; i, at = i+1, at+lengths[i] {
				words[from+i] = all.Slice(at, at+lengths[i])
			}
		}
	})
	return words
}

// spellRows turns rows on nodes into rows on words, descending. Each word is spelt and ranked once.
func spellRows[C any](g *shared, rows []row[C]) []lift.Row[free.Word, C] {
	grain, rank := 1+len(rows)/512, g.pivotOf // free between eliminations
	met := make([][]node, g.pool.Threads())
	g.pool.For(len(rows), grain, func(thread, j int) {
		mine := met[thread]
		for _, col := range rows[j].cols {
			if atomic.LoadUint32(&rank[col]) == 0 && atomic.CompareAndSwapUint32(&rank[col], 0, 1) {
				mine = memory.Push(mine, col)
			}
		}
		met[thread] = mine
	})
	nodes := slices.Concat(met...)
	defer func() {
		for _, col := range nodes {
			rank[col] = 0
		}
	}()
	words := g.words(g.pool, nodes)
	order := packed.Descending(g.pool, g.ring, words)
	g.pool.For(len(order), 1<<12, func(_, i int) { rank[nodes[order[i].Value]] = uint32(i) })
	out, scratch := make([]lift.Row[free.Word, C], len(rows)), make([][]uint64, g.pool.Threads())
	g.pool.For(len(rows), grain, func(thread, j int) {
		r := rows[j]
		keys := memory.Room(scratch[thread], len(r.cols))
		for i, col := range r.cols {
			keys[i] = uint64(rank[col])<<32 | uint64(i)
		}
		slices.Sort(keys)
		support, coefs := memory.Make[free.Word](len(keys)), make([]C, len(keys))
		for i, key := range keys {
			support[i], coefs[i] = words[order[key>>32].Value], r.coefs[uint32(key)]
		}
		out[j], scratch[thread] = lift.Row[free.Word, C]{Support: support, Coefs: coefs}, keys
	})
	return out
}
