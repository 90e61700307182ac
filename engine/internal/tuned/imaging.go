package tuned

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lanes"
	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// imaging solves one matrix modulo any number of primes, several at once.
type imaging[E any] struct {
	*dense[E]
	pool   *par.Pool
	batch  *Batch[E]
	matrix *matrix
	seed   *uint64
	stream uint64 // sets this matrix's random choices apart

	trailLock sync.Mutex
	trail     trail
	supports  [][]uint32 // of the latest image, which the next can mostly share
}

// overPrime solves the matrix in the field of the basis.
func (m *imaging[E]) overPrime(k field.Prime) []free.Poly[field.Residue] {
	e := m.eliminate(k, nil)
	if e == nil {
		return nil
	}
	defer e.release()
	return spell(m, len(e.pivots), func(j int, words []free.Word) free.Poly[field.Residue] {
		v := e.pivots[j]
		terms := make([]free.Term[field.Residue], len(v.cols))
		for i, col := range v.cols {
			terms[i] = free.Term[field.Residue]{Monomial: words[col], Coef: field.Residue(e.Decode(v.coefs[i]))}
		}
		return poly.Wrap(terms)
	})
}

// overQ lifts the solution from primes. Its monomials are slots until the end.
func (m *imaging[E]) overQ() []free.Poly[field.Rat] {
	pace := pace{together: m.pool.Threads(), few: 1 << 15 / (1 + len(m.matrix.cols))}
	if m.rich {
		pace.likely = m.height
	}
	rows := solveOverQ(m.lifting, m.pool, m.lifting.small, pace, func(a, b uint32) int { return cmp.Compare(b, a) }, m.image)
	return spell(m, len(rows), func(j int, words []free.Word) free.Poly[field.Rat] {
		return lift.Spell(rows[j], func(slot uint32) free.Word { return words[slot] })
	})
}

// spell makes n polynomials, given the word of each slot.
func spell[E, C any](m *imaging[E], n int, one func(j int, words []free.Word) free.Poly[C]) []free.Poly[C] {
	if n == 0 {
		return nil
	}
	out, words := make([]free.Poly[C], n), m.unpack(m.pool, m.matrix.keys, m.batch.Degree)
	m.pool.For(n, 1+n/64, func(_, j int) { out[j] = one(j, words) })
	return out
}

func (m *imaging[E]) image(k field.Prime, settled []lift.Row[uint32, field.Rat]) ([]lift.Row[uint32, uint32], bool) {
	e := m.eliminate(k, settled)
	if e == nil {
		return nil, false
	}
	defer e.release()
	m.trailLock.Lock()
	earlier := m.supports
	m.trailLock.Unlock()
	rows, supports := make([]lift.Row[uint32, uint32], len(e.pivots)), make([][]uint32, len(e.pivots))
	for j, v := range e.pivots {
		switch {
		case v.settled:
			rows[j] = lift.Row[uint32, uint32]{Support: v.cols[:1]}
			continue
		case j < len(earlier) && slices.Equal(earlier[j], v.cols):
			supports[j] = earlier[j]
		default:
			supports[j] = slices.Clone(v.cols)
		}
		coefs := make([]uint32, len(v.cols))
		e.DecodeAll(coefs, v.coefs)
		rows[j] = lift.Row[uint32, uint32]{Support: supports[j], Coefs: coefs}
	}
	m.trailLock.Lock()
	defer m.trailLock.Unlock()
	m.supports = supports
	return rows, true
}

// eliminate returns nil if k divides a denominator, or the pool has stopped. The settled
// elements become pivots at once, so that no pass is spent on finding them again.
func (m *imaging[E]) eliminate(k field.Prime, settled []lift.Row[uint32, field.Rat]) *passes {
	basis := m.encode(m.pool, k, m.batch)
	if basis.bad || m.pool.Stopped() {
		return nil
	}
	e := &passes{matrix: m.matrix, Modulus: basis.Modulus, k: k, coefs: basis.coefs, pool: m.pool, stock: &m.stock}
	for _, r := range settled {
		coefs := e.allot(len(r.Coefs))
		if !encodeRats(coefs, k, e.Modulus, func(i int) field.Rat { return r.Coefs[i] }) {
			return nil
		}
		e.pivots = append(e.pivots, lanePivot{r.Support, coefs, true})
	}
	var random *rand.Rand
	if m.seed != nil {
		random = rand.New(rand.NewPCG(*m.seed^k.Characteristic(), m.stream))
	}
	m.trailLock.Lock()
	seen := m.trail
	m.trailLock.Unlock()
	useful := e.solve(random, seen)
	if m.pool.Stopped() {
		return nil
	}
	m.follow(e, useful)
	return e
}

// follow adds one prime to the trail. An unlucky one, of lower rank, does not choose the rows.
func (m *imaging[E]) follow(e *passes, useful []int) {
	m.trailLock.Lock()
	defer m.trailLock.Unlock()
	t := &m.trail
	t.images, t.passes = t.images+1, t.passes+e.made
	if len(e.pivots) > t.rank || len(e.pivots) == t.rank && useful != nil {
		t.rank, t.useful = len(e.pivots), useful
	}
}

// encodeRats fills dst, or returns false if k divides a denominator.
func encodeRats(dst []uint32, k field.Prime, m *lanes.Modulus, at func(int) field.Rat) bool {
	var buffer [256]field.Residue
	for from := 0; from < len(dst); from += len(buffer) {
		residues := buffer[:min(len(buffer), len(dst)-from)]
		if !k.Residues(residues, func(i int) field.Rat { return at(from + i) }) {
			return false
		}
		for i, c := range residues {
			dst[from+i] = uint32(c)
		}
	}
	m.EncodeAll(dst)
	return true
}
