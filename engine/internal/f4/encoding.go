package f4

import (
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/f4/lanes"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// encoded is the basis modulo one prime, followed by the relations of a round.
type encoded struct {
	sync.Mutex
	*lanes.Modulus
	coefs [][]uint32
	basis int  // how many of coefs belong to the basis
	batch int  // the number of the batch that the others belong to
	bad   bool // the prime divides a denominator
}

func (d *Method) encode(pool *par.Pool, k field.Prime, b *round.Batch) *encoded {
	d.mu.Lock()
	e := d.primes[k]
	if e == nil {
		e = &encoded{Modulus: lanes.NewModulus(k.Characteristic())}
		d.primes[k] = e
	}
	d.mu.Unlock()
	e.Lock()
	defer e.Unlock()
	if e.batch != d.batches && !e.bad {
		d.catchUp(e, pool, k, b)
	}
	return e
}

// catchUp adds the elements that e lacks, and the relations of the round.
func (d *Method) catchUp(e *encoded, pool *par.Pool, k field.Prime, b *round.Batch) {
	const piece = 1 << 11 // terms
	tails, cuts, count := make([][]coef.Term, 0, len(b.Basis)-e.basis+len(b.Relations)), []int{0}, 0
	for _, f := range b.Basis[e.basis:] {
		tails = append(tails, poly.Raw(f)[1:])
	}
	for _, f := range b.Relations {
		tails = append(tails, poly.Raw(f))
	}
	for i, terms := range tails {
		count += len(terms)
		if count >= piece || i == len(tails)-1 {
			cuts, count = append(cuts, i+1), 0
		}
	}
	coefs, bad := memory.Resize(e.coefs[:e.basis], e.basis+len(tails)), atomic.Bool{}
	pool.For(len(cuts)-1, 1, func(_, n int) {
		some, dst, count := tails[cuts[n]:cuts[n+1]], coefs[e.basis+cuts[n]:], 0
		for _, terms := range some {
			count += len(terms)
		}
		for i, all := 0, memory.Make[uint32](count); i < len(some); i++ {
			dst[i], all = all[:len(some[i])], all[len(some[i]):]
		}
		if d.source == nil {
			encodeResidues(dst, some, e.Modulus)
		} else if !encodeRats(dst, some, k, e.Modulus) {
			bad.Store(true)
		}
	})
	if !pool.Stopped() {
		e.coefs, e.basis, e.batch, e.bad = coefs, len(b.Basis), d.batches, bad.Load()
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
