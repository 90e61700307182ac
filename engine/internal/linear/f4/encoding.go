package f4

import (
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// encoded is the tails modulo one prime.
type encoded struct {
	sync.Mutex
	*lanes.Modulus
	coefs [][]uint32
	from  []*coef.Term // the first term of the list that each has come from
	round int          // the number of the last one that they served
	bad   bool         // the prime divides a denominator
}

func (s *Solver) encode(pool *par.Pool, k field.Prime) *encoded {
	s.mu.Lock()
	e := s.primes[k]
	if e == nil {
		e = &encoded{Modulus: lanes.NewModulus(k.Characteristic())}
		s.primes[k] = e
	}
	s.mu.Unlock()
	e.Lock()
	defer e.Unlock()
	if e.round != s.rounds && !e.bad {
		s.catchUp(e, pool, k)
	}
	return e
}

// catchUp encodes the lists that e lacks.
func (s *Solver) catchUp(e *encoded, pool *par.Pool, k field.Prime) {
	const piece = 1 << 11 // terms
	e.coefs, e.from = memory.Resize(e.coefs, len(s.tails)), memory.Resize(e.from, len(s.tails))
	var shapes []int
	cuts, count := []int{0}, 0
	for i, terms := range s.tails {
		if len(terms) == 0 && terms != nil {
			e.coefs[i], e.from[i] = nil, nil
		} else if terms != nil && (e.from[i] != &terms[0] || len(e.coefs[i]) != len(terms)) {
			shapes, count = append(shapes, i), count+len(terms)
		}
		if count >= piece || i == len(s.tails)-1 {
			cuts, count = append(cuts, len(shapes)), 0
		}
	}
	var bad atomic.Bool
	pool.For(len(cuts)-1, 1, func(_, n int) {
		some := shapes[cuts[n]:cuts[n+1]]
		lists, dst, count := list.Map(some, func(i int) []coef.Term { return s.tails[i] }), make([][]uint32, len(some)), 0
		for _, terms := range lists {
			count += len(terms)
		}
		for j, all := 0, memory.Make[uint32](count); j < len(some); j++ {
			dst[j], all = all[:len(lists[j])], all[len(lists[j]):]
			e.coefs[some[j]], e.from[some[j]] = dst[j], &lists[j][0]
		}
		if s.source == nil {
			encodeResidues(dst, lists, e.Modulus)
		} else if !encodeRats(dst, lists, k, e.Modulus) {
			bad.Store(true)
		}
	})
	if e.bad = bad.Load(); !pool.Stopped() {
		e.round = s.rounds
	}
}

// encodeResidues fills each dst[i] with the coefficients of lists[i].
func encodeResidues(dst [][]uint32, lists [][]coef.Term, m *lanes.Modulus) {
	for i, terms := range lists {
		for j, t := range terms {
			dst[i][j] = m.Encode(uint32(t.Coef.Residue()))
		}
	}
}

// encodeRats is the same over Q, but returns false if k divides a denominator.
// It takes the terms of short lists together, since each call of Residues has an inversion.
func encodeRats(dst [][]uint32, lists [][]coef.Term, k field.Prime, m *lanes.Modulus) bool {
	const most = 128
	var (
		rats     [most]*coef.Value
		targets  [most]*uint32
		residues [most]field.Residue
		n        int
	)
	flush := func() bool {
		ok := k.Residues(residues[:n], func(i int) field.Rat { return rats[i].Rat() })
		for i, c := range residues[:n] {
			*targets[i] = m.Encode(uint32(c))
		}
		n = 0
		return ok
	}
	for i, terms := range lists {
		for j := range terms {
			rats[n], targets[n] = &terms[j].Coef, &dst[i][j]
			n++
			if n == most && !flush() {
				return false
			}
		}
	}
	return flush()
}
