package f4

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// passes brings the rows of a matrix to echelon form modulo one prime, sixteen at a time.
type passes struct {
	*Matrix
	*lanes.Modulus
	k       field.Prime
	coefs   [][]uint32 // of the tails, by shape, encoded
	pool    *par.Pool
	buffers *buffers

	mu          sync.Mutex
	pivots      []lanePivot // each is free of the leading words of those before it
	made, zeros int         // passes, and their lanes that gave nothing
	chunks      [][]uint32  // that hold the pivots
	unused      []uint32
}

// solve finds the pivots, ascending, and returns the rows that gave new ones if it knows them.
// The pivots that it starts with must be some of those that it will return.
//
// Most rows reduce to zero, so with a source of randomness it reduces random combinations of all
// rows, until as many as needed have given zero. It takes them singly if it is to search for the useful ones.
func (e *passes) solve(random *rand.Rand, needed int, seen lift.History, search bool) (useful []int) {
	settled := len(e.pivots)
	e.pivots = slices.Grow(e.pivots, max(seen.Rank-settled, 0))
	rank := len(e.Rows) + settled + 1
	if seen.Believed() {
		rank = seen.Rank
	}
	switch {
	case !e.Independent && seen.Useful != nil && random != nil && len(e.Rows) > len(seen.Useful)+2*lanes.Width:
		e.byRows(seen.Useful, rank)
		e.zeros = 0
		e.byCombinations(random, needed, rank)
	case e.Independent, random == nil, len(e.Rows) <= lanes.Width+needed, search:
		useful = e.byRows(list.UpTo(len(e.Rows)), rank)
	default:
		e.byCombinations(random, needed, rank)
	}
	e.pivots = append(e.pivots[:settled], e.backSubstitute(e.pivots[settled:])...)
	slices.SortFunc(e.pivots, func(x, y lanePivot) int { return cmp.Compare(y.cols[0], x.cols[0]) })
	return useful
}

// byRows reduces the given rows, one in each lane, until the pivots reach the rank.
func (e *passes) byRows(indices []int, rank int) (useful []int) {
	gave := make([]uint, (len(indices)+lanes.Width-1)/lanes.Width)
	e.pool.For(len(gave), 1, func(_, n int) {
		var enough bool
		e.pool.Locked(&e.mu, func() { enough = len(e.pivots) >= rank })
		rows := make([][2]Multiple, 0, lanes.Width)
		for _, i := range indices[n*lanes.Width : min((n+1)*lanes.Width, len(indices))] {
			rows = append(rows, e.Rows[i])
		}
		if !enough {
			gave[n] = e.pass(rows, func(i int) (c lanes.Column) {
				c[i] = 1
				return c
			})
		}
	})
	for j, i := range indices {
		if gave[j/lanes.Width]>>(j%lanes.Width)&1 == 1 {
			useful = append(useful, i)
		}
	}
	return useful
}

// byCombinations goes on until so many combinations have given zero, or the pivots reach the rank. A
// pass too many is made only by a thread that would be idle.
func (e *passes) byCombinations(random *rand.Rand, needed, rank int) {
	for e.zeros < needed && len(e.pivots) < rank && !e.pool.Stopped() {
		seed := random.Uint64()
		e.pool.For(len(e.Rows)/lanes.Width+2, 1, func(_, n int) {
			var enough bool
			e.pool.Locked(&e.mu, func() { enough = e.zeros >= needed || len(e.pivots) >= rank })
			if enough {
				return
			}
			source := rand.New(rand.NewPCG(seed, uint64(n)))
			e.pass(e.Rows, func(int) (c lanes.Column) {
				for lane := range c {
					c[lane] = source.Uint32N(uint32(e.k.Characteristic()))
				}
				return c
			})
		})
	}
}

// pass reduces sixteen combinations of the rows, and adds what is left to the pivots.
// It returns a bit for each lane that gave one.
func (e *passes) pass(rows [][2]Multiple, factors func(row int) lanes.Column) (gave uint) {
	e.pool.Charge(len(e.Cols))
	acc := e.accumulator()
	for i, r := range rows {
		// A row is a reducer that slot 0 leads.
		plus := factors(i)
		acc[0] = plus
		e.EliminateOne(acc, e.Cols[r[0].Start:], e.coefs[r[0].Shape])
		if r[1] != (Multiple{}) {
			for lane, c := range plus {
				acc[0][lane] = uint32(e.k.Neg(field.Residue(c)))
			}
			e.EliminateOne(acc, e.Cols[r[1].Start:], e.coefs[r[1].Shape])
		}
	}
	rest := e.Cols[e.RowsEnd:]
	for shapes := range slices.Chunk(e.Reducers, 256) {
		if e.pool.Stopped() {
			return 0
		}
		rest = rest[e.Eliminate(acc, rest, shapes, e.coefs):]
	}
	// Other threads add pivots meanwhile. Catch up with them outside the lock.
	var fresh []lanePivot
	for done, extracted := 0, false; !extracted; done += len(fresh) {
		e.pool.Locked(&e.mu, func() {
			if fresh = e.pivots[done:]; len(fresh) == 0 {
				gave, extracted = e.extract(acc), true
				e.made, e.zeros = e.made+1, e.zeros+lanes.Width-bits.OnesCount(gave)
			}
		})
		e.apply(acc, fresh)
	}
	acc[0] = lanes.Column{}
	e.recycle(acc)
	return gave
}
