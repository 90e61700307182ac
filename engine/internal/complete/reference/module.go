package reference

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// This file checks the result of an enumeration by plain products of matrices. It shares no code with the enumerations.

// A representation is a module over the free algebra, on the normal words of a basis.
type representation struct {
	ring  *coef.Ring
	left  bool
	words []free.Word
	// rows has for each word the images under the letters that can follow it.
	rows []map[free.Letter][]coordinate
}

type coordinate struct {
	word int
	coef coef.Value
}

// VerifyModule checks that a monic and reduced basis of a submodule leaves finitely many normal words, and that some relations of the algebra
// send each of those to 0. The basis is then that of the submodule over the algebra of these relations too, since their multiples add nothing to it.
// It returns the number of products. The elements of a *poly.Fault count the basis and then the relations. It means nothing once the pool has stopped.
func VerifyModule(pool *par.Pool, r *coef.Ring, basis, relations []coef.Poly) (products int, err error) {
	for i, f := range slices.Concat(basis, relations) {
		if inModule := rings.InModule(r, coef.LeadingWord(f)); inModule != (i < len(basis)) {
			return 0, &poly.Fault{Elements: []int{i}, Cause: "the basis of an enumeration lies in the module, and its relations in the algebra"}
		} else if inModule && !r.Field().IsOne(f.Lead().Coef) {
			return 0, &poly.Fault{Elements: []int{i}, Cause: "it is not monic"}
		}
	}
	m := &representation{ring: r, left: r.Config().Module.Side == free.Left}
	if err := m.spin(pool, basis); err != nil || pool.Stopped() {
		return 0, err
	}
	sums := make([][]coef.Value, pool.Threads())
	for j, f := range relations {
		fails := make([]bool, len(m.words))
		pool.For(len(m.words), 16, func(worker, i int) {
			if sums[worker] == nil {
				sums[worker] = make([]coef.Value, len(m.words))
			}
			fails[i] = len(m.apply(pool, sums[worker], i, f)) > 0
		})
		if i := slices.Index(fails, true); i >= 0 {
			cause := fmt.Sprintf("a relation of the algebra does not send %s to zero", expr.Clip(r.FormatWord(m.words[i])))
			return 0, &poly.Fault{Elements: []int{len(basis) + j}, Cause: cause}
		}
	}
	return len(m.words) * len(relations), nil
}

// open returns the vertex at which letters are put to a word of the module. That of a whole generator over a quiver is negative.
func (m *representation) open(w free.Word) int {
	if m.left {
		return m.ring.Arrow(w.At(0)).From
	}
	return m.ring.Arrow(w.At(w.Len() - 1)).To
}

// times returns the product of a word with a letter, or false if they do not meet.
func (m *representation) times(w free.Word, x free.Letter) (free.Word, bool) {
	if m.left {
		return free.NewWord(x).Concat(w), m.ring.Arrow(x).To == m.open(w)
	}
	return w.Concat(free.NewWord(x)), m.ring.Arrow(x).From == m.open(w)
}

// shorter returns a word of the module without the letter that was put to it last.
func (m *representation) shorter(w free.Word) free.Word {
	if m.left {
		return w.Slice(1, w.Len())
	}
	return w.Slice(0, w.Len()-1)
}

// spin finds the normal words, and the action on them.
func (m *representation) spin(pool *par.Pool, basis []coef.Poly) error {
	r, k := m.ring, m.ring.Field()
	rules, belowLead := map[free.Word]coef.Poly{}, map[free.Word]bool{}
	for _, f := range basis {
		rules[coef.LeadingWord(f)] = f
		for w := m.shorter(coef.LeadingWord(f)); w.Len() > 0 && !belowLead[w]; w = m.shorter(w) {
			belowLead[w] = true
		}
	}
	// Once a word leads to no leading word, all its multiples are normal. With more further letters than there are vertices, it has a cycle.
	index, unruled, vertices := map[free.Word]int{}, []int{}, max(len(r.Config().Quiver.Vertices), 1)
	note := func(w free.Word, letters int) {
		if _, lead := rules[w]; !lead {
			index[w], m.words, unruled = len(m.words), append(m.words, w), append(unruled, letters)
		}
	}
	for x := range free.Letter(r.Plain().Letters()) {
		if w := free.NewWord(x); r.Arrow(x).Generator && m.open(w) >= 0 {
			note(w, 0)
		}
	}
	for i := 0; i < len(m.words) && !pool.Stopped(); i++ {
		letters := 0
		if !belowLead[m.words[i]] {
			letters = unruled[i] + 1
		}
		if letters > vertices {
			w := m.words[i]
			for range vertices {
				w = m.shorter(w)
			}
			return &poly.Fault{Cause: "an element is missing, since all multiples of " + expr.Clip(r.FormatWord(w)) + " are normal"}
		}
		for x := range free.Letter(r.Letters()) {
			if w, meet := m.times(m.words[i], x); meet {
				note(w, letters)
			}
		}
	}
	m.rows = make([]map[free.Letter][]coordinate, len(m.words))
	pool.For(len(m.words), 16, func(_, i int) {
		m.rows[i] = map[free.Letter][]coordinate{}
		for x := range free.Letter(r.Letters()) {
			w, meet := m.times(m.words[i], x)
			if rule, lead := rules[w]; lead {
				for _, t := range poly.Raw(rule)[1:] {
					m.rows[i][x] = append(m.rows[i][x], coordinate{index[t.Monomial], k.Neg(t.Coef)})
				}
			} else if meet {
				m.rows[i][x] = []coordinate{{index[w], k.Int(1)}}
			}
		}
	})
	return nil
}

// apply returns the image of a normal word under a polynomial. The sum has an entry for each word, and is 0 before and after.
func (m *representation) apply(pool *par.Pool, sum []coef.Value, word int, f coef.Poly) []coordinate {
	k := m.ring.Field()
	combine := func(v []coordinate, row func(word int) []coordinate) (out []coordinate) {
		var met []int
		for i := 0; i < len(v) && !pool.Stopped(); i++ {
			for _, c := range row(v[i].word) {
				if k.IsZero(sum[c.word]) {
					met = append(met, c.word)
				}
				sum[c.word] = k.Add(sum[c.word], k.Mul(v[i].coef, c.coef))
			}
		}
		for _, w := range met {
			if !k.IsZero(sum[w]) {
				out, sum[w] = append(out, coordinate{w, sum[w]}), coef.Value{}
			}
		}
		return out
	}
	var terms []coordinate
	var images [][]coordinate
	for _, t := range poly.Raw(f) {
		v, letters := []coordinate{{word, k.Int(1)}}, t.Monomial.AppendLetters(nil)
		if m.left {
			slices.Reverse(letters)
		}
		for _, x := range letters {
			if a := m.ring.Arrow(x); !a.Vertex {
				v = combine(v, func(word int) []coordinate { return m.rows[word][x] })
			} else if a.From != m.open(m.words[word]) {
				v = nil
			}
		}
		terms, images = append(terms, coordinate{len(images), t.Coef}), append(images, v)
	}
	return combine(terms, func(i int) []coordinate { return images[i] })
}
