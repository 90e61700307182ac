package structure

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/monoid/coxeter"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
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

// Leads gives up on a large acceptor.
func (h *hecke) Leads(pool *par.Pool) *dfa.DFA {
	limited, release := pool.Within(pool.Threads(), leastAttempt)
	defer release()
	return leadingWords(limited, h.Acceptor(limited, -1), h.ring.Letters())
}

func (h *hecke) formula(pool *par.Pool) *formula {
	f := &formula{pool: pool}
	if order, finite := h.matrix.Order(); finite {
		f.dimension, f.top = order, h.roots.Len()
	}
	f.gk, f.polynomial = h.matrix.Growth()
	return f.withSeries(h.matrix.Series)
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
