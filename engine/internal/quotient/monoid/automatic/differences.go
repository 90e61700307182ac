package automatic

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// differences is a difference machine that grows. Each state has a word, and every edge is an equation of the group. The words need not be
// normal forms, so two states can turn out to be one element. They are then merged.
type differences struct {
	alphabet
	pool   *par.Pool
	units  monoid.Units
	reduce func(monoid.Word) monoid.Word // as far as is known; the result lasts until the next call

	words   []free.Word
	number  map[free.Word]uint32
	edges   [][]dfa.Edge // ascending by label
	merged  []uint32     // the earlier state that each is equal to, or itself
	mergers int
	// pending holds equations whose differences are yet to be added.
	pending []monoid.Relation
	// The states below closed are in the index of close.
	closed int
	index  map[free.Word]*product
	// changed says that there is a new edge, or a merger.
	changed bool
}

func newDifferences(pool *par.Pool, units monoid.Units, reduce func(monoid.Word) monoid.Word) *differences {
	d := &differences{alphabet: alphabet(len(units)), pool: pool, units: units, reduce: reduce, number: map[free.Word]uint32{}}
	d.state(nil)
	for x := range d.pad() {
		d.join(0, dfa.Edge{Label: d.label(x, x)})
		d.follow(0, d.label(d.pad(), x))
	}
	return d
}

// wordWork is what it is charged to reduce a difference.
const wordWork = 60

// state returns that of a word, which may be new.
func (d *differences) state(w monoid.Word) uint32 {
	d.pool.Charge(wordWork)
	word := free.NewWord(d.reduce(w)...)
	s, known := d.number[word]
	if !known {
		s = uint32(len(d.words))
		d.number[word], d.words, d.edges, d.merged = s, append(d.words, word), append(d.edges, nil), append(d.merged, s)
	}
	return d.find(s)
}

func (d *differences) find(s uint32) uint32 {
	for d.merged[s] != s {
		s, d.merged[s] = d.merged[s], d.merged[d.merged[s]]
	}
	return s
}

func (d *differences) edge(from, label uint32) (int, bool) {
	return slices.BinarySearchFunc(d.edges[from], label, func(e dfa.Edge, label uint32) int { return int(e.Label) - int(label) })
}

// follow returns where a pair of letters leads, and adds the edge if it is missing.
func (d *differences) follow(from, label uint32) uint32 {
	if i, known := d.edge(from, label); known {
		return d.find(d.edges[from][i].To)
	}
	var w monoid.Word
	x, y := d.split(label)
	if x != d.pad() {
		w = append(w, d.units[x]...)
	}
	if w = d.words[from].AppendLetters(w); y != d.pad() {
		w = append(w, free.Letter(y))
	}
	to := d.state(w)
	d.pool.Charge(len(w) / 4)
	d.join(from, dfa.Edge{Label: label, To: to})
	return to
}

// join adds an edge. If the label leads elsewhere already, the two targets are equal.
func (d *differences) join(from uint32, e dfa.Edge) {
	from = d.find(from)
	if i, known := d.edge(from, e.Label); known {
		d.merge(d.edges[from][i].To, e.To)
	} else {
		d.edges[from], d.changed = slices.Insert(d.edges[from], i, e), true
	}
}

// merge takes in that two states are equal.
func (d *differences) merge(s, t uint32) {
	s, t = d.find(s), d.find(t)
	if s == t {
		return
	}
	s, t = min(s, t), max(s, t)
	equation := monoid.Relation{d.words[s].AppendLetters(nil), d.words[t].AppendLetters(nil)}
	if compare(equation[1], equation[0]) < 0 {
		d.words[s], d.closed = d.words[t], min(d.closed, int(s))
	}
	edges := d.edges[t]
	d.mergers++
	d.merged[t], d.edges[t], d.pending, d.changed = s, nil, append(d.pending, equation), true
	for _, e := range edges {
		d.join(s, e)
	}
}

// trace adds the differences of two words, and returns the last.
func (d *differences) trace(pair monoid.Relation) (s uint32) {
	for i := 0; i < max(len(pair[0]), len(pair[1])) && !d.pool.Stopped(); i++ {
		s = d.follow(s, d.label(d.at(pair[0], i), d.at(pair[1], i)))
	}
	d.pool.Charge(len(pair[0]))
	return s
}

// learn adds the differences of two equal words.
func (d *differences) learn(equation monoid.Relation) { d.merge(d.trace(equation), 0) }

// settle learns the pending equations.
func (d *differences) settle() {
	for len(d.pending) > 0 && !d.pool.Stopped() {
		equation := d.pending[0]
		d.pending = d.pending[1:]
		d.learn(equation)
	}
}

// shorten reduces the words again, for when more is known.
func (d *differences) shorten() {
	for s := uint32(0); int(s) < len(d.words) && !d.pool.Stopped(); s++ {
		if d.merged[s] == s {
			before := len(d.pending)
			t := d.state(d.words[s].AppendLetters(nil))
			// This equation follows from the rules, and so need not be one.
			if d.merge(s, t); len(d.pending) > before {
				d.pending = slices.Delete(d.pending, before, before+1)
			}
		}
	}
}

// A product lists the ways to write one word as d·y, and as x·d, for states d and letters or the padding.
type product struct{ right, left []factor }

type factor struct{ state, letter uint32 }

// close adds the inverse of each state, and every edge between two states that the reductions show: x⁻¹·d·y = e just if d·y = x·e.
func (d *differences) close() {
	if d.closed == 0 {
		d.index = map[free.Word]*product{}
	}
	var w monoid.Word
	of := func(w monoid.Word) *product {
		word := free.NewWord(d.reduce(w)...)
		if d.index[word] == nil {
			d.index[word] = new(product)
		}
		return d.index[word]
	}
	for s := uint32(d.closed); int(s) < len(d.words) && !d.pool.Stopped(); s++ {
		if d.merged[s] != s {
			continue
		}
		word := d.words[s]
		d.state(d.units.Invert(word.AppendLetters(nil)))
		d.pool.Charge(2 * wordWork * int(d.pad()))
		for z := range d.pad() + 1 {
			letter := monoid.Word{free.Letter(z)}[:min(d.pad()-z, 1)]
			w = append(word.AppendLetters(w[:0]), letter...)
			p := of(w)
			p.right = append(p.right, factor{s, z})
			for _, f := range p.left {
				d.connect(factor{s, z}, f)
			}
			w = word.AppendLetters(append(w[:0], letter...))
			p = of(w)
			p.left = append(p.left, factor{s, z})
			for _, f := range p.right {
				d.connect(f, factor{s, z})
			}
		}
	}
	d.closed = len(d.words)
}

func (d *differences) connect(right, left factor) {
	if right.letter == d.pad() && left.letter == d.pad() {
		d.merge(right.state, left.state)
	} else {
		d.join(right.state, dfa.Edge{Label: d.label(left.letter, right.letter), To: left.state})
	}
}

// freeze returns the machine as it is now. A merged state is left without edges.
func (d *differences) freeze() *dfa.DFA {
	a := new(dfa.DFA)
	var edges []dfa.Edge
	for _, ts := range d.edges {
		edges = edges[:0]
		for _, t := range ts {
			edges = append(edges, dfa.Edge{Label: t.Label, To: d.find(t.To)})
		}
		a.Add(0, edges...)
	}
	return a
}
