package meataxe

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/par"
)

// This file finds the simple modules of an algebra A, and an idempotent for each. It never splits the whole regular module,
// whose matrices would fill in, but only the small right ideals that have a new simple module at their top.

// MostSimples bounds their number, since the answer has its square.
const MostSimples = 1 << 11

var errTooMany = &field.ArgumentError{Cause: fmt.Sprintf("the simple modules are past the limit of %d", MostSimples)}

// A simple module S, with what is known of its place in the algebra.
type simple struct {
	size int
	// degree is that of the field of endomorphisms. S is split if that is 1.
	degree int
	// rows give the image of each basis vector under a word. If the algebra acts as a field, the first one tells all.
	rows []func(word int) linear.Vector
	// The idempotent e kills the other simple modules. It projects a split S on its first basis vector, and is 1 on any other S.
	idempotent linear.Vector
	// These are eA and Ae. They are nil if A is semisimple.
	right, left *submodule
}

// image returns the dimension of that of the algebra in the matrices of s.
func (s *simple) image() int { return s.size * s.size / s.degree }

// isolated reports whether s is a block by itself.
func (s *simple) isolated() bool {
	least := s.size
	if s.degree > 1 {
		least = s.image()
	}
	return s.right == nil || len(s.right.basis) == least && len(s.left.basis) == least
}

// A search has the simple modules that are known so far.
type search struct {
	*axe
	t       *regular.Table
	simples []*simple
	// graph is that of the map from A to their matrices, whose entries take the first so many columns. It is nil if it is out of date.
	graph   *linear.Echelon
	columns int
}

// Split returns the structure of an algebra, whose table is over k.K. It extends the field by at most the given degree:
// until all simple modules are split, or else only until those are that are no block by themselves.
func Split(pool *par.Pool, k *Field, t *regular.Table, all bool, mostDegree int) (*Algebra, error) {
	s := &search{axe: newAxe(pool, k), t: t}
	// Over a small field an element often misses a module. To notice that only from the idempotents would cost more than a few more tries.
	points, _ := k.Size.Float64()
	patience := coef.Trials(3, 1/points)
	for barren := 0; !pool.Stopped(); {
		count, rank := s.count()
		switch {
		case count > MostSimples:
			return nil, errTooMany
		case rank == len(t.Words):
			for _, m := range s.simples {
				m.right, m.left = nil, nil // they are from a time when modules were missing
			}
		case s.discover():
			barren = 0
			continue
		case barren+1 < patience:
			barren++
			continue
		case !s.cover():
			continue
		}
		if degree := s.splittingDegree(all); degree > mostDegree {
			return nil, ErrDegree
		} else if degree > 1 {
			larger, inclusion, err := s.extend(degree)
			if err != nil || pool.Stopped() {
				return nil, err
			}
			return Split(pool, larger, t.In(larger.K, Map(larger.K, inclusion)), all, mostDegree)
		}
		if b := s.condense(); b.nilpotent() && !pool.Stopped() {
			return b.algebra(), pool.Err()
		}
	}
	return nil, pool.Err()
}

// Nilpotent is Split over any field, for an algebra whose letters generate a nilpotent ideal. It draws no element.
func Nilpotent(pool *par.Pool, t *regular.Table) (*Algebra, error) {
	s := &search{axe: newAxe(pool, &Field{K: t.K, Given: t.K, In: same, Out: same}), t: t}
	if len(s.one()) > MostSimples {
		return nil, errTooMany
	}
	for _, e := range s.one() {
		vertex := &simple{size: 1, degree: 1, idempotent: linear.Vector{e}}
		vertex.rows = append(vertex.rows, func(word int) linear.Vector {
			if word == e.Index {
				return s.unit(0)
			}
			return nil
		})
		s.spinIdeals(vertex)
		s.simples = append(s.simples, vertex)
	}
	return s.condense().algebra(), pool.Err()
}

