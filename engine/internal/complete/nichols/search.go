package nichols

import (
	"math/big"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// A Degree is the news of one that is finished.
type Degree struct {
	Degree    int
	Dimension *big.Int
	// Relations are the leading words of the elements that do not follow from lower degrees.
	Relations []free.Word
}

// A search is a run over one field, in exact arithmetic. It draws no random number.
type search struct {
	*algebra
	ring *coef.Ring
	// lyndon is nil unless it applies. Level otherwise has the blocks of one degree that may have normal words.
	lyndon      *lyndonWords
	level       []*block
	levelDegree int
	// graph is that of the normal words so far, or nil. Dimensions has its first counts.
	graph      *quotient.Graph
	dimensions []*big.Int
}

// newSearch carries on from a basis over the field of a ring.
func newSearch(pool *par.Pool, r *coef.Ring, c *Braiding, known []coef.Poly) *search {
	s := &search{algebra: newAlgebra(pool, r.Field(), c, known), ring: r}
	if s.level = []*block{s.one}; c.BoundsLeads(r) {
		s.lyndon = &lyndonWords{algebra: s.algebra, braiding: c}
	}
	return s
}

// run is the main loop. It writes to a plan and tells of each degree, unless those are nil.
//
// A state is complete once it leaves no normal word above its degree. It has the ideal up to there, and all longer words, which
// the Nichols ideal has too since it contains the basis.
func (s *search) run(ctl control, plan *images.Plan, tell func(Degree)) (state, error) {
	last := state{Basis: s.basis, Degree: max(ctl.Resolved, 0)}
	for !s.vanishesAbove(last.Degree) && last.Degree < ctl.Bound {
		if s.pool.Stopped() || !ctl.Reached(last) {
			return last, run.ErrStopped
		}
		n, start, size := last.Degree+1, time.Now(), len(s.basis)
		relations := s.advance(n)
		dimension := s.dimension(n)
		if s.pool.Stopped() {
			return last, run.ErrStopped
		}
		if last.Basis, last.Degree = s.basis, n; len(s.basis) > size || s.lyndon == nil {
			step := stats.Step{Degree: n, New: len(s.basis) - size, Method: "derivations", Time: time.Since(start), Memory: memory.Held()}
			last.Steps = append(slices.Clip(last.Steps), step)
		}
		if plan != nil && len(s.basis) > size {
			plan.Moves = append(plan.Moves, moveOf(n, s.basis, relations))
		}
		if tell != nil {
			tell(Degree{n, dimension, list.Map(relations, coef.LeadingWord)})
		}
	}
	complete := s.vanishesAbove(last.Degree)
	if s.pool.Stopped() {
		return last, run.ErrStopped
	}
	last.Complete, last.Degree = complete, max(ctl.Bound, last.Degree)
	return last, nil
}

// advance adds the elements of the next degree to the basis, and returns those that are new relations.
func (s *search) advance(degree int) (relations []coef.Poly) {
	if s.lyndon == nil {
		s.resolveOverlaps(degree)
		relations = s.kernelOfAllBlocks(degree)
	} else if candidates := s.lyndon.candidates(degree); len(candidates) > 0 {
		s.resolveOverlaps(degree)
		relations = s.kernelUpTo(slices.DeleteFunc(candidates, func(w free.Word) bool { return !s.isNormal(w) }))
	}
	s.insert(degree, relations)
	return relations
}

// resolveOverlaps adds the elements of a degree that follow from the lower ones.
func (s *search) resolveOverlaps(degree int) {
	ctl := run.Quiet[free.Word](s.pool, degree, nil)
	ctl.Known, ctl.Resolved = s.basis, degree-1
	if done, err := loop.Complete(ctl, s.ring, nil, loop.Options{Only: loop.Tables}); err == nil && len(done.Basis) > len(s.basis) {
		s.setBasis(done.Basis)
		s.graph = nil
	}
}

// insert adds new relations of the highest degree.
func (s *search) insert(degree int, relations []coef.Poly) {
	if len(relations) == 0 {
		return
	}
	var lower, same []coef.Poly
	for _, g := range s.basis {
		if coef.LeadingWord(g).Len() < degree {
			lower = append(lower, g)
		} else {
			same = append(same, g)
		}
	}
	basis := slices.Concat(lower, withoutLeads(s.ring, same, relations), relations)
	slices.SortFunc(basis, coef.ByLeadingWord(s.ring))
	s.setBasis(basis)
	s.graph = nil
}

// kernelUpTo returns the new relations in the blocks of some words, as far as they are led by those words or by smaller ones.
func (s *search) kernelUpTo(words []free.Word) []coef.Poly {
	slices.SortFunc(words, s.ring.Compare)
	var matrices []matrix
	seen := map[*block]bool{}
	for _, w := range slices.Backward(words) {
		if b := s.of(w); !seen[b] {
			seen[b], matrices = true, append(matrices, s.matrixOf(s.ring, b, w))
		}
	}
	kernels := make([][]coef.Poly, len(matrices))
	s.pool.For(len(matrices), 1, func(_, i int) { kernels[i] = matrices[i].kernel(s.pool, s.k) })
	return slices.Concat(kernels...)
}

// kernelOfAllBlocks returns all new relations of a degree.
//
// For rack type each letter acts on the free algebra, by the braiding. That keeps the Nichols ideal, and so the ideal which its
// lower degrees generate. Conjugate blocks thus have as many new relations as each other, and mostly one of them shows that there is none.
func (s *search) kernelOfAllBlocks(degree int) (relations []coef.Poly) {
	s.forget(degree - 2)
	var classes [][]*block
	var matrices []matrix
	seen := map[*block]bool{}
	for _, b := range s.blocksOf(degree) {
		if seen[b] {
			continue
		}
		class := s.conjugates(b)
		for _, other := range class {
			seen[other] = true
		}
		classes, matrices = append(classes, class), append(matrices, s.matrixOf(s.ring, b, free.Word{}))
	}
	independent := make([]bool, len(classes))
	s.pool.For(len(classes), 1, func(_, i int) { independent[i] = matrices[i].independent(s.pool, s.k) })
	for i, class := range classes {
		for j := 0; j < len(class) && !independent[i] && !s.pool.Stopped(); j++ {
			relations = append(relations, s.matrixOf(s.ring, class[j], free.Word{}).kernel(s.pool, s.k)...)
		}
	}
	return relations
}

// blocksOf returns the blocks of a degree that may have normal words. The degrees must ascend from call to call.
func (s *search) blocksOf(degree int) []*block {
	for ; s.levelDegree < degree; s.levelDegree++ {
		var next []*block
		seen := map[*block]bool{}
		for _, b := range s.level {
			for x := free.Letter(0); int(x) < s.letters && len(s.fill(b)) > 0; x++ {
				if longer := s.after(b, x); !seen[longer] {
					seen[longer], next = true, append(next, longer)
				}
			}
		}
		s.level = next
	}
	return s.level
}

// normalWords returns their graph, or nil once the pool has stopped.
func (s *search) normalWords() *quotient.Graph {
	if s.graph == nil {
		var err error
		if s.graph, err = quotient.New(s.pool.Context(), s.ring, list.Map(s.basis, coef.LeadingWord), free.TwoSided); err != nil {
			s.pool.Fail(err)
			return nil
		}
		s.dimensions = nil
	}
	return s.graph
}

// vanishesAbove reports whether no normal word is longer than a degree.
func (s *search) vanishesAbove(degree int) bool {
	if s.normalWords() == nil {
		return false
	}
	top, finite := s.graph.TopDegree()
	return finite && top <= degree
}

// dimension counts the normal words of a degree.
func (s *search) dimension(degree int) *big.Int {
	if s.normalWords() == nil {
		return nil
	}
	if len(s.dimensions) <= degree {
		s.dimensions = nil
		for count := range s.graph.Counts() {
			if s.dimensions = append(s.dimensions, count); len(s.dimensions) > 2*degree {
				break
			}
		}
	}
	return s.dimensions[degree]
}
