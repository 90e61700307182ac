package vector

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A table is a tree with a rule for each dead word. The threads only read it, and one of them changes it between their loops.
type table[C, S any] struct {
	*tree
	k        arithmetic[C, S]
	pool     *par.Pool
	minusOne coef.Value
	rules    []rule[S] // by node
	sums     []*sum[C, S]
	// killed lists the dead words in the order of their deaths. No rule has one of the first tidied in its tail.
	killed []node
	tidied int
	// entries counts those of the rules.
	entries int
}

// sum returns that of a thread.
func (t *table[C, S]) sum(worker int) *sum[C, S] {
	if t.sums[worker] == nil {
		t.sums[worker] = &sum[C, S]{table: t}
	}
	t.sums[worker].fit()
	return t.sums[worker]
}

// insert makes rules of the vectors of a block, which are 0 in the module. It returns the lanes that gave one. Those span the others, modulo the older rules.
func (t *table[C, S]) insert(b *block[C]) (useful laneSet) {
	s := t.sum(0)
	for i, n := range b.nodes {
		*s.column(n) = b.columns[i]
	}
	*b = s.take(*b)
	var row rule[S]
	for i := 0; i < len(b.nodes) && bits.OnesCount32(useful) < t.k.Width() && !t.pool.Stopped(); i++ {
		open := t.k.Support(&b.columns[i]) &^ useful
		if open == 0 {
			continue
		}
		lane := bits.TrailingZeros32(open)
		useful |= 1 << lane
		row = t.k.Entries(rule[S]{row.nodes[:0], row.coefs[:0]}, b.columns[i:], lane)
		r := rule[S]{row.nodes, slices.Clone(row.coefs[1:])}
		if s.work += (len(b.nodes)-i)/2 + t.k.Divide(r.coefs, row.coefs[0]); open != 1<<lane {
			s.work += t.k.Eliminate(b.columns[i:], r)
		}
		r.nodes = named(nil, r.nodes, b.nodes[i:])
		t.set(r)
		t.dead[r.nodes[0]], t.killed = true, append(t.killed, r.nodes[0])
	}
	s.charge()
	return useful
}

// named appends the nodes that have some indices.
func named(dst, indices, nodes []node) []node {
	dst = slices.Grow(dst, len(indices))
	for _, i := range indices {
		dst = append(dst, nodes[i])
	}
	return dst
}

func (t *table[C, S]) set(r rule[S]) {
	t.entries += len(r.coefs) - len(t.rules[r.nodes[0]].coefs)
	t.rules[r.nodes[0]] = r
}

// tidy takes the dead words out of the tails, and then drops the rules that nothing leads to. All consequences must have been drawn.
func (t *table[C, S]) tidy() {
	if t.tidied == len(t.killed) {
		return
	}
	var stale []node
	for n := slices.Min(t.killed[t.tidied:]); int(n) < len(t.words); n++ {
		if t.isEdge(n) && slices.ContainsFunc(t.rules[n].nodes[1:], func(m node) bool { return t.dead[m] }) {
			stale = append(stale, n)
		}
		t.sum(0).work += 1 + len(t.rules[n].nodes)/8
	}
	// The smaller words come first, so that the larger ones are reduced by tidy rules.
	const batches = 32
	width := t.k.Width()
	for words := range slices.Chunk(stale, batches*width) {
		rules := make([]rule[S], len(words))
		t.pool.For((len(words)+width-1)/width, 1, func(worker, i int) {
			t.sum(worker).reduced(words[i*width:min((i+1)*width, len(words))], rules[i*width:])
		})
		if t.pool.Stopped() {
			return
		}
		for _, r := range rules {
			t.set(r)
		}
	}
	for n := slices.Min(t.killed[t.tidied:]); int(n) < len(t.words); n++ {
		if !t.isEdge(n) {
			t.entries, t.rules[n] = t.entries-len(t.rules[n].coefs), rule[S]{}
		}
	}
	t.tidied = len(t.killed)
	t.sum(0).charge()
}

// reduced gives some dead words rules whose tails are alive.
func (s *sum[C, S]) reduced(words []node, rules []rule[S]) {
	for lane, n := range words {
		s.k.Add(s.column(n), lane, s.minusOne)
	}
	s.stack = append(s.stack, make([]block[C], max(1-len(s.stack), 0))...)
	s.stack[0] = s.take(s.stack[0])
	var row rule[S]
	for lane, n := range words {
		row = s.k.Entries(rule[S]{row.nodes[:0], row.coefs[:0]}, s.stack[0].columns, lane)
		rules[lane] = rule[S]{named([]node{n}, row.nodes, s.stack[0].nodes), slices.Clone(row.coefs)}
		s.work += len(s.stack[0].nodes) / 2
	}
	s.charge()
}

func (t *table[C, S]) deadWords() []free.Word {
	return list.Map(t.killed, func(n node) free.Word { return t.words[n] })
}