// count returns the number of the known modules over the algebraic closure, and the dimension of the image of A in their matrices.
func (s *search) count() (count, rank int) {
	for _, m := range s.simples {
		count, rank = count+m.degree, rank+m.image()
	}
	return count, rank
}

// splittingDegree returns that of the extension that Split needs, or a number past MostDegree.
func (s *search) splittingDegree(all bool) int {
	degree := 1
	for _, m := range s.simples {
		if degree <= MostDegree && (all || !m.isolated()) {
			degree *= m.degree / int(nat.GCD64(uint64(degree), uint64(m.degree)))
		}
	}
	return degree
}

func (s *search) one() (v linear.Vector) {
	for i := range s.t.Words {
		if s.t.Empty(i) {
			v = append(v, s.unit(i)...)
		}
	}
	return v
}

func (s *search) regular(side int) module { return module{len(s.t.Words), s.t.Times[side]} }

// times returns the matrix of the multiplication by v on the right.
func (s *search) times(v linear.Vector) func(word int) linear.Vector {
	return s.t.Orbit(s.pool, v, regular.Left, s.t.Times[regular.Left])
}

func shifted(v linear.Vector, by int) linear.Vector {
	return list.Map(v, func(e linear.Entry) linear.Entry { return linear.Entry{Index: e.Index + by, Value: e.Value} })
}

// entries returns those of the matrices of a word on all known modules, one row after another.
func (s *search) entries(word int) (v linear.Vector) {
	offset := 0
	for _, m := range s.simples {
		for _, row := range m.rows {
			v, offset = append(v, shifted(row(word), offset)...), offset+m.size
		}
	}
	return v
}

// preimage returns an element with these entries. By the density theorem there is one for all matrices that commute with the endomorphisms.
func (s *search) preimage(entries linear.Vector) linear.Vector {
	if s.graph == nil {
		s.graph, s.columns = linear.NewEchelon(s.pool, s.K), 0
		for _, m := range s.simples {
			s.columns += len(m.rows) * m.size
		}
		_, rank := s.count()
		for i := 0; s.graph.Rank() < rank && !s.pool.Stopped(); i++ {
			word := s.t.ByLength[i]
			if v := s.graph.Reduce(append(s.entries(word), s.unit(s.columns+word)...)); v[0].Index < s.columns {
				s.graph.Add(v)
			}
		}
	}
	if rest := s.graph.Reduce(entries); !s.pool.Stopped() {
		return s.minus(nil, shifted(rest, -s.columns))
	}
	return nil
}

// element returns a random one that kills the known modules. The first has few terms, which makes its matrix sparse.
func (s *search) element() linear.Vector {
	const few = 24
	if len(s.simples) > 0 {
		v := s.vector(len(s.t.Words))
		return s.minus(v, s.preimage(s.combine(v, s.entries)))
	}
	for _, e := range s.one() {
		s.sum.Add(e.Index, s.scalar())
	}
	for range few {
		s.sum.Add(s.source.IntN(len(s.t.Words)), s.scalar())
	}
	return s.sum.Take()
}

// discover looks for more simple modules, and reports whether it has found one.
//
// It takes an element θ that kills the known ones. For an irreducible factor f ≠ x of its minimal polynomial, some w ≠ 0 has w·f(θ) = 0.
// Then f(θ) is singular on each simple quotient of wA. So that is a new one, unless f(θ) is singular on one that θ has given already.
func (s *search) discover() (found bool) {
	s.t.Tell(fmt.Sprintf("simple modules, %d so far", len(s.simples)))
	theta := s.element()
	c := s.cyclic(s.one(), s.times(theta))
	rest := s.coprimePart(c.minimal, s.variable())
	for f := range s.factors(rest) {
		if len(s.ring.Mod(rest, f)) > 0 {
			continue
		}
		top, degree := s.top(s.sub(s.regular(regular.Right), s.spin(s.regular(regular.Right), s.killedBy(c, f)).Echelon))
		if s.pool.Stopped() {
			break
		}
		m, characteristic := &simple{size: top.size, degree: degree}, f
		for i := 0; i < m.size && (i == 0 || degree < m.size); i++ {
			m.rows = append(m.rows, s.t.Orbit(s.pool, s.unit(i), regular.Right, top.letters))
		}
		if degree < m.size {
			action := list.Map(m.rows, func(row func(int) linear.Vector) linear.Vector { return s.combine(theta, row) })
			characteristic = regular.Characteristic(s.pool, s.K, action)
		}
		s.simples, s.graph, found = append(s.simples, m), nil, true
		if rest = s.coprimePart(rest, characteristic); len(rest) == 1 {
			break
		}
	}
	return found
}

