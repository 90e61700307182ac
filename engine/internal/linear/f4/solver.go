package f4

import (
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A Solver solves the matrices of one completion in the lanes, and keeps what serves from one to the next.
type Solver struct {
	k       coef.Field
	source  *lift.Source // nil unless the field is Q
	chance  *coef.Chance // nil forbids random choices
	seed    uint64
	tails   Tails
	rounds  int // how many have begun; near the memory limit one degree takes several
	buffers buffers

	lastPrimes int  // over Q, the most primes that a matrix took in the last round
	highRank   bool // the last round took more than two primes, and a fifth of its rows gave an element

	mu          sync.Mutex
	primes      map[field.Prime]*encoded
	roundPrimes int // the most that a matrix has taken in this round
}

// Suits reports whether a Solver can work over k, which for Q is by way of primes.
func Suits(k coef.Field) bool {
	residues, prime := k.(coef.Residues)
	return k == coef.Rationals{} || prime && lanes.Suits(residues.Characteristic())
}

// NewSolver returns one over k. Over Q it needs a source of primes. With a nil chance it makes no random choice.
func NewSolver(k coef.Field, source *lift.Source, chance *coef.Chance) *Solver {
	s := &Solver{k: k, source: source, chance: chance, primes: map[field.Prime]*encoded{}}
	if chance != nil {
		s.seed = chance.Draw().Uint64()
	}
	return s
}

// Fresh returns a solver like s that has kept nothing.
func (s *Solver) Fresh() *Solver { return NewSolver(s.k, s.source, s.chance) }

// Begin starts a round. A list of coefficients that is the same slice as before is not encoded again.
func (s *Solver) Begin(tails Tails) { s.tails, s.rounds, s.roundPrimes = tails, s.rounds+1, 0 }

// End ends a round, in which so many rows gave so many elements.
func (s *Solver) End(rows, found int) {
	s.lastPrimes, s.highRank = s.roundPrimes, s.roundPrimes > 2 && 5*found >= rows
}

// Meanwhile calls build, while a thread that would be idle takes the coefficients modulo the primes that the last round needed.
func (s *Solver) Meanwhile(pool *par.Pool, build func()) {
	pool.Meanwhile(build, s.lastPrimes, func(i int) { s.encode(pool, s.source.Small.At(i)) })
}

// Solve returns the reduced echelon form of what the reducers leave of the rows, ascending. Spell gives the word of each normal slot. Each matrix
// of a round has its own number, and threads may solve several at once. The result means nothing once the pool has stopped.
//
// Over Q it gives up on long coefficients if an element has fallen to a lower degree, since later ones are then often far shorter.
func (s *Solver) Solve(pool *par.Pool, m *Matrix, number int, spell func() []free.Word) (found []coef.Poly, ok bool) {
	im := &modular{Solver: s, pool: pool, matrix: m, spell: sync.OnceValue(spell), stream: uint64(s.rounds)<<32 | uint64(number)}
	if s.source == nil {
		found, _ = im.overPrime()
		return found, true
	}
	found, ok = im.overQ()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.roundPrimes = max(s.roundPrimes, im.history.Images)
	return found, ok
}

// ByRows is Solve over a prime field, for a solver without a chance. It also returns the rows that gave the elements.
func (s *Solver) ByRows(pool *par.Pool, m *Matrix, spell func() []free.Word) (found []coef.Poly, useful []int) {
	return (&modular{Solver: s, pool: pool, matrix: m, spell: spell}).overPrime()
}
