package f4

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// modular solves one matrix modulo any number of primes, several at once.
type modular struct {
	*Solver
	pool   *par.Pool
	matrix *Matrix
	spell  func() []free.Word
	stream uint64 // sets this matrix's random choices apart

	historyLock sync.Mutex
	history     lift.History
	passes      int     // of all images so far
	restricted  *Matrix // to the useful rows, once those are believed
	kept        []int   // its rows
	given       []lift.Lifted[uint32, free.Word]
	supports    [][]uint32 // of the latest image, which the next can mostly share
}

// overPrime solves the matrix in the field of the basis.
func (m *modular) overPrime() (found []coef.Poly, useful []int) {
	e := m.eliminate(m.k.(coef.Residues).Prime, nil)
	if e == nil {
		return nil, nil
	}
	defer e.release()
	if len(e.pivots) == 0 {
		return nil, nil
	}
	out, words := make([]coef.Poly, len(e.pivots)), m.spell()
	m.pool.For(len(out), 1+len(out)/64, func(_, j int) {
		v := e.pivots[j]
		terms := memory.Make[coef.Term](len(v.cols))
		m.pool.Ranges(len(terms), stripeWidth, func(from, to int) {
			for i := from; i < to; i++ {
				terms[i] = coef.Term{Monomial: words[v.cols[i]], Coef: coef.OfResidue(field.Residue(e.Decode(v.coefs[i])))}
			}
		})
		out[j] = poly.Wrap(terms)
	})
	return out, m.history.Useful
}

// overQ lifts the solution from primes. The monomials of its images are slots.
func (m *modular) overQ() ([]coef.Poly, bool) {
	pace := lift.Pace{Together: m.pool.Threads()}
	if m.highRank {
		pace.Likely = m.lastPrimes
	}
	bits := m.chance.Count(coef.Images, 1)
	m.history.Trusted = coef.Trials(bits, 1.0/(3<<29))
	return lift.SolveOverQ(m.source, m.pool, m.source.Small, bits, pace, func(a, b uint32) int { return cmp.Compare(b, a) },
		func(slot uint32) free.Word { return m.spell()[slot] }, func(slot uint32) bool { return m.matrix.Low > 0 && int(slot) >= m.matrix.Low },
		func(k field.Prime, settled []lift.Lifted[uint32, free.Word]) ([]lift.Row[uint32, uint32], bool) {
			rows, ok := m.image(k, settled)
			if len(rows) > 0 {
				m.spell() // here, since that takes the threads of the pool
			}
			return rows, ok
		})
}

func (m *modular) image(k field.Prime, settled []lift.Lifted[uint32, free.Word]) ([]lift.Row[uint32, uint32], bool) {
	e := m.eliminate(k, m.worthGiving(settled))
	if e == nil {
		return nil, false
	}
	defer e.release()
	m.historyLock.Lock()
	earlier := m.supports
	m.historyLock.Unlock()
	rows, supports := make([]lift.Row[uint32, uint32], len(e.pivots)), make([][]uint32, len(e.pivots))
	for j, v := range e.pivots {
		switch {
		case len(settled) > 0 && settled[0].Support[0] == v.cols[0]: // both ascend
			rows[j], settled = lift.Row[uint32, uint32]{Support: settled[0].Support[:1]}, settled[1:]
			continue
		case j < len(earlier) && slices.Equal(earlier[j], v.cols):
			supports[j] = earlier[j]
		default:
			supports[j] = slices.Clone(v.cols)
		}
		coefs := memory.Make[uint32](len(v.cols))
		e.DecodeAll(coefs, v.coefs)
		rows[j] = lift.Row[uint32, uint32]{Support: supports[j], Coefs: coefs}
	}
	m.historyLock.Lock()
	defer m.historyLock.Unlock()
	m.supports = supports
	return rows, true
}

// worthGiving returns those of the settled elements that an image should start from. To take one modulo
// a prime costs more than to find it again in a spare lane, so more are given only once that saves a pass.
func (m *modular) worthGiving(settled []lift.Lifted[uint32, free.Word]) []lift.Lifted[uint32, free.Word] {
	m.historyLock.Lock()
	defer m.historyLock.Unlock()
	passes := func(given int) int { return (m.history.Rank - given + lanes.Width - 1) / lanes.Width }
	if passes(len(settled)) != passes(len(m.given)) {
		m.given = settled
	}
	return m.given
}

// eliminate returns nil if k divides a denominator, or the pool has stopped. The settled
// elements become pivots at once, so that no pass is spent on finding them again.
func (m *modular) eliminate(k field.Prime, settled []lift.Lifted[uint32, free.Word]) *passes {
	basis := m.encode(m.pool, k)
	if basis.bad || m.pool.Stopped() {
		return nil
	}
	e := &passes{Matrix: m.matrix, Modulus: basis.Modulus, k: k, coefs: basis.coefs, pool: m.pool, buffers: &m.buffers}
	terms, coefs := make([][]coef.Term, len(settled)), make([][]uint32, len(settled))
	e.pivots = make([]lanePivot, len(settled))
	for i, f := range settled {
		terms[i], coefs[i] = f.Terms, e.allot(len(f.Terms))
		e.pivots[i] = lanePivot{f.Support, coefs[i]}
	}
	if !encodeRats(coefs, terms, k, e.Modulus) {
		return nil
	}
	var random *rand.Rand
	zeros := 0
	if m.chance != nil {
		random = rand.New(rand.NewPCG(m.seed^k.Characteristic(), m.stream))
		zeros = coef.Trials(m.chance.Count(coef.Combinations, 1), 1/float64(k.Characteristic()))
	}
	m.historyLock.Lock()
	seen, passes := m.history, m.passes
	if seen.Believed() && seen.Useful != nil {
		if m.restricted == nil || len(seen.Useful)+lanes.Width <= len(m.kept) {
			m.restricted, m.kept = m.matrix.restricted(seen.Useful, m.tails), seen.Useful
		}
		e.Matrix = m.restricted
	}
	kept := m.kept
	m.historyLock.Unlock()
	// Single rows reach far less of the matrix than combinations. So when a lift needs many primes, it looks once for the rows
	// that matter, after it has spent about as much as that will cost, or at once if the last round had a high rank.
	useful := e.solve(random, zeros, seen, m.highRank || seen.Believed() && len(e.Rows) <= 4*lanes.Width*passes)
	if m.pool.Stopped() {
		return nil
	}
	m.historyLock.Lock()
	defer m.historyLock.Unlock()
	if m.passes += e.made; e.Matrix != m.matrix && useful != nil {
		useful = list.Map(useful, func(i int) int { return kept[i] })
	}
	m.history.Note(len(e.pivots), useful)
	return e
}
