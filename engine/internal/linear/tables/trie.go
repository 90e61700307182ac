package tables

import (
	"errors"
	"slices"
	"sort"
	"sync/atomic"
	"unsafe"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A node names a word that is normal, or one letter away from a normal word.
// Node 0 means none, and node 1 is the empty word.
type node = uint32

const emptyWord node = 1

// The kinds of word. A positive kind i is the leading word of element i - 1.
const (
	normalWord      = 0
	reducibleSuffix = -1
	reduciblePrefix = -2
)

type nodeInfo struct {
	prefix, suffix node      // the word less its last letter, and less its first
	children       [2]uint32 // where its products by a letter are in cells, by side; 0 if none yet
	kind           int32
	first, last    free.Letter
}

const (
	onRight = iota
	onLeft
)

// A trie numbers the words that the tables meet. A word costs the same whatever its
// length, and multiplying by a letter is a look-up in an array.
//
// Threads add to it without locks. Its arrays do not move meanwhile: a thread that
// finds one full sets full and gives up its row, and the row is done again after grow.
type trie struct {
	letters              int
	nodes                []nodeInfo
	cells                []node
	weights              []uint32 // by letter
	degrees              []uint32 // by node; nil unless the rounds are filtered and not graded
	lastUsed             int64    // usedNodes when the last round began
	full                 atomic.Bool
	leads                []node // by element, or 0 if it is not yet marked
	cursors              []cursor
	_                    [64]byte // keeps the counters out of the lines that every look-up reads
	usedNodes, usedCells atomic.Int64
	_                    [64]byte
}

// A cursor is one thread's access to the trie, with the ranges that it has reserved.
type cursor struct {
	*trie
	// Normal words have ranges of their own, since they are what rows hold and so belong together in the cache.
	node, nodeEnd [2]int
	cell, cellEnd int
	created       int      // nodes that have not been charged for
	_             [64]byte // keeps neighbours out of this cache line
}

// reserve is how many nodes, or blocks of cells, a thread takes at a time.
const reserve = 64

func newTrie(letters, threads int) *trie {
	t := &trie{letters: letters, nodes: make([]nodeInfo, 1<<10), cells: make([]node, letters<<8), cursors: make([]cursor, threads)}
	t.usedNodes.Store(reserve)
	t.usedCells.Store(int64(letters)) // block 0 stays empty
	for i := range t.cursors {
		t.cursors[i].trie = t
	}
	return t
}

// grow fails the pool if an array can grow no more.
func (t *trie) grow(pool *par.Pool) {
	if max(t.usedNodes.Load(), t.usedCells.Load()) > maxIndex {
		pool.Fail(errors.New("the tables pass the limit of 2^31 words"))
		return
	}
	t.nodes, t.cells = enlarge(pool, t.nodes, &t.usedNodes), enlarge(pool, t.cells, &t.usedCells)
	t.fit(pool)
	t.full.Store(false)
}

// prune forgets the words above a degree, and returns how many are left. Their memory is not used again.
func (t *trie) prune(pool *par.Pool, degree uint32) (left int) {
	var kept atomic.Int64
	cells := t.cells[:min(int(t.usedCells.Load()), len(t.cells))]
	pool.Unstoppable().Ranges(len(cells), 1<<16, func(from, to int) {
		n := 0
		for i, w := range cells[from:to] {
			switch {
			case w == 0:
			case t.degrees[w] > degree:
				cells[from+i] = 0
			default:
				n++
			}
		}
		kept.Add(int64(n))
	})
	return int(kept.Load())
}

// fit gives each node a place for its degree.
func (t *trie) fit(pool *par.Pool) {
	if t.degrees != nil {
		t.degrees = par.Move(pool.Unstoppable(), t.degrees, len(t.nodes), 0)
	}
}

// presize makes room for a round that grows as the last one did, since moving the arrays
// costs least now. Memory that is never touched costs nothing.
func (t *trie) presize(pool *par.Pool) {
	now := t.usedNodes.Load()
	growth := min(1.2*float64(now)/float64(max(t.lastUsed, 1)), 4)
	t.lastUsed = now
	if growth*float64(now) > float64(len(t.nodes)) && growth*float64(t.usedCells.Load()) < maxIndex && memory.Held() < pool.Limit()/6 {
		growth = max(growth, float64(growthFactor(pool, int(t.usedCells.Load()))))
		t.nodes = par.Move(pool.Unstoppable(), t.nodes[:min(int(now), len(t.nodes))], int(growth*float64(now)), 0)
		cells := int(t.usedCells.Load())
		t.cells = par.Move(pool.Unstoppable(), t.cells[:min(cells, len(t.cells))], int(growth*float64(cells)), 0)
		t.fit(pool)
	}
}

// maxIndex keeps twice the size of an array within 32 bits.
const maxIndex = 1 << 31

// growthFactor returns the factor by which to lengthen an array. The first touch of a page is dear, so arrays
// move seldom while the limit is far. It counts memory that is never touched.
func growthFactor(pool *par.Pool, length int) int {
	if length > 1<<14 && length < maxIndex/4 && memory.Held() < pool.Limit()/16 {
		return 4
	}
	return 2
}

// enlarge lengthens s if more of it was asked for than it has, unless it stops the pool for want of memory.
func enlarge[T any](pool *par.Pool, s []T, used *atomic.Int64) []T {
	if used.Load() <= int64(len(s)) {
		return s
	}
	used.Store(int64(len(s)))
	length := growthFactor(pool, len(s)) * len(s)
	if !pool.Afford(length * int(unsafe.Sizeof(s[0]))) {
		return s
	}
	return par.Move(pool.Unstoppable(), s, length, 0)
}

// take returns the start of n fresh entries of an array, or 0 if it is full.
func (t *trie) take(at, end *int, n int, used *atomic.Int64, size int) uint32 {
	if *at == *end {
		top := int(used.Add(int64(n * reserve)))
		if top > size {
			t.full.Store(true)
			return 0
		}
		*at, *end = top-n*reserve, top
	}
	*at += n
	return uint32(*at - n)
}

// times returns m·x or x·m for a normal word m, or 0 if the trie is full.
func (c *cursor) times(side int, m node, x free.Letter) node {
	if block := atomic.LoadUint32(&c.nodes[m].children[side]); block != 0 {
		if w := atomic.LoadUint32(&c.cells[block+uint32(x)]); w != 0 {
			return w
		}
	}
	return c.create(side, m, x)
}

func (c *cursor) create(side int, m node, x free.Letter) node {
	of := &c.nodes[m]
	info := nodeInfo{prefix: m, suffix: emptyWord, first: x, last: x}
	var w node
	switch {
	case m == emptyWord && side == onLeft:
		return c.times(onRight, m, x)
	case m == emptyWord:
	case side == onRight:
		info.first, info.suffix = of.first, c.times(onRight, of.suffix, x)
		if info.suffix == 0 {
			return 0
		}
		if c.nodes[info.suffix].kind != normalWord {
			info.kind = reducibleSuffix
		}
	default:
		info = nodeInfo{prefix: c.times(onLeft, of.prefix, x), suffix: m, first: x, last: of.last, kind: reduciblePrefix}
		if info.prefix == 0 {
			return 0
		}
		if c.nodes[info.prefix].kind == normalWord {
			w = c.times(onRight, info.prefix, of.last)
			if w == 0 {
				return 0
			}
		}
	}
	if atomic.LoadUint32(&of.children[side]) == 0 {
		block := c.take(&c.cell, &c.cellEnd, c.letters, &c.usedCells, len(c.cells))
		if block == 0 {
			return 0
		}
		clear(c.cells[block:][:c.letters]) // for the reason of memory.Dense
		atomic.CompareAndSwapUint32(&of.children[side], 0, block)
	}
	if w == 0 {
		class := packed.NonZero(uint64(info.kind))
		w = c.take(&c.node[class], &c.nodeEnd[class], 1, &c.usedNodes, len(c.nodes))
		if w == 0 {
			return 0
		}
		c.nodes[w] = info
		if c.degrees != nil {
			c.degrees[w] = c.degrees[m] + c.weights[x]
		}
		c.created++
	}
	cell := &c.cells[atomic.LoadUint32(&of.children[side])+uint32(x)]
	atomic.CompareAndSwapUint32(cell, 0, w)
	return atomic.LoadUint32(cell)
}

// walk multiplies the normal word m by the letters of w until the product is not
// normal. It returns that product, or 0, and how many letters it took.
func (c *cursor) walk(m node, w free.Word) (node, int) {
	i := 0
	for ; i < w.Len() && m != 0 && c.nodes[m].kind == normalWord; i++ {
		m = c.times(onRight, m, w.At(i))
	}
	return m, i
}

// markLeads marks the leading words of the new elements. Short words go first,
// because a node takes its kind from its subwords when it is made. Words of one length
// are no subwords of each other, so threads can mark them at once.
func markLeads(t *trie, basis []coef.Poly, pool *par.Pool) {
	var order []int
	t.leads = memory.Resize(t.leads, len(basis))
	for i, w := range t.leads {
		if w == 0 {
			order = append(order, i)
		}
	}
	length := func(i int) int { return basis[i].Lead().Monomial.Len() }
	slices.SortStableFunc(order, func(i, j int) int { return length(i) - length(j) })
	for len(order) > 0 && !pool.Stopped() {
		n := sort.Search(len(order), func(j int) bool { return length(order[j]) > length(order[0]) })
		pool.For(n, 1+1024/(1+length(order[0])), func(thread, j int) {
			if i := order[j]; t.leads[i] == 0 {
				if w, _ := t.cursors[thread].walk(emptyWord, basis[i].Lead().Monomial); w != 0 {
					t.nodes[w].kind, t.leads[i] = int32(i+1), w
				}
			}
		})
		if t.full.Load() {
			t.grow(pool)
		} else {
			order = order[n:]
		}
	}
}