// cover finds the idempotents, and reports whether their right ideals, with the multiplicities of the projective covers, add up to the algebra.
// If each eA is indecomposable, which condense shows, then no simple module is missing.
func (s *search) cover() bool {
	offset, total := 0, 0
	for i, m := range s.simples {
		s.t.Tell(fmt.Sprintf("projective cover %d of %d", i+1, len(s.simples)))
		target, copies := s.unit(offset), m.size
		if m.degree > 1 {
			for j := 1; j < len(m.rows); j++ {
				target = append(target, s.unit(offset+j*m.size+j)...)
			}
			copies = 1
		}
		if m.idempotent = s.lift(s.preimage(target)); m.idempotent == nil {
			return false
		}
		s.spinIdeals(m)
		offset, total = offset+len(m.rows)*m.size, total+copies*len(m.right.basis)
	}
	return total == len(s.t.Words)
}

func (s *search) spinIdeals(m *simple) {
	m.right, m.left = s.spin(s.regular(regular.Right), m.idempotent), s.spin(s.regular(regular.Left), m.idempotent)
}

// lift returns the idempotent that is a polynomial in v and equals it modulo the radical, or nil if v has an eigenvalue other than 0 and 1.
func (s *search) lift(v linear.Vector) linear.Vector {
	c := s.cyclic(s.one(), s.times(v))
	atOne := s.coprimePart(c.minimal, s.variable())
	if len(s.coprimePart(atOne, polynomial{s.K.Int(-1), s.K.Int(1)})) > 1 || s.pool.Stopped() {
		return nil
	}
	atZero, _ := s.ring.Divide(c.minimal, atOne)
	return s.apply(s.sparse(s.ring.Mul(atZero, s.ring.Inverse(s.ring.Mod(atZero, atOne), atOne))), c.powers)
}

// shortening returns what finds, for g in eA, an element with few terms that e takes to g. On Ae it multiplies as g does, and at far less cost.
func (s *search) shortening(m *simple) func(g linear.Vector) linear.Vector {
	if len(m.idempotent) == 1 {
		return func(g linear.Vector) linear.Vector { return g }
	}
	span, image := linear.NewDependence(s.pool, s.K), s.t.Orbit(s.pool, m.idempotent, regular.Right, s.t.Times[regular.Right])
	var words []int
	for w := 0; len(words) < len(m.right.basis) && !s.pool.Stopped(); w++ {
		// If the image of a word depends on those of smaller words, then so does that of each word that begins with it.
		_, kept := slices.BinarySearch(words, s.t.Shorter[regular.Right][w])
		if (kept || s.t.Empty(w)) && span.Add(image(w)) == nil {
			words = append(words, w)
		}
	}
	return func(g linear.Vector) linear.Vector {
		relation := span.Add(g)
		return s.minus(nil, s.combine(relation[:len(relation)-1], func(i int) linear.Vector { return s.unit(words[i]) }))
	}
}

// scalarOn returns that by which an element of eAe acts on a split module.
func (s *search) scalarOn(m *simple, v linear.Vector) coef.Value {
	image := s.combine(v, m.rows[0])
	if i := slices.IndexFunc(image, func(e linear.Entry) bool { return e.Index == 0 }); i >= 0 {
		return image[i].Value
	}
	return s.K.Int(0)
}
