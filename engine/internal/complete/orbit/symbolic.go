package orbit

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
)

// A builder does the symbolic preprocessing of F4. It keeps its memory for the next matrix.
type builder struct {
	*completion
	table
	lacks shortage
	sugar int
	// kept holds the monomials that stay normal, whatever divides them.
	kept map[uint32]bool

	multiples []multiple // those of the rows, and then the reducers
	rows      int
	found     []uint32 // for each multiple, the numbers of its monomials
	reducerOf []int32  // by monomial: a multiple, or -1 if it is normal
	expanded  int      // the multiples whose monomials have been found
	cofactors []uint64
	cols      []uint32
	minusOne  uint32 // the shape of that constant
}

// A multiple is that of a copy with some leading monomial.
type multiple struct {
	*copied
	start int // in found
	lead  uint32
	// whole says that the leading term is in its shape.
	whole bool
	// Under a Twist, right says that the cofactor stands on the right.
	right         bool
	*noncommuting // nil in a commutative ring, where a matrix may have millions of multiples
}

// twisted reports whether the product has more terms than the commutative one.
func (m *multiple) twisted() bool { return m.noncommuting != nil && len(m.twists) > 0 }

// build returns the matrix of some tasks, and what spells its normal monomials. A reducer is used only if it keeps the size within the sugar, as if
// the ideal were homogenized: under lex the others swell without bound, and what they would have cancelled comes back as a pair.
// To tidy, each task is an element, whose leading monomial is kept. It returns nil once the pool has stopped.
func (b *builder) build(tasks []task, sugar int, tidy bool) (*f4.Matrix, func() []free.Word) {
	for b.sugar = sugar; !b.Pool.Stopped(); {
		b.start(tasks, tidy)
		for b.expanded < len(b.multiples) && !b.lacks.any() && b.Pool.Afford(4*len(b.found)+8*len(b.keys)) {
			b.expand()
			b.findReducers()
		}
		if !b.lacks.any() && !b.Pool.Stopped() {
			return b.layOut(tasks, tidy)
		}
		wider, err := b.widened(b.Action, b.lacks)
		if b.fail(err); err == nil {
			b.packing = wider
		}
	}
	return nil, nil
}

func (b *builder) start(tasks []task, tidy bool) {
	b.reset(b.packing)
	b.lacks, b.kept, b.multiples, b.found, b.reducerOf, b.expanded = shortage{}, map[uint32]bool{}, b.multiples[:0], b.found[:0], b.reducerOf[:0], 0
	key, one := make([]uint64, b.words), make([]uint64, b.words)
	for _, t := range tasks {
		lcm := t.a.lead
		if t.by != nil {
			lcm = mono.Mul(lcm, *t.by)
		} else if t.b != nil {
			lcm = mono.LCM(lcm, t.b.lead)
		}
		clear(key)
		b.pack(key, mono.Powers(lcm), &b.lacks)
		lead := b.add(key, one, b.hash(key), &b.lacks)
		if b.multiples = append(b.multiples, multiple{copied: t.a, lead: lead, whole: t.b == nil}); t.b != nil {
			b.multiples = append(b.multiples, multiple{copied: t.b, lead: lead, right: t.by != nil})
		} else if tidy {
			b.kept[lead] = true
		}
	}
	b.rows = len(b.multiples)
	b.prepare(b.multiples)
}

// prepare packs the copies of some multiples.
func (b *builder) prepare(multiples []multiple) {
	var fresh []*copied
	for _, m := range multiples {
		if m.packing != b.packing {
			m.packing, fresh = b.packing, append(fresh, m.copied)
		}
	}
	var mu sync.Mutex
	b.Pool.For(len(fresh), 1+len(fresh)/64, func(thread, i int) {
		a, s := fresh[i], &b.searches[thread]
		a.keys, a.hashes = make([]uint64, a.poly.Len()*b.words), make([]uint64, a.poly.Len())
		var lacks shortage
		var err error
		for j := 0; j < a.poly.Len() && err == nil; j++ {
			s.image, err = b.Move(s.image[:0], a.class.code, a.shift, b.Monomial(poly.Raw(a.poly)[j].Monomial))
			b.pack(a.keys[j*b.words:][:b.words], s.image, &lacks)
			a.hashes[j] = b.hash(a.keys[j*b.words:][:b.words])
		}
		mu.Lock()
		defer mu.Unlock()
		b.err, b.lacks = cmp.Or(b.err, err), shortage{append(b.lacks.variables, lacks.variables...), b.lacks.narrow || lacks.narrow}
	})
	b.fail(b.err)
}

