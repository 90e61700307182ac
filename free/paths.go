package free

import (
	"errors"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// ends returns the first and the last letter of a word that is not empty.
func (m *marks) ends(w Word) (first, last Arrow) {
	return m.arrows[w.At(0)], m.arrows[w.At(w.Len()-1)]
}

func (m *marks) contains(w Word) bool {
	if !m.plain.contains(w) {
		return false
	}
	for i := 1; i < w.Len(); i++ {
		if a, b := m.arrows[w.At(i-1)], m.arrows[w.At(i)]; a.To != b.From || a.To < 0 || a.Vertex || b.Vertex {
			return false
		}
	}
	return true
}

// part returns a whole generator at a vertex.
func (m *marks) part(whole Word, vertex int) Word {
	return NewWord(m.parts + (whole.At(0)-m.whole)*Letter(len(m.vertices)) + Letter(vertex))
}

// join returns two words whose concatenation is the product of the words u and v, which are not empty. It returns false if that is 0.
func (m *marks) join(u, v Word) (_, _ Word, meet bool, _ error) {
	start, left := m.ends(u)
	right, end := m.ends(v)
	switch {
	case (start.Generator || left.Generator) && (right.Generator || end.Generator):
		return u, v, false, errors.New("a term has two generators of the module")
	case left.To == closed:
		return u, v, false, errors.New("left and right are mixed: this is a left module, so a generator must end its term")
	case right.From == closed:
		return u, v, false, errors.New("left and right are mixed: this is a right module, so a generator must begin its term")
	case left.To == anywhere:
		u = m.part(u, right.From)
	case right.From == anywhere:
		v = m.part(v, left.To)
	case left.To != right.From:
		return u, v, false, nil
	}
	if left.Vertex {
		u = Word{}
	} else if right.Vertex {
		v = Word{}
	}
	return u, v, true, nil
}

func (m *marks) appendWord(dst []byte, w Word) []byte {
	if w.Len() != 1 || len(m.vertices) == 0 || w.At(0) < m.parts || w.At(0) >= m.whole {
		return m.speller.appendWord(dst, w)
	}
	if a := m.arrows[w.At(0)]; a.To == closed {
		return m.speller.appendWord(append(dst, m.vertices[a.From]+"*"...), w)
	}
	return append(m.speller.appendWord(dst, w), "*"+m.vertices[m.arrows[w.At(0)].To]...)
}

// Parts returns the parts of f between two vertices, whose sum it is. For that, 1 and each generator
// are written as sums over the vertices. Without a quiver the one part is f.
func (r *Ring[E]) Parts(f Poly[E]) []Poly[E] {
	m := r.letters.marks
	if m == nil || len(m.vertices) == 0 || r.Validate(f) != nil {
		return []Poly[E]{f}
	}
	var parts [][]term[E]
	index := map[[2]int]int{}
	for _, t := range poly.Raw(f) {
		for _, t.Monomial = range m.paths(t.Monomial) {
			first, last := m.ends(t.Monomial)
			ends := [2]int{first.From, last.To}
			if _, seen := index[ends]; !seen {
				index[ends], parts = len(parts), append(parts, nil)
			}
			parts[index[ends]] = append(parts[index[ends]], t)
		}
	}
	var out []Poly[E]
	for _, terms := range parts {
		if part := r.Poly(terms...); !part.IsZero() {
			out = append(out, part)
		}
	}
	return out
}

// paths returns those whose sum is w.
func (m *marks) paths(w Word) []Word {
	switch {
	case w.Len() == 0:
		return list.Map(list.UpTo(len(m.vertices)), func(i int) Word { return NewWord(m.first + Letter(i)) })
	case w.At(0) >= m.whole:
		return list.Map(list.UpTo(len(m.vertices)), func(i int) Word { return m.part(w, i) })
	}
	return []Word{w}
}
