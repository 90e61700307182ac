package words

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/memory"
)

// A shape is the words of a basis element or a relation, packed. The empty word leads a relation, so that all its terms count as its tail.
type shape struct {
	keys   []uint64
	runs   []run // of the tail
	length int   // of the leading word, in places
	pure   bool  // a difference of two words of one degree
	from   *coef.Term
}

// A run is the words of one degree, which end at this index.
type run struct{ end, length int }

// cost orders the elements as reducers: a word, a difference of words, and then by length.
func (s *shape) cost() int {
	if s.pure || len(s.keys) == 1 {
		return len(s.keys)
	}
	return len(s.keys) + 1
}

func newShape(c coding, r *coef.Ring, f coef.Poly, relation bool) shape {
	terms := poly.Raw(f)
	s := shape{keys: memory.Make[uint64](len(terms) + 1)[:1], from: &terms[0]}
	if !relation {
		s.keys[0], s.length = c.pack(terms[0].Monomial)
		terms = terms[1:]
	}
	for _, t := range terms {
		key, length := c.pack(t.Monomial)
		if s.keys = append(s.keys, key); len(s.runs) == 0 || s.runs[len(s.runs)-1].length != length {
			s.runs = append(s.runs, run{length: length})
		}
		s.runs[len(s.runs)-1].end = len(s.keys)
	}
	s.pure = !relation && len(terms) == 1 && s.runs[0].length == s.length && round.RuleSign(r.Field(), terms[0].Coef) == 1
	return s
}
