// Package round is what the methods of FreeGBasis are given, and what they return.
//
// A round is one step of Faugère's F4 scheme: it takes all open overlaps of one degree at once, and
// returns the reduced echelon form of the remainders of their S-polynomials.
package round

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A Batch is the work of one round.
type Batch struct {
	Degree    int
	Basis     []coef.Poly // monic; no leading word divides another
	Leads     *automaton.Automaton
	Overlaps  []automaton.Overlap
	Relations []coef.Poly
	// Graded says that all is homogeneous, and that from here on the basis only grows at its end.
	// A method may then keep what it has worked out for the next round.
	Graded bool
	// Filtered says that the order compares degrees first, that the basis ascends, and that all overlaps
	// and relations below Degree are resolved. Normal forms below Degree are then unique, and may be kept too.
	Filtered bool
	// Divisible lets a method end the round early, once an element has fallen below Degree.
	Divisible bool
	// Swell, if not nil, lets a lift over Q give up on coefficient swell once an element has fallen below Degree.
	// The method then sets it, and its result means nothing.
	Swell *atomic.Bool
	// Progress is told of rows as they are done. It may be nil.
	Progress func(rows int)

	// A method may fill in these. They count the relations first, and then the overlaps.

	// Postponed lists the rows that it has not done.
	Postponed []int
	// Useful lists rows that alone give the same elements. It is nil if they are not known.
	Useful []int
}

// Done reports that so many more rows are done. Any thread may call it.
func (b *Batch) Done(rows int) {
	if b.Progress != nil {
		b.Progress(rows)
	}
}

// A Method is one way to do the linear algebra of a round. All give the same elements.
type Method interface {
	// Solve returns the remainders of the S-polynomials and the relations in reduced echelon
	// form, ascending. Once the pool has stopped, the result means nothing.
	Solve(pool *par.Pool, b *Batch) []coef.Poly
}

// Rows counts the S-polynomials and the relations.
func (b *Batch) Rows() int { return len(b.Overlaps) + len(b.Relations) }

// A Solver is a Method that can also keep the basis reduced.
type Solver interface {
	Method
	// Name is what the statistics call it.
	Name() string
	// ReduceTails returns the basis elements with these indices, their tails in normal form.
	ReduceTails(pool *par.Pool, b *Batch, indices []int) []coef.Poly
}

// SmallestFirst orders overlaps by their words, as far as a key holds those. The elements that the
// small ones give then shorten the large ones, which saves half of the products or more.
func SmallestFirst(pool *par.Pool, r *coef.Ring, b *Batch) []automaton.Overlap {
	p, records := packed.New(r), make([]packed.Record, len(b.Overlaps))
	places := min(b.Degree, 64/p.Bits)
	pool.For(len(records), 1<<8, func(_, i int) {
		u, _ := b.Leads.Cofactors(b.Overlaps[i])
		records[i] = packed.Record{Key: p.Head(u, b.Leads.Word(int(b.Overlaps[i].Right)), places), Value: uint64(i)}
	})
	sorted := make([]automaton.Overlap, len(records))
	records = packed.Sort(pool, records, places*p.Bits)
	if pool.Stopped() {
		return b.Overlaps
	}
	for i, r := range records {
		sorted[len(sorted)-1-i] = b.Overlaps[r.Value]
	}
	return sorted
}

// RuleSign returns -c if that is ±1, and else 0.
func RuleSign(k coef.Field, c coef.Value) int8 {
	switch {
	case k.IsOne(k.Neg(c)):
		return 1
	case k.IsOne(c):
		return -1
	}
	return 0
}
