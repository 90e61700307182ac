package words

import (
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A builder does the symbolic preprocessing of F4: it finds the words that a component reaches, and a reducer for each. It keeps its
// memory for the next matrix, so a matrix lasts only until then. Each thread has one, and fresh pages
// are slow, so each phase takes its scratch from an array that is idle during it.
type builder struct {
	coding
	shapes           []shape // the basis, then the relations
	scanner          *scanner
	degree, builtFor int // of this matrix, and of the last

	index     keyIndex
	words     int             // in the index
	open      []placement     // reducers whose tails are yet to be looked up
	found     []uint32        // for each row and reducer, the cell of its leading word and those of its tail
	reducible []packed.Record // with the shape of its reducer, and where that begins in found
	normal    []packed.Record // with its cell
	cuts      []cut
	explorers []explorer // by thread

	f4.Matrix
	keys []uint64 // of the normal words by slot
	packed.Sorter
	slotOf []uint32 // by cell
}

// A placement is a multiple of a shape, with the leading word key in this cell.
type placement struct {
	key    uint64
	cell   uint32
	placed uint32 // the shift, and below that the shape
}

func newPlacement(key uint64, cell, shape uint32, shift uint8) placement {
	return placement{key, cell, uint32(shift)<<shapeBits | shape}
}

func (p *placement) shape() uint32 { return p.placed & (1<<shapeBits - 1) }
func (p *placement) shift() uint8  { return uint8(p.placed>>shapeBits) & 63 }

// A cut is where a piece of a wave begins: in which placement, after how many of its words, and after how many in all.
type cut struct{ placement, skipped, at int }

// An explorer is one thread's part in a wave.
type explorer struct {
	asked, fresh queue
	scans        [stage]step
	open         []placement
	normal       []packed.Record
	_            [64]byte
}

// A queue holds questions for the cells of words. It is indexed by bytes, so that no bounds are checked.
type queue struct {
	keys      [stage]uint64
	to, cells [stage]uint32 // where the answer goes, and from which cell to look
}

// stage is how many words an explorer takes through each step, so that their cache misses overlap.
const stage = 256

// build returns the matrix of a component, or nil if the pool has stopped.
func (b *builder) build(pool *par.Pool, c component) *f4.Matrix {
	// The last matrix is the best guess at this one, and a degree more has a few times as many words.
	if b.builtFor != b.degree {
		b.words, b.builtFor = min(3*b.words, max(b.words, 1<<15)), b.degree
	}
	b.index.reset(b.words)
	b.explorers = memory.Resize(b.explorers, pool.Threads())
	b.words, b.found, b.Rows = 0, b.found[:0], b.Rows[:0]
	b.open, b.reducible, b.normal = b.open[:0], b.reducible[:0], b.normal[:0]
	var rows []placement
	end := 0
	place := func(key uint64, shape uint32, shift uint) f4.Multiple {
		start := end
		rows, end = append(rows, newPlacement(key, 0, shape, uint8(shift))), end+len(b.shapes[shape].keys)
		return f4.Multiple{Start: start, Shape: shape}
	}
	for _, i := range c.relations {
		b.Rows = append(b.Rows, [2]f4.Multiple{place(b.mark(0), i, 0)})
	}
	for _, o := range c.overlaps {
		left, right := &b.shapes[o.Left], &b.shapes[o.Right]
		first, second := b.Shift(b.degree, 0, left.length), b.Shift(b.degree, b.degree-right.length, right.length)
		key := b.mark(b.degree) | left.keys[0]<<first | right.keys[0]<<second
		b.Rows = append(b.Rows, [2]f4.Multiple{place(key, uint32(o.Left), first), place(key, uint32(o.Right), second)})
	}
	for b.RowsEnd = end; len(rows) > 0 && !pool.Stopped(); {
		n := b.fitting(pool, rows)
		b.explore(pool, rows[:n])
		rows = rows[n:]
	}
	for next := 0; next < len(b.open) && !pool.Stopped(); {
		wave := b.open[next:]
		wave = wave[:b.fitting(pool, wave)]
		start := len(b.found)
		b.reducible = memory.Extend(b.reducible, len(wave))
		for i, p := range wave {
			b.reducible[len(b.reducible)-len(wave)+i] = packed.Record{Key: p.key, Value: uint64(start)<<shapeBits | uint64(p.shape())}
			start += len(b.shapes[p.shape()].keys)
		}
		b.explore(pool, wave)
		next += len(wave)
		if 2*next > len(b.open) {
			b.open, next = append(b.open[:0], b.open[next:]...), 0
		}
	}
	b.layOut(pool)
	if pool.Stopped() {
		return nil
	}
	return &b.Matrix
}

// fitting returns how many of the placements make the next wave, and cuts that into pieces. The
// index then has room for all its words, were they new.
func (b *builder) fitting(pool *par.Pool, ps []placement) (n int) {
	const piece = 8 * stage
	b.cuts = b.cuts[:0]
	terms, most := 0, max(len(b.index.cells)/8, stage)
	for ; n < len(ps) && terms < most; n++ {
		start := terms
		for terms += len(b.shapes[ps[n].shape()].keys); piece*len(b.cuts) < terms; {
			b.cuts = append(b.cuts, cut{n, piece*len(b.cuts) - start, piece * len(b.cuts)})
		}
	}
	b.cuts = append(b.cuts, cut{n, 0, terms})
	if 8*(b.words+terms) > 5*len(b.index.cells) {
		b.slotOf, b.Cols = memory.Room(b.slotOf, len(b.index.cells)), memory.Room(b.Cols, 2*len(b.index.cells))
		moved := b.slotOf
		b.index.grow(pool, b.words+terms, moved, memory.As[uint64](b.Cols))
		pool.Ranges(len(b.found), 1<<15, func(from, to int) { translate(b.found[from:to], moved) })
		if pool.Stopped() {
			return n
		}
		for i := range b.open {
			b.open[i].cell = moved[b.open[i].cell]
		}
		for i := range b.normal {
			b.normal[i].Value = uint64(moved[b.normal[i].Value])
		}
	}
	return n
}

// explore looks up the tails of a wave, and opens the reducers of the new words.
func (b *builder) explore(pool *par.Pool, wave []placement) {
	start := len(b.found)
	end := start + b.cuts[len(b.cuts)-1].at
	if end > cap(b.found) {
		b.found = par.Move(pool, b.found, 2*end, 0)
	}
	b.found = b.found[:end]
	pool.For(len(b.cuts)-1, 1, func(thread, i int) {
		e, found, n, to, scans := &b.explorers[thread], b.found[start+b.cuts[i].at:start+b.cuts[i+1].at], 0, uint32(0), 0
		for j, skipped := b.cuts[i].placement, b.cuts[i].skipped; int(to) < len(found); j, skipped = j+1, 0 {
			p := &wave[j]
			g, shift := &b.shapes[p.shape()], p.shift()
			if skipped == 0 {
				found[to], to, skipped = p.cell, to+1, 1
			}
			// The letters above the leading word come down beside a shorter one.
			above, below := p.key>>shift>>(g.length*b.Bits), p.key&(1<<shift-1)
			for _, r := range g.runs {
				frame, end := above<<(r.length*b.Bits)<<shift|below, min(r.end, skipped+len(found)-int(to))
				for skipped < end {
					some := g.keys[skipped:min(end, skipped+stage-n)]
					e.asked.ask(n, some, frame, shift, to)
					for skipped, to, n = skipped+len(some), to+uint32(len(some)), n+len(some); n > stage*3/4; {
						n = b.answer(e, n, found, &scans)
					}
				}
			}
		}
		for n > 0 {
			n = b.answer(e, n, found, &scans)
		}
		pool.Charge(matrixLookUp*int(to) + matrixWord*scans)
	})
	for i := range b.explorers {
		e := &b.explorers[i]
		b.words += len(e.open) + len(e.normal)
		b.open, b.normal = memory.Extend(b.open, len(e.open)), memory.Extend(b.normal, len(e.normal))
		copy(b.open[len(b.open)-len(e.open):], e.open)
		copy(b.normal[len(b.normal)-len(e.normal):], e.normal)
		e.open, e.normal = e.open[:0], e.normal[:0]
	}
}

// ask puts the words of a multiple in the queue, from this place on.
//
//go:noinline
func (q *queue) ask(at int, keys []uint64, frame uint64, shift uint8, to uint32) {
	for i, w := range keys {
		q.keys[uint8(at+i)], q.to[uint8(at+i)] = frame|w<<(shift&63), to+uint32(i)
	}
}

// answer takes n questions one step on, and returns how many are left at the front. An element
// that is a difference of words needs no row: it turns the question into one for a smaller word.
func (b *builder) answer(e *explorer, n int, found []uint32, scans *int) (left int) {
	s, fresh := b.scanner, &e.fresh
	s.shortcuts.apply(e.asked.keys[:n])
	n = b.index.findAll(&e.asked, n, fresh, found)
	*scans += n
	s.choose(e.scans[:n], fresh.keys[:n])
	var order [stage]uint8
	left = s.partition(&order, e.scans[:n])
	for j, i := range order[:left] {
		c := e.scans[i].best
		g := &s.byRank[c/(placeMask+1)]
		e.asked.keys[j], e.asked.to[j] = fresh.keys[i]^g.change<<s.shift(g, c), fresh.to[i]
	}
	for _, i := range order[stage-n+left:] {
		key, c, cell, added := fresh.keys[i], e.scans[i].best, uint32(0), false
		if c >= s.words {
			cell, added = b.index.add(key, fresh.cells[i])
		}
		found[fresh.to[i]] = cell
		switch {
		case !added:
		case c >= noDivisor:
			e.normal = append(e.normal, packed.Record{Key: key, Value: uint64(cell)})
		default:
			g := &s.byRank[c/(placeMask+1)]
			e.open = append(e.open, newPlacement(key, cell, g.shape, s.shift(g, c)))
		}
	}
	return left
}

// These are the work of finding a word, and of meeting one for the first time, in products of residues.
const matrixLookUp, matrixWord = 1, 16
