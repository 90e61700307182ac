package tuned

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lanes"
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

	words        func() []free.Word // by slot
	settledSlots sync.Map           // the columns of each settled element, by leading word
	trailLock    sync.Mutex
	trail        trail
}

func (m *imaging[E]) image(k field.Prime, settled []free.Poly[field.Rat]) ([]free.Poly[field.Residue], bool) {
	basis := m.encode(m.pool, k, m.batch)
	if basis.bad || m.pool.Stopped() {
		return nil, false
	}
	e := &passes{matrix: m.matrix, Modulus: basis.Modulus, k: k, coefs: basis.coefs, pool: m.pool, accs: &m.accs}
	for _, f := range settled {
		if !m.preload(e, f) {
			return nil, false
		}
	}
	var random *rand.Rand
	if m.seed != nil {
		random = rand.New(rand.NewPCG(*m.seed^k.Characteristic(), m.stream))
	}
	m.trailLock.Lock()
	seen := m.trail
	m.trailLock.Unlock()
	useful := e.solve(random, seen)
	m.follow(e, useful)
	if len(e.pivots) == 0 || m.pool.Stopped() {
		return nil, !m.pool.Stopped()
	}
	return spell(e, m.words()), !m.pool.Stopped()
}

// follow adds one prime to the trail. An unlucky one, of lower rank, does not choose the rows.
func (m *imaging[E]) follow(e *passes, useful []int) {
	m.trailLock.Lock()
	defer m.trailLock.Unlock()
	t := &m.trail
	t.images, t.passes, t.rank = t.images+1, t.passes+e.made, max(t.rank, len(e.pivots))
	if len(e.pivots) == t.rank && useful != nil {
		t.useful = useful
	}
}

// preload makes a pivot of an element over Q, so that no pass is spent on finding it again.
func (m *imaging[E]) preload(e *passes, f free.Poly[field.Rat]) bool {
	residues, ok := m.residues(e.k, same[free.Poly[E]](f))
	if !ok {
		return false
	}
	cached, ok := m.settledSlots.Load(f.Lead().Monomial)
	if !ok {
		cols, rest := make([]uint32, f.Len()), e.normal[1:]
		for i, t := range poly.Raw(f) {
			at, _ := slices.BinarySearchFunc(rest, m.pack(t.Monomial), func(a, b uint64) int { return cmp.Compare(b, a) })
			rest = rest[at:]
			cols[i] = uint32(len(e.normal) - len(rest))
		}
		cached, _ = m.settledSlots.LoadOrStore(f.Lead().Monomial, cols)
	}
	cols := cached.([]uint32)
	e.pivots = append(e.pivots, lanePivot{cols[0], cols[1:], encode(e.Modulus, residues[1:]), true})
	return true
}

func encode(m *lanes.Modulus, residues []field.Residue) []uint32 {
	out := make([]uint32, len(residues))
	for i, c := range residues {
		out[i] = m.Encode(uint32(c))
	}
	return out
}

// spell turns the pivots into polynomials, given the word of each slot.
func spell(e *passes, words []free.Word) []free.Poly[field.Residue] {
	out := make([]free.Poly[field.Residue], len(e.pivots))
	e.pool.For(len(out), 1+len(out)/64, func(_, j int) {
		v := e.pivots[j]
		if v.settled {
			v.cols = nil // only its leading word is looked at
		}
		terms := make([]free.Term[field.Residue], 1+len(v.cols))
		terms[0] = free.Term[field.Residue]{Monomial: words[v.lead], Coef: 1}
		for i, col := range v.cols {
			terms[1+i] = free.Term[field.Residue]{Monomial: words[col], Coef: field.Residue(e.Decode(v.coefs[i]))}
		}
		out[j] = poly.Wrap(terms)
	})
	return out
}
