package free

import (
	"errors"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
)

// ends returns the first and the last letter of a word that is not empty.
func (m *marks[E]) ends(w Word) (first, last Arrow) {
	return m.arrows[w.At(0)], m.arrows[w.At(w.Len()-1)]
}

func (m *marks[E]) contains(w Word) bool {
	if !m.plain.contains(w) {
		return false
	}
	for i := 1; i < w.Len(); i++ {
		if a, b := m.arrows[w.At(i-1)], m.arrows[w.At(i)]; a.To != b.From || a.To < 0 || a.Role == Vertex || b.Role == Vertex {
			return false
		}
	}
	return true
}

// part returns a whole generator at a vertex.
func (m *marks[E]) part(whole Word, vertex int) Word {
	return NewWord(m.parts + (whole.At(0)-m.whole)*Letter(len(m.vertices)) + Letter(vertex))
}

func (m *marks[E]) product(dst []Term[E], a, b Term[E]) ([]Term[E], error) {
	if a.Monomial.Len() == 0 || b.Monomial.Len() == 0 {
		return m.plain.product(dst, a, b)
	}
	start, left := m.ends(a.Monomial)
	right, end := m.ends(b.Monomial)
	switch {
	case max(start.Role, left.Role) == Generator && max(right.Role, end.Role) == Generator:
		return nil, errors.New("a term has two generators of the module")
	case left.To == Closed:
		return nil, errors.New("left and right are mixed: this is a left module, so a generator must end its term")
	case right.From == Closed:
		return nil, errors.New("left and right are mixed: this is a right module, so a generator must begin its term")
	case left.To == anywhere:
		a.Monomial = m.part(a.Monomial, right.From)
	case right.From == anywhere:
		b.Monomial = m.part(b.Monomial, left.To)
	case left.To != right.From:
		return dst, nil
	}
	if left.Role == Vertex {
		a.Monomial = Word{}
	} else if right.Role == Vertex {
		b.Monomial = Word{}
	}
	return m.plain.product(dst, a, b)
}

func (m *marks[E]) appendWord(dst []byte, w Word) []byte {
	if w.Len() != 1 || len(m.vertices) == 0 || w.At(0) < m.parts || w.At(0) >= m.whole {
		return m.speller.AppendWord(dst, w)
	}
	if a := m.arrows[w.At(0)]; a.To == Closed {
		return m.speller.AppendWord(append(dst, m.vertices[a.From]+"*"...), w)
	}
	return append(m.speller.AppendWord(dst, w), "*"+m.vertices[m.arrows[w.At(0)].To]...)
}

// InModule reports whether a word has a generator.
func (r *Ring[E]) InModule(w Word) bool {
	return w.Len() > 0 && r.Arrow(max(w.At(0), w.At(w.Len()-1))).Role == Generator
}

// Parts returns the parts of f between two vertices, whose sum it is. For that, 1 and each generator
// are written as sums over the vertices. Without a quiver the one part is f.
func (r *Ring[E]) Parts(f Poly[E]) []Poly[E] {
	m := r.marks
	if m == nil || len(m.vertices) == 0 || r.Validate(f) != nil {
		return []Poly[E]{f}
	}
	var parts [][]Term[E]
	index := map[[2]int]int{}
	add := func(w Word, c E) {
		first, last := m.ends(w)
		ends := [2]int{first.From, last.To}
		if _, seen := index[ends]; !seen {
			index[ends], parts = len(parts), append(parts, nil)
		}
		parts[index[ends]] = append(parts[index[ends]], Term[E]{Monomial: w, Coef: c})
	}
	for t := range f.Terms() {
		if t.Monomial.Len() > 0 && t.Monomial.At(0) < m.whole {
			add(t.Monomial, t.Coef)
			continue
		}
		for i := range m.vertices {
			if t.Monomial.Len() == 0 {
				add(NewWord(m.first+Letter(i)), t.Coef)
			} else {
				add(m.part(t.Monomial, i), t.Coef)
			}
		}
	}
	return slices.DeleteFunc(list.Map(parts, func(terms []Term[E]) Poly[E] { return r.Poly(terms...) }), Poly[E].IsZero)
}
