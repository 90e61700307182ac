package structure

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/coxeter"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A hecke is the generic algebra of a Coxeter group: the generators satisfy the braid relations and s² = a·s + b, with the same
// a and b for conjugate ones. That is the group algebra if a = 0 and b = 1. It always has the normal words of the group as a basis.
type hecke struct {
	ring    *coef.Ring
	matrix  coxeter.Matrix
	roots   *coxeter.Roots
	letters []free.Letter // of the generators
	squares []affine      // of the generators
	// Each letter is an affine function of one generator, which is mostly itself.
	generators []int32
	images     []affine
	tooLarge   atomic.Bool // Leads has given up before
}

// An affine is slope·s + constant.
type affine struct{ slope, constant coef.Value }

func (*hecke) Name() string { return Coxeter }

func (h *hecke) Acceptor(pool *par.Pool, degree int) *dfa.DFA {
	if a := h.roots.Acceptor(pool, degree); a != nil {
		return a.WithLabels(func(s uint32) uint32 { return uint32(h.letters[s]) })
	}
	return nil
}

// Leads gives up on a large acceptor, and on the algebra of a finite group, whose completion is as good a way.
func (h *hecke) Leads(pool *par.Pool) *dfa.DFA {
	if _, finite := h.matrix.Order(); finite {
		if !slices.ContainsFunc(h.squares, func(square affine) bool { return !isInvolution(h.ring.Field(), square) }) {
			return nil
		}
		return h.leadsOfGroup(pool)
	}
	if h.tooLarge.Load() {
		return nil
	}
	limited, release := pool.Within(pool.Threads(), leastAttempt)
	defer release()
	leads := leadingWords(limited, h.Acceptor(limited, -1), h.ring.Letters())
	h.tooLarge.Store(leads == nil && !pool.Stopped())
	return leads
}

// leadsOfGroup completes the finite Coxeter group, which has the same leading words and needs no arithmetic.
func (h *hecke) leadsOfGroup(pool *par.Pool) *dfa.DFA {
	r, one := h.ring, h.ring.Field().Int(1)
	equate := func(u, v []free.Letter) coef.Poly {
		return r.Poly(coef.Term{Monomial: free.NewWord(u...), Coef: one}, coef.Term{Monomial: free.NewWord(v...), Coef: r.Field().Neg(one)})
	}
	var relations []coef.Poly
	for x, s := range h.generators {
		if h.letters[s] != free.Letter(x) {
			relations = append(relations, equate([]free.Letter{free.Letter(x)}, h.letters[s:s+1]))
		}
	}
	for s, labels := range h.matrix {
		for t, m := range labels[:s+1] {
			relations = append(relations, equate(slices.Repeat([]free.Letter{h.letters[s], h.letters[t]}, m), nil))
		}
	}
	group, err := loop.Complete(run.Quiet[free.Word](pool, run.Unbounded, nil), r, relations, loop.Options{})
	if err != nil {
		return nil
	}
	// Each word is a path of its own, and the subset construction makes them a tree.
	paths := new(dfa.DFA)
	var starts []uint32
	for _, f := range group.Basis {
		starts = append(starts, uint32(paths.Len()))
		for _, x := range coef.LeadingWord(f).AppendLetters(nil) {
			paths.Add(0, dfa.Edge{Label: uint32(x), To: uint32(paths.Len() + 1)})
		}
		paths.Add(1)
	}
	return paths.Subsets(pool, starts...)
}

func (h *hecke) formula(pool *par.Pool) *formula {
	f := &formula{pool: pool, series: sync.OnceValues(func() (_, _ cyclotomic.Poly) { return h.matrix.Series(pool) })}
	if order, finite := h.matrix.Order(); finite {
		f.dimension, f.top = order, h.roots.Len()
	}
	f.gk, f.polynomial = h.matrix.Growth()
	return f
}

// A summand is a multiple of a normal word in the generators.
type summand struct {
	word []int32
	coef coef.Value
}

func (h *hecke) NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
	out := make([]coef.Poly, len(fs))
	pool.For(len(fs), 1+len(fs)/64, func(_, i int) {
		var terms []coef.Term
		for _, t := range poly.Raw(fs[i]) {
			sum := []summand{{coef: t.Coef}}
			for j := 0; j < t.Monomial.Len() && !pool.Stopped(); j++ {
				sum = h.times(pool, sum, t.Monomial.At(j))
			}
			for _, s := range sum {
				terms = append(terms, coef.Term{Monomial: free.NewWord(list.Map(s.word, func(g int32) free.Letter { return h.letters[g] })...), Coef: s.coef})
			}
		}
		out[i] = h.ring.Poly(terms...)
	})
	return out, nil
}

// times multiplies a sum by a letter, and takes over its words.
func (h *hecke) times(pool *par.Pool, sum []summand, x free.Letter) []summand {
	k, s, image := h.ring.Field(), h.generators[x], h.images[x]
	square, work := h.squares[s], 0
	for i, old := range sum {
		var kept []int32
		if !k.IsZero(image.constant) || !k.IsZero(square.slope) {
			kept = slices.Clone(old.word)
		}
		product, stays := summand{h.roots.Multiply(old.word, s), k.Mul(old.coef, image.slope)}, k.Mul(old.coef, image.constant)
		if len(product.word) < len(old.word) {
			product.coef, stays = k.Mul(product.coef, square.constant), k.Add(stays, k.Mul(product.coef, square.slope))
		}
		if sum[i], work = product, work+8+len(old.word); !k.IsZero(stays) {
			sum = append(sum, summand{kept, stays})
		}
	}
	pool.Charge(work)
	slices.SortFunc(sum, func(a, b summand) int { return slices.Compare(a.word, b.word) })
	out := sum[:0]
	for _, next := range sum {
		if n := len(out) - 1; n >= 0 && slices.Equal(out[n].word, next.word) {
			out[n].coef = k.Add(out[n].coef, next.coef)
		} else {
			out = append(out, next)
		}
	}
	return slices.DeleteFunc(out, func(s summand) bool { return k.IsZero(s.coef) })
}
