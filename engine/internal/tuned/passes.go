package tuned

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// missBits sets the chance that random combinations miss an element of one matrix
// to about 2^-missBits. It leaves room for 2^30 matrices in a run.
const missBits = 74

// passes brings the rows of a matrix to echelon form modulo one prime, sixteen at a time.
type passes struct {
	*matrix
	*lanes.Modulus
	k     field.Prime
	coefs [][]uint32 // of the tails, by shape, encoded
	pool  *par.Pool
	accs  *accumulators

	mu          sync.Mutex
	pivots      []lanePivot // each is free of the leading words of those before it
	made, zeros int         // passes, and their lanes that gave nothing
}

type lanePivot struct {
	lead        uint32
	cols, coefs []uint32 // descending; encoded
	settled     bool     // it was given, not found
}

// accumulators recycles the arrays of a pass, which are all zero when not in use.
type accumulators struct {
	mu   sync.Mutex
	idle [][]lanes.Column
}

func (a *accumulators) get(n int) (acc []lanes.Column) {
	a.mu.Lock()
	if last := len(a.idle) - 1; last >= 0 {
		acc, a.idle = a.idle[last], a.idle[:last]
	}
	a.mu.Unlock()
	if len(acc) < n {
		acc = memory.Dense[lanes.Column](n + n/4)
	}
	return acc
}

func (a *accumulators) put(acc []lanes.Column) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.idle = append(a.idle, acc)
}

// A trail is what earlier primes have shown of a matrix.
type trail struct {
	rich           bool  // a lift is coming, and so many rows matter that the search starts at once
	images, passes int   // how many have been made
	rank           int   // once two primes have looked at all rows
	useful         []int // rows that, with the settled elements, span all the rest; or nil
}

// solve finds the pivots, ascending, and returns the rows that gave new ones if it knows them.
// The pivots that it starts with must be some of those that it will return.
//
// Most rows reduce to zero, so with a source of randomness it reduces random combinations of all
// rows. Single rows reach far less of the matrix, though. So when a lift needs many primes, it
// looks once for the rows that matter, after it has spent about as much as that will cost.
func (e *passes) solve(random *rand.Rand, seen trail) (useful []int) {
	settled := len(e.pivots)
	needed := int(math.Ceil(missBits / math.Log2(float64(e.k.Characteristic()))))
	switch {
	case seen.images >= 2 && seen.useful != nil:
		useful = e.byRows(seen.useful, seen.rank)
	case seen.images >= 2 && len(e.rows) <= 4*lanes.Width*seen.passes:
		useful = e.byRows(upTo(len(e.rows)), seen.rank)
	case seen.rich:
		useful = e.byRows(upTo(len(e.rows)), len(e.rows))
	case random == nil || len(e.rows) <= lanes.Width+needed:
		e.byRows(upTo(len(e.rows)), len(e.rows))
	default:
		e.byCombinations(random, needed)
	}
	e.pivots = append(e.pivots[:settled], e.backSubstitute(e.pivots[settled:])...)
	slices.SortFunc(e.pivots, func(x, y lanePivot) int { return cmp.Compare(y.lead, x.lead) })
	return useful
}

