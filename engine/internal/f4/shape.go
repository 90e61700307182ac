package f4

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/f4/packed"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/memory"
)

// A shape is the words of a basis element or a relation, packed.
type shape struct {
	keys   []uint64
	length int
	pure   bool // a difference of two words
}

// cost orders the elements as reducers: a word, a difference of words, and then by length.
func (s *shape) cost() int {
	if s.pure || len(s.keys) == 1 {
		return len(s.keys)
	}
	return len(s.keys) + 1
}

func newShape(p packed.Packing, r *coef.Ring, f coef.Poly) shape {
	s := shape{memory.Make[uint64](f.Len()), f.Lead().Monomial.Len(), f.Len() == 2 && round.RuleSign(r.Field(), poly.Raw(f)[1].Coef) == 1}
	for i, t := range poly.Raw(f) {
		s.keys[i] = p.Pack(t.Monomial)
	}
	return s
}
