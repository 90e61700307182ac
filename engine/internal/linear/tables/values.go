package tables

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/free"
)

// A formCache holds the values of the products of normal words with letters, under one choice of forms.
// The products with one letter lie together, as a row of the tables needs them. Threads share it.
type formCache struct {
	seed     uint64
	lines    []atomic.Pointer[line] // by letter and side
	branches int                    // of each line
	bytes    atomic.Int64           // of all leaves
}

// A line holds 1 + the value for each node, or 0. It is a tree of three levels, whose branches and leaves are made when they are first written.
type (
	line   []atomic.Pointer[branch]
	branch [reserve]atomic.Pointer[leaf]
	leaf   [reserve]atomic.Uint64
)

const (
	perBranch = reserve * reserve
	// unknown is the value of a word that has none yet.
	unknown = math.MaxUint64
)

// made returns what is at a place, which it first fills if need be.
func made[T any](at *atomic.Pointer[T], fresh func() *T) *T {
	if at.Load() == nil {
		at.CompareAndSwap(nil, fresh())
	}
	return at.Load()
}

func (v *formCache) line(side int, x free.Letter) line {
	return *made(&v.lines[2*int(x)+side], func() *line { return new(make(line, v.branches)) })
}

// leaf returns that of a node, or nil.
func (l line) leaf(m node) *leaf {
	if b := l[m/perBranch].Load(); b != nil {
		return b[m/reserve%reserve].Load()
	}
	return nil
}

func (l line) get(m node) value {
	if p := l.leaf(m); p != nil {
		return p[m%reserve].Load() - 1
	}
	return unknown
}

// ampleBytes is the size from which on a formCache makes no leaf for the sake of a cheap value.
const ampleBytes = 128 << 20

func (v *formCache) put(l line, m node, x value, cheap bool) {
	p := l.leaf(m)
	if p == nil && cheap && v.bytes.Load() > ampleBytes {
		return
	}
	if p == nil {
		v.bytes.Add(8 * reserve)
		p = made(&made(&l[m/perBranch], func() *branch { return new(branch) })[m/reserve%reserve], func() *leaf { return new(leaf) })
	}
	p[m%reserve].Store(x + 1)
}

// fit makes room for so many nodes. No thread may be at work.
func (v *formCache) fit(nodes int) {
	if nodes/perBranch < v.branches {
		return
	}
	v.branches = nodes/perBranch + 1
	for i := range v.lines {
		if old := v.lines[i].Load(); old != nil {
			wider := make(line, v.branches)
			for j := range *old {
				wider[j].Store((*old)[j].Load())
			}
			v.lines[i].Store(&wider)
		}
	}
}

// forget drops every leaf that may hold a product of this degree or more.
func (v *formCache) forget(degrees, weights []uint32, degree int) {
	var highest []uint32
	for nodes := range slices.Chunk(degrees, reserve) {
		highest = append(highest, slices.Max(nodes))
	}
	for i := range v.lines {
		l := v.lines[i].Load()
		for j := 0; l != nil && j < len(highest); j++ {
			if int(highest[j]+weights[i/2]) >= degree && l.leaf(node(j*reserve)) != nil {
				(*l)[j/reserve].Load()[j%reserve].Store(nil)
				v.bytes.Add(-8 * reserve)
			}
		}
	}
}