// byRows reduces the given rows, one in each lane, until the pivots reach the rank.
func (e *passes) byRows(indices []int, rank int) (useful []int) {
	gave := make([]uint, (len(indices)+lanes.Width-1)/lanes.Width)
	e.pool.For(len(gave), 1, func(_, n int) {
		e.mu.Lock()
		enough := len(e.pivots) >= rank
		e.mu.Unlock()
		var rows [][2]multiple
		for _, i := range indices[n*lanes.Width : min((n+1)*lanes.Width, len(indices))] {
			rows = append(rows, e.rows[i])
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

// byCombinations goes on until so many combinations have given zero. The rank is unknown, but a
// pass too many is made only by a thread that would be idle.
func (e *passes) byCombinations(random *rand.Rand, needed int) {
	for e.zeros < needed && !e.pool.Stopped() {
		seed := random.Uint64()
		e.pool.For(len(e.rows)/lanes.Width+2, 1, func(_, n int) {
			e.mu.Lock()
			enough := e.zeros >= needed
			e.mu.Unlock()
			if enough {
				return
			}
			source := rand.New(rand.NewPCG(seed, uint64(n)))
			e.pass(e.rows, func(int) (c lanes.Column) {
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
func (e *passes) pass(rows [][2]multiple, factors func(row int) lanes.Column) (gave uint) {
	e.pool.Charge(len(e.cols))
	acc := e.accs.get(e.slots)
	for i, r := range rows {
		plus := factors(i)
		minus := plus
		for lane, c := range plus {
			minus[lane] = uint32(e.k.Neg(field.Residue(c)))
		}
		e.Eliminate(acc, &plus, e.cols[r[0].start:r[0].end], e.coefs[r[0].shape])
		e.Eliminate(acc, &minus, e.cols[r[1].start:r[1].end], e.coefs[r[1].shape])
	}
	rest := e.cols[e.rowsEnd:]
	for _, shape := range e.reducers {
		if e.pool.Stopped() {
			return 0
		}
		coefs := e.coefs[shape]
		e.Eliminate(acc, &acc[rest[0]], rest[1:1+len(coefs)], coefs)
		rest = rest[1+len(coefs):]
	}
	// Other threads add pivots meanwhile. Catch up with them outside the lock.
	e.mu.Lock()
	for done := 0; done < len(e.pivots); e.mu.Lock() {
		fresh := e.pivots[done:]
		e.mu.Unlock()
		e.apply(acc, fresh)
		done += len(fresh)
	}
	gave = e.extract(acc)
	e.made, e.zeros = e.made+1, e.zeros+lanes.Width-bits.OnesCount(gave)
	e.mu.Unlock()
	acc[0] = lanes.Column{}
	e.accs.put(acc)
	return gave
}

func (e *passes) apply(acc []lanes.Column, pivots []lanePivot) {
	for _, v := range pivots {
		if !e.pool.Stopped() && acc[v.lead] != (lanes.Column{}) {
			e.pool.Charge(len(v.cols))
			e.Eliminate(acc, &acc[v.lead], v.cols, v.coefs)
		}
	}
}

// extract makes a pivot of each lane that is independent, and leaves acc zero.
func (e *passes) extract(acc []lanes.Column) (gave uint) {
	var live []uint32
	for col := uint32(1); int(col) < len(e.normal); col++ {
		if acc[col] != (lanes.Column{}) {
			live = append(live, col)
		}
	}
	cols, values := make([]uint32, len(live)), make([]uint32, len(live))
	for lane := range lanes.Width {
		n := 0
		for _, col := range live {
			x := acc[col][lane]
			if cols[n], values[n] = col, x; x != 0 {
				n++
			}
		}
		if n == 0 {
			continue
		}
		v := lanePivot{lead: cols[0], cols: slices.Clone(cols[1:n]), coefs: make([]uint32, n-1)}
		// Encoding is a product with -2^32, and the Mul below takes one 2^32 off.
		scale := e.Encode(e.Encode(uint32(e.k.Inv(e.k.Neg(field.Residue(values[0]))))))
		for i, x := range values[1:n] {
			v.coefs[i] = e.Mul(x, scale)
		}
		e.pivots = append(e.pivots, v)
		e.Eliminate(acc, &acc[v.lead], v.cols, v.coefs)
		gave |= 1 << lane
	}
	return gave
}

// backSubstitute reduces the tails, sixteen at a time and the latest first.
func (e *passes) backSubstitute(pivots []lanePivot) []lanePivot {
	reduced := slices.Clone(pivots)
	e.pool.For((len(reduced)+lanes.Width-1)/lanes.Width, 1, func(_, n int) {
		end := len(reduced) - n*lanes.Width
		start := max(end-lanes.Width, 0)
		acc := e.accs.get(e.slots)
		// Elimination is linear, so the tails can stay encoded.
		for lane, v := range pivots[start:end] {
			for i, col := range v.cols {
				acc[col][lane] = v.coefs[i]
			}
		}
		e.mu.Lock()
		later := slices.Clone(reduced[start+1:])
		e.mu.Unlock()
		e.apply(acc, later)
		block := make([]lanePivot, end-start)
		for lane := range block {
			v := pivots[start+lane]
			block[lane] = lanePivot{lead: v.lead, cols: make([]uint32, 0, len(v.cols)), coefs: make([]uint32, 0, len(v.cols))}
		}
		for col := uint32(1); int(col) < len(e.normal); col++ {
			if acc[col] == (lanes.Column{}) {
				continue
			}
			for lane := range block {
				if x := acc[col][lane]; x != 0 {
					v := &block[lane]
					v.cols, v.coefs = append(v.cols, col), append(v.coefs, x)
				}
			}
			acc[col] = lanes.Column{}
		}
		e.accs.put(acc)
		e.mu.Lock()
		defer e.mu.Unlock()
		copy(reduced[start:], block)
	})
	return reduced
}