// waveTerms is the most terms that are looked up before the new monomials are added. Most are then found, which all threads can do.
const waveTerms = 1 << 14

// expand finds the monomials of the next multiples.
func (b *builder) expand() {
	from, start, words := b.expanded, len(b.found), b.words
	end := start
	for ; b.expanded < len(b.multiples) && end-start < waveTerms; b.expanded++ {
		b.multiples[b.expanded].start, end = end, end+b.multiples[b.expanded].poly.Len()
	}
	wave := b.multiples[from:b.expanded]
	b.found, b.cofactors = memory.Extend(b.found, end-start), memory.Room(b.cofactors, len(wave)*words)
	b.Pool.For(len(wave), 1+len(wave)/8, func(_, i int) {
		m, cofactor := &wave[i], b.cofactors[i*words:][:words]
		for j, word := range b.key(m.lead) {
			cofactor[j] = word - m.keys[j]
		}
		b.findAll(b.found[m.start:], m.lead, cofactor, &m.packed)
	})
	for i := 0; i < len(wave) && !b.Pool.Stopped(); i++ {
		b.addAbsent(b.found[wave[i].start:], b.cofactors[i*words:][:words], &wave[i].packed)
	}
	if b.Pool.Charge(4 * (end - start)); b.Twist != nil && !b.lacks.any() && !b.Pool.Stopped() {
		b.expandTwists(wave)
	}
}

// findAll looks up the products of a cofactor with some monomials. The first product has the number lead. Threads may call it at once.
func (t *table) findAll(dst []uint32, lead uint32, cofactor []uint64, p *packed) {
	dst[0] = lead
	h := t.hashes[lead] - p.hashes[0]
	for j := 1; j < len(p.hashes); j++ {
		dst[j], _ = t.find(cofactor, p.keys[j*len(cofactor):][:len(cofactor)], h+p.hashes[j])
	}
}

// addAbsent adds the products that findAll has not found.
func (b *builder) addAbsent(dst []uint32, cofactor []uint64, p *packed) {
	h := b.hashes[dst[0]] - p.hashes[0]
	for j, number := range dst[:len(p.hashes)] {
		if number == absent {
			dst[j] = b.add(cofactor, p.keys[j*b.words:][:b.words], h+p.hashes[j], &b.lacks)
		}
	}
}

// findReducers gives each new monomial its reducer, if it has one.
func (b *builder) findReducers() {
	from := len(b.reducerOf)
	if b.lacks.any() {
		return
	}
	// A choice is what it takes to make a copy, which only one thread may do.
	type choice struct {
		element *element
		image   []mono.Power
	}
	choices := make([]choice, len(b.hashes)-from)
	b.Pool.For(len(choices), 64, func(thread, i int) {
		s, c := &b.searches[thread], &choices[i]
		if b.kept[uint32(from+i)] {
			return
		}
		s.monomial = b.unpack(s.monomial[:0], b.key(uint32(from+i)))
		if c.element = b.divisor(mono.Wrap(s.monomial), b.sugar, s); c.element != nil {
			c.image = slices.Clone(s.best)
		}
	})
	before := len(b.multiples)
	b.reducerOf = memory.Extend(b.reducerOf, len(choices))
	for i, c := range choices {
		if b.reducerOf[from+i] = -1; c.element != nil {
			b.reducerOf[from+i] = int32(len(b.multiples))
			b.multiples = memory.Push(b.multiples, multiple{copied: b.copyAt(c.element, c.image), lead: uint32(from + i)})
		}
	}
	b.prepare(b.multiples[before:])
	b.Pool.Charge(40 * len(choices))
}

