// Package diamond checks the condition of Bergman's diamond lemma for a basis over Q or a prime field: exactly, and on all threads.
//
// It rewrites as package reference does, from the ends of a word inwards, and remembers each normal form. But a normal form is
// a row of integers over one denominator, so that a sum of rows needs a gcd for each row, and not for each product of two coefficients.
// Nothing is guessed or done modulo another prime. It shares no code with the completions, and so can check them.
package diamond

import (
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// Verify is [reference.VerifyWords], to which it leaves other fields, the unit ideal and long words.
func Verify(pool *par.Pool, ring *coef.Ring, basis []coef.Poly, bound int, fs []coef.Poly) (int, []coef.Poly, error) {
	// A word takes a node for each of its subwords.
	const longest = 128
	hasLongWord := func(f coef.Poly) bool {
		return slices.ContainsFunc(poly.Raw(f), func(t coef.Term) bool { return t.Monomial.Len() > longest })
	}
	isUnit := func(g coef.Poly) bool { return coef.LeadingWord(g).Len() == 0 }
	_, prime := ring.Field().(coef.Residues)
	if !prime && ring.Field() != (coef.Rationals{}) || slices.ContainsFunc(basis, isUnit) || slices.ContainsFunc(slices.Concat(basis, fs), hasLongWord) {
		return reference.VerifyWords(pool, ring, basis, bound, fs)
	}
	return New(ring).Check(pool, basis, -1, bound, fs)
}

// A Checker keeps its normal forms from one check to the next.
type Checker struct {
	// Progress is told how many overlaps are done. Any thread may call it.
	Progress func(done, total int)

	ring      *coef.Ring
	rewriters []rewriter // by thread, or nil if nothing is kept
	leads     []word     // of the elements that the dictionary knows
}

// New returns a checker in a ring over Q or a prime field, with a global order.
func New(ring *coef.Ring) *Checker { return &Checker{ring: ring, Progress: func(int, int) {}} }

// An overlap is the leading word of the element left, and then the last so many letters of that of the element right.
type overlap struct{ left, right, added int32 }

// A check is one call of Check. Its tasks are the overlaps, and then the polynomials.
type check struct {
	basis, fs  []coef.Poly
	overlaps   []overlap
	remainders []coef.Poly
	done       []bool
	finished   atomic.Int64 // counts those that are done
	unresolved atomic.Int64 // the first such overlap that is known, or else the number of tasks
}

func (k *check) added(o overlap) free.Word {
	w := coef.LeadingWord(k.basis[o.right])
	return w.Slice(w.Len()-int(o.added), w.Len())
}

// Check checks that a monic basis without a constant is reduced, and that both ways of reducing each minimal overlap agree, above the degree
// resolved and up to the bound. It returns how many those were, and the remainders of fs. If the pool stops it returns run.ErrStopped.
//
// After a call without an error, the next may add elements at the end of the basis. Its pool must have as many threads.
func (c *Checker) Check(pool *par.Pool, basis []coef.Poly, resolved, bound int, fs []coef.Poly) (int, []coef.Poly, error) {
	trie := reference.NewTrie(pool, c.ring.Letters(), basis)
	if pool.Stopped() {
		return 0, nil, run.ErrStopped
	} else if err := reference.CheckReduced(c.ring, basis, trie); err != nil {
		return 0, nil, err
	}
	byElement := make([][]overlap, len(basis))
	pool.For(len(basis), 1+len(basis)/1024, func(_, i int) {
		trie.Overlaps(pool, c.ring, i, bound, func(w free.Word, j int) bool {
			if c.ring.WordDegree(w) > resolved {
				byElement[i] = append(byElement[i], overlap{int32(i), int32(j), int32(w.Len() - coef.LeadingWord(basis[i]).Len())})
			}
			return true
		})
	})
	k := &check{basis: basis, fs: fs, overlaps: slices.Concat(byElement...), remainders: make([]coef.Poly, len(fs))}
	k.done = make([]bool, len(k.overlaps)+len(fs))
	k.unresolved.Store(int64(len(k.done)))
	if c.withinLimit(pool, k); pool.Stopped() {
		return 0, nil, run.ErrStopped
	}
	if i := int(k.unresolved.Load()); i < len(k.overlaps) {
		o := k.overlaps[i]
		return 0, nil, reference.UnresolvedOverlap(c.ring, coef.LeadingWord(basis[o.left]).Concat(k.added(o)), int(o.left), int(o.right))
	}
	return len(k.overlaps), k.remainders, nil
}

// withinLimit does all tasks, or stops the pool. The normal forms are a cache: near the memory limit they are dropped, and the work goes on.
func (c *Checker) withinLimit(pool *par.Pool, k *check) {
	for !pool.Stopped() {
		fresh, finished := c.rewriters == nil, k.finished.Load()
		inner, finish := pool.Racing()
		release := pool.Cache(finish)
		c.work(inner, finish, k)
		stopped := inner.Stopped()
		finish()
		pool.Absorb(inner)
		// The work that follows needs room too.
		if stopped || memory.Exceeds(pool.Limit()/2) {
			c.rewriters, c.leads = nil, nil
			if pool.Err() == nil {
				debug.FreeOSMemory()
			}
		}
		release()
		switch {
		case !stopped:
			return
		case pool.Err() != nil:
			pool.Fail(pool.Err()) // the inner pool has heard of it first
		case fresh && k.finished.Load() == finished && !pool.Stopped():
			pool.Fail(memory.ErrLimit)
		}
	}
}

// work does the tasks that are left.
func (c *Checker) work(pool *par.Pool, giveUp func(), k *check) {
	if !c.learn(pool, giveUp, k.basis) {
		c.rewriters, c.leads = nil, nil
		c.learn(pool, giveUp, k.basis)
	}
	pool.For(len(k.done), 1+len(k.done)>>12, func(thread, i int) {
		if k.done[i] || int64(i) > k.unresolved.Load() {
			return
		}
		r, resolves := &c.rewriters[thread], true
		if j := i - len(k.overlaps); j >= 0 {
			k.remainders[j] = c.ring.Poly(poly.Raw(r.remainder(k.fs[j]))...)
		} else if o := k.overlaps[i]; k.basis[o.left].Len() > 1 || k.basis[o.right].Len() > 1 { // the S-polynomial of two words is zero
			resolves = r.resolves(c.leads[o.left], k.added(o))
		}
		if r.stopped() {
			return
		}
		for first := k.unresolved.Load(); !resolves && int64(i) < first; first = k.unresolved.Load() {
			k.unresolved.CompareAndSwap(first, int64(i))
		}
		k.done[i] = true
		c.Progress(int(k.finished.Add(1)), len(k.done))
	})
}

// learn enters the new leading words in the dictionary. It returns false if that has taken one of them for normal.
func (c *Checker) learn(pool *par.Pool, giveUp func(), basis []coef.Poly) bool {
	if c.rewriters == nil {
		c.rewriters = make([]rewriter, pool.Threads())
		d := newDictionary(c.ring.Letters())
		for i := range c.rewriters {
			c.rewriters[i].dictionary, c.rewriters[i].arithmetic, c.rewriters[i].thread = d, newArithmetic(c.ring.Field()), i
		}
	}
	for i := range c.rewriters {
		c.rewriters[i].pool, c.rewriters[i].giveUp, c.rewriters[i].basis = pool, giveUp, basis
	}
	// A leading word must be marked before any word that contains it is met, so the short ones come first.
	length := func(i int) int { return coef.LeadingWord(basis[i]).Len() }
	waiting := list.UpTo(len(basis))[len(c.leads):]
	slices.SortStableFunc(waiting, func(i, j int) int { return length(i) - length(j) })
	c.leads = append(c.leads, make([]word, len(waiting))...)
	var late atomic.Bool
	for len(waiting) > 0 && !late.Load() {
		n, _ := slices.BinarySearchFunc(waiting, length(waiting[0])+1, func(i, longer int) int { return length(i) - longer })
		pool.For(n, 256, func(thread, at int) {
			var ok bool
			if c.leads[waiting[at]], ok = c.rewriters[thread].mark(waiting[at]); !ok {
				late.Store(true)
			}
		})
		waiting = waiting[n:]
	}
	return !late.Load()
}
