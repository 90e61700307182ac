package local

import (
	"cmp"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// The tables take time in the square of the number of normal words. The matrix takes it in the number of all words, and so wins
// only where a good part of those are normal. It can then afford an array with a cell for every word.

// mostWords bounds that array.
const mostWords = 1 << 27

// A numeral is a word read as a number in base n with the digits 1 to n, for n letters. So each word has its own, and the empty word has 0.
type numeral struct{ value, scale int } // the scale is n to the length

func (a numeral) concat(b numeral) numeral {
	return numeral{a.value*b.scale + b.value, a.scale * b.scale}
}

func numeralOf(w free.Word, letters int) numeral {
	a := numeral{0, 1}
	for i := range w.Len() {
		a = a.concat(numeral{int(w.At(i)) + 1, letters})
	}
	return a
}

func spellNumeral(value, letters int) free.Word {
	w := make([]free.Letter, 0, 32)
	for ; value > 0; value = (value - 1) / letters {
		w = append(w, free.Letter((value-1)%letters))
	}
	slices.Reverse(w)
	return free.NewWord(w...)
}

// numerals returns a bound for those of the words up to a degree, or some number past mostWords.
func numerals(r *coef.Ring, degree int) (n int) {
	for length := degree / slices.Min(coef.Weights(r)); length >= 0 && n <= mostWords; length-- {
		n = n*r.Letters() + 1
	}
	return n
}

// suitsMatrix leaves out the fields whose coefficients swell, and the words that are too many for the array.
func (l *truncation) suitsMatrix(pool *par.Pool, degree int) bool {
	_, prime := l.k.(coef.Residues)
	return prime && l.ring.Letters() > 1 && numerals(l.ring, degree) <= int(min(mostWords, pool.Limit()/32))
}

// guess takes the longest element for a measure of the normal words. The two methods are about even where its square is some times the number of all.
func (l *truncation) guess(degree int) round.Rival {
	words := numerals(l.ring, degree)
	if slices.ContainsFunc(l.basis, func(f coef.Poly) bool { return f.Len()*f.Len() > 16*words }) {
		return round.Matrix
	}
	return round.Tables
}

// A source is a list of terms that ascend by degree, of which the matrix has multiples.
type source struct {
	terms    []coef.Term
	numerals []numeral
	degrees  []int
	shapes   map[int]uint32 // by the number of terms
}

// A placement is the multiple u·f·v for a source f, without the words above the degree.
type placement struct {
	*source
	u, v   numeral
	length int // how many terms are left
	shape  uint32
	// unknown is the slot of the last term, if that stands for the unknown part of a tail, and else 0.
	unknown uint32
}

// A builder does the symbolic preprocessing for one degree. The first normal slots stand for the unknown parts of the tails,
// and the others for the normal words of that degree. The normal words below it are known to cancel.
type builder struct {
	*truncation
	pool    *par.Pool
	degree  int
	tails   f4.Tails
	reduced []*source // for each element, the tail that reduces the proper multiples of its leading word
	slots   []uint32  // by numeral; at first it only marks the words that have been reached
	reached []int     // their numerals
}

// byMatrix does the degree of a move with its rows.
func (l *truncation) byMatrix(pool *par.Pool, m images.Move) solution {
	size := numerals(l.ring, m.Degree)
	if pool.Charge(size / 2); pool.Stopped() {
		return solution{}
	}
	b := &builder{truncation: l, pool: pool, degree: m.Degree, tails: f4.Tails{nil}, slots: make([]uint32, size)}
	matrix, words := b.build(m)
	if pool.Stopped() {
		return solution{}
	}
	var s solution
	if spell := func() []free.Word { return words }; f4.Suits(l.k) {
		solver := f4.NewSolver(l.k, nil, nil)
		solver.Begin(b.tails)
		s.rows, s.useful = solver.ByRows(pool, matrix, spell)
	} else {
		s.rows, s.useful = f4.Exact(pool, l.k, matrix, b.tails, spell)
	}
	// The rows come in descending order of their slots.
	fresh := max(len(s.rows)-len(l.basis), 0)
	slices.Reverse(s.rows[fresh:])
	s.rows = slices.Concat(s.rows[fresh:], s.rows[:fresh])
	return s
}

// newSource takes the terms up to the degree.
func (b *builder) newSource(terms []coef.Term) *source {
	s := &source{shapes: map[int]uint32{}}
	for _, t := range terms {
		if degree := b.ring.WordDegree(t.Monomial); degree <= b.degree {
			s.terms, s.degrees, s.numerals = append(s.terms, t), append(s.degrees, degree), append(s.numerals, numeralOf(t.Monomial, b.ring.Letters()))
		}
	}
	b.pool.Charge(wordWork / 8 * len(terms))
	return s
}

// place returns the multiple u·s·v, and notes the words that it reaches.
func (b *builder) place(u free.Word, s *source, v free.Word) placement {
	n, room := b.ring.Letters(), b.degree-b.ring.WordDegree(u)-b.ring.WordDegree(v)
	p := placement{source: s, u: numeralOf(u, n), v: numeralOf(v, n), length: sort.SearchInts(s.degrees, room+1)}
	if p.shape = s.shapes[p.length]; p.shape == 0 {
		p.shape, s.shapes[p.length], b.tails = uint32(len(b.tails)), uint32(len(b.tails)), append(b.tails, s.terms[:p.length:p.length])
	}
	for _, t := range s.numerals[:p.length] {
		if w := p.u.concat(t).concat(p.v).value; b.slots[w] == 0 {
			b.slots[w], b.reached = 1, append(b.reached, w)
		}
	}
	b.pool.Charge(2*p.length + wordWork)
	return p
}

// wordWork is the work of meeting a word for the first time, in products of residues.
const wordWork = 200

// build returns the matrix, and the words of its normal slots. They mean nothing once the pool has stopped.
func (b *builder) build(m images.Move) (*f4.Matrix, []free.Word) {
	for _, f := range b.basis {
		b.reduced = append(b.reduced, b.newSource(poly.Raw(f)[1:]))
	}
	var rows [][]placement
	for _, i := range m.Relations {
		terms := slices.SortedFunc(b.relations[i].Terms(), func(s, t coef.Term) int { return inImage{Ring: b.ring}.Compare(t.Monomial, s.Monomial) })
		rows = append(rows, []placement{b.place(free.Word{}, b.newSource(terms), free.Word{})})
	}
	for i := 0; i < len(m.Overlaps) && !b.pool.Stopped(); i++ {
		o := m.Overlaps[i]
		u, v := b.leads.Cofactors(o)
		rows = append(rows, []placement{b.place(free.Word{}, b.reduced[o.Left], v), b.place(u, b.reduced[o.Right], free.Word{})})
	}
	var words []free.Word
	var reducers []placement // by word; without a source for a normal one
	for len(words) < len(b.reached) && !b.pool.Stopped() {
		w := spellNumeral(b.reached[len(words)], b.ring.Letters())
		words, reducers = append(words, w), append(reducers, b.reducer(w))
	}
	if b.pool.Stopped() {
		return nil, nil
	}
	return b.layOut(rows, words, reducers)
}

// reducer returns that of a word, or the zero value if the word is normal. Of its divisors, the one of least degree mostly has the fewest terms within reach.
func (b *builder) reducer(w free.Word) placement {
	best, end, state := len(b.basis), 0, b.leads.Start()
	for i := range w.Len() {
		if state = b.leads.Step(state, w.At(i)); state.Matches() {
			if state.Match() <= best {
				best, end = state.Match(), i+1
			}
			state = b.leads.Resume(state)
		}
	}
	switch {
	case best == len(b.basis):
		return placement{}
	case w == b.leads.Word(best):
		// Only a leading word itself meets the unknown part of its tail. That is a last term, whose word is of no account.
		p := b.place(free.Word{}, b.newSource(append(slices.Clone(poly.Raw(b.basis[best])[1:]), coef.Term{Monomial: w, Coef: b.k.Int(-1)})), free.Word{})
		p.unknown = uint32(1 + best)
		return p
	}
	return b.place(w.Slice(0, end-b.leads.Word(best).Len()), b.reduced[best], w.Slice(end, w.Len()))
}

// layOut gives the words their slots, and writes the multiples in those.
func (b *builder) layOut(rows [][]placement, words []free.Word, reducers []placement) (*f4.Matrix, []free.Word) {
	order := packed.Descending(b.pool, b.ring, words)
	if b.pool.Stopped() {
		return nil, nil
	}
	degrees := list.Map(words, b.ring.WordDegree)
	slices.SortStableFunc(order, func(x, y packed.Record) int { return cmp.Compare(degrees[x.Value], degrees[y.Value]) })
	normal, reducible := append([]free.Word{{}}, list.Map(b.basis, coef.LeadingWord)...), []int(nil)
	for _, r := range order {
		switch i := int(r.Value); {
		case reducers[i].source != nil:
			reducible = append(reducible, i)
		case degrees[i] == b.degree:
			b.slots[b.reached[i]], normal = uint32(len(normal)), append(normal, words[i])
		default:
			b.slots[b.reached[i]] = 0
		}
	}
	m := &f4.Matrix{Normal: len(normal), Slots: len(normal) + len(reducible)}
	var multiples []placement
	starts := []int{0}
	add := func(p placement) f4.Multiple {
		start := starts[len(multiples)]
		multiples, starts = append(multiples, p), append(starts, start+1+p.length)
		return f4.Multiple{Start: start, Shape: p.shape}
	}
	for _, row := range rows {
		var both [2]f4.Multiple
		copy(both[:], list.Map(row, add))
		m.Rows = append(m.Rows, both)
	}
	first := len(multiples)
	for j, i := range reducible {
		b.slots[b.reached[i]], m.Reducers = uint32(m.Normal+j), append(m.Reducers, add(reducers[i]).Shape)
	}
	if m.RowsEnd = starts[first]; !b.pool.Afford(4 * starts[len(multiples)]) {
		return nil, nil
	}
	m.Cols = memory.Make[uint32](starts[len(multiples)])
	b.pool.For(len(multiples), 64, func(_, j int) {
		p, cols := multiples[j], m.Cols[starts[j]:starts[j+1]]
		for i, t := range p.numerals[:p.length] {
			cols[1+i] = b.slots[p.u.concat(t).concat(p.v).value]
		}
		if cols[0] = 0; j >= first {
			cols[0] = uint32(m.Normal + j - first)
		}
		if p.unknown > 0 {
			cols[p.length] = p.unknown
		}
	})
	return m, normal
}