// divisor returns an element with a copy that divides m and keeps within the sugar, or nil. The leading monomial of that copy is then s.best.
// It prefers one that raises the size least, and then one with few terms.
func (c *completion) divisor(m mono.Monomial, sugar int, s *Search) (best *element) {
	const enough = 8
	room, seen := max(sugar-c.Size(m), 0), 0
	c.index.Divisors(m, s, func(i int32, image []mono.Power) bool {
		e := c.elements[i]
		if e.retired || e.rise() > room {
			return true
		}
		if seen++; best == nil || cmp.Or(e.ecart-best.ecart, e.poly.Len()-best.poly.Len()) < 0 {
			best, s.best = e, append(s.best[:0], image...)
		}
		return best.ecart > 0 && seen < mostTries || best.poly.Len() > 2 && seen < enough
	})
	return best
}

// layOut gives the monomials their slots, and puts the reducers in the order of their use.
func (b *builder) layOut(tasks []task, tidy bool) (*f4.Matrix, func() []free.Word) {
	order := make([]uint32, len(b.hashes))
	for i := range order {
		order[i] = uint32(i)
	}
	par.Sort(b.Pool, order, func(i, j uint32) int { return b.compare(b.key(j), b.key(i)) })
	normal, slots := []uint32{absent}, make([]uint32, len(order))
	for _, i := range order {
		if b.reducerOf[i] < 0 {
			slots[i], normal = uint32(len(normal)), append(normal, i)
		}
	}
	m := &f4.Matrix{Normal: len(normal), Slots: len(normal), Independent: tidy, Cols: memory.Room(b.cols, len(b.found)+b.rows)[:0]}
	reducible := slices.DeleteFunc(order, func(i uint32) bool { return b.reducerOf[i] < 0 })
	// A half of a pair that is twisted is the reducer of a slot of its own.
	for i := range b.rows {
		if b.multiples[i].twisted() {
			m.Slots++
		}
	}
	for _, i := range reducible {
		slots[i], m.Slots = uint32(m.Slots), m.Slots+1
	}
	place := func(x *multiple, lead uint32) f4.Multiple {
		placed, found := f4.Multiple{Start: len(m.Cols), Shape: b.use(x.element, x.whole)}, b.found[x.start:][:x.poly.Len()]
		if !x.whole {
			found = found[1:]
		}
		m.Cols = appendSlots(append(m.Cols, lead), found, slots)
		return placed
	}
	var halves []*multiple
	placeHalf := func(x *multiple) f4.Multiple {
		if !x.twisted() {
			return place(x, 0)
		}
		m.Cols, halves = append(m.Cols, 0, uint32(m.Normal+len(halves))), append(halves, x)
		return f4.Multiple{Start: len(m.Cols) - 2, Shape: b.constant(&b.minusOne, func() []coef.Value { return []coef.Value{b.Twist.Field().Int(-1)} })}
	}
	rows := b.multiples
	for _, t := range tasks {
		row := [2]f4.Multiple{placeHalf(&rows[0])}
		if rows = rows[1:]; t.b != nil {
			row[1], rows = placeHalf(&rows[0]), rows[1:]
		}
		m.Rows = append(m.Rows, row)
	}
	m.RowsEnd = len(m.Cols)
	for i, x := range halves {
		b.placeTwisted(m, x, uint32(m.Normal+i), uint32(m.Slots), slots)
	}
	for _, i := range reducible {
		if x := &b.multiples[b.reducerOf[i]]; x.twisted() {
			b.placeTwisted(m, x, slots[i], uint32(m.Slots), slots)
		} else {
			m.Reducers = append(m.Reducers, place(x, slots[i]).Shape)
		}
	}
	b.cols, m.Slots = m.Cols, m.Slots+m.Scratch
	if b.Pool.Stopped() {
		return nil, nil
	}
	s := &b.searches[0]
	monomial := func(slot int) mono.Monomial {
		s.monomial = b.unpack(s.monomial[:0], b.key(normal[slot]))
		return mono.Wrap(s.monomial)
	}
	for slot := 1; slot < len(normal) && m.Low == 0 && !tidy; slot++ {
		if b.Size(monomial(slot)) < b.sugar {
			m.Low = slot
		}
	}
	return m, sync.OnceValue(func() []free.Word {
		words := make([]free.Word, len(normal))
		for slot := 1; slot < len(normal); slot++ {
			words[slot] = b.Word(monomial(slot))
		}
		return words
	})
}

// appendSlots appends the slots of the monomials with some numbers.
func appendSlots(cols, numbers, slots []uint32) []uint32 {
	for _, i := range numbers {
		cols = append(cols, slots[i])
	}
	return cols
}
