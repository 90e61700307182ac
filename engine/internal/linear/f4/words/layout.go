package words

import (
	"sort"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// shapeBits is the part of a record that holds a shape.
const shapeBits = 24

// layOut gives the words their slots, and puts the reducers in the order of their use.
func (b *builder) layOut(pool *par.Pool) {
	const piece = 1 << 13 // words
	b.slotOf = memory.Room(b.slotOf, len(b.index.cells))
	b.index.cells = memory.Room(b.index.cells, 2*(len(b.normal)+len(b.reducible)))
	keyBits := b.degree * b.Bits
	if !b.scanner.graded {
		keyBits++ // for the mark
	}
	spare := memory.As[packed.Record](b.index.cells)
	normal := b.Sort(pool, b.normal, spare[:len(b.normal)], keyBits)
	reducible := b.Sort(pool, b.reducible, spare[len(b.normal):], keyBits)
	if pool.Stopped() {
		return
	}
	b.slotOf[0], b.keys = 0, memory.Room(b.keys, 1+len(normal))
	b.Cols, b.Reducers = memory.Room(b.Cols, len(b.found)), memory.Room(b.Reducers, len(reducible))
	pool.Ranges(len(normal), piece, func(from, to int) {
		for i, r := range normal[from:to] {
			b.slotOf[r.Value], b.keys[1+from+i] = uint32(1+from+i), r.Key
		}
	})
	// The reducers go a stage at a time, and starts has the place of each stage in cols.
	stages := (len(reducible) + stage - 1) / stage
	starts := make([]int, stages+1)
	pool.For(stages, piece/stage, func(_, n int) {
		words := 0
		for i := n * stage; i < min((n+1)*stage, len(reducible)); i++ {
			shape, cells := b.reducer(reducible[i])
			b.Reducers[i], words = shape, words+len(cells)
		}
		starts[n+1] = words
	})
	starts[0] = b.RowsEnd
	pool.Ranges(b.RowsEnd, 8*piece, func(from, to int) { copy(b.Cols[from:to], b.found[from:to]) })
	for n := range stages {
		starts[n+1] += starts[n]
	}
	pool.For(stages, 1+piece*stages/(1+len(b.Cols)), func(_, n int) {
		b.collect(b.Cols[starts[n]:starts[n+1]], reducible[n*stage:min((n+1)*stage, len(reducible))], len(b.keys)+n*stage)
	})
	// The cells are copied first, so that the look-ups make one long loop, whose cache misses overlap.
	pool.Ranges(len(b.Cols), piece, func(from, to int) { translate(b.Cols[from:to], b.slotOf) })
	b.Normal, b.Slots = len(b.keys), len(b.keys)+len(b.Reducers)
	b.Low = (1 + sort.Search(len(normal), func(i int) bool { return b.keys[1+i] < b.mark(b.degree) })) % b.Normal
	if len(b.Reducers) > manySlots && len(b.Cols) < shortReducer*len(b.Reducers) && !pool.Stopped() {
		b.recycle(pool, starts)
	}
}

// reducer returns the shape of the reducer of a word, and the cells of its words.
func (b *builder) reducer(word packed.Record) (shape uint32, cells []uint32) {
	r := word.Value
	shape = uint32(r & (1<<shapeBits - 1))
	return shape, b.found[r>>shapeBits:][:len(b.shapes[shape].keys)]
}

// translate replaces each cell by its entry in the table.
func translate(cells, table []uint32) {
	for i, cell := range cells {
		cells[i] = table[cell]
	}
}

// collect copies the cells of the reducers of a stage of words to cols, and gives the words the slots from first on.
func (b *builder) collect(cols []uint32, words []packed.Record, first int) {
	const short = 8 // cells: two vector moves
	// A short loop, so that the cache misses overlap.
	var leads [stage]uint32
	for i, r := range words {
		leads[uint8(i)] = b.found[r.Value>>shapeBits]
	}
	for i, cell := range leads[:len(words)] {
		b.slotOf[cell] = uint32(first + i)
	}
	for _, r := range words {
		// A short reducer goes in one piece, with rubbish after it, which spares a branch on its length.
		_, cells := b.reducer(r)
		if len(cells) <= short && short <= min(len(cols), cap(cells)) {
			whole := [short]uint32(cells[:short])
			*(*[short]uint32)(cols) = whole
		} else {
			copy(cols, cells)
		}
		cols = cols[len(cells):]
	}
}
