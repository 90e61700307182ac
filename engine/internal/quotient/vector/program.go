package vector

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
)

// A program pushes a word through a relation, by Horner's rule: f = c + Σ f_x·x. Terms that end alike share their last
// products, which are the costly ones, since a vector fills in as it goes.
type program struct {
	steps []step
	// ofModule says that the relation has generators, and so is pushed once. Any other is pushed from each normal word at its vertex.
	ofModule       bool
	vertex, degree int
}

// A step takes a vector off a stack for each of its letters. It puts back the sum of their products with these, and of its multiples of words.
type step struct {
	letters   []free.Letter
	multiples []multiple
}

// A multiple is one of a generator, which word then numbers, or of one of the two words below.
type multiple struct {
	word int
	coef coef.Value
}

const (
	thePushed = -1 - iota // the word that is pushed
	itsChild              // that word followed by the letter of the step
)

// A term is what is left to do of one in a relation.
type term struct {
	multiple
	letters []free.Letter
}

// programs returns those of the relations, by ascending degree.
func (a *action) programs(relations []coef.Poly) []program {
	numbers := map[free.Word]int{}
	for i, g := range a.generators {
		numbers[g.word] = i
	}
	programs := make([]program, len(relations))
	for i, f := range relations {
		p, terms := &programs[i], make([]term, f.Len())
		for j, t := range poly.Raw(f) {
			var generator free.Word
			terms[j].multiple = multiple{thePushed, t.Coef}
			if generator, p.vertex, terms[j].letters = a.path(t.Monomial); generator.Len() > 0 {
				terms[j].word, p.ofModule = numbers[generator], true
			}
		}
		p.degree = a.ring.Degree(f)
		p.horner(terms)
	}
	slices.SortStableFunc(programs, func(p, q program) int { return cmp.Compare(p.degree, q.degree) })
	return programs
}

// horner appends the steps that leave the sum of some terms on the stack.
func (p *program) horner(terms []term) {
	last := func(t term) int {
		if len(t.letters) == 0 {
			return -1
		}
		return int(t.letters[len(t.letters)-1])
	}
	slices.SortStableFunc(terms, func(s, t term) int { return last(s) - last(t) })
	var s step
	for len(terms) > 0 && last(terms[0]) < 0 {
		s.multiples, terms = append(s.multiples, terms[0].multiple), terms[1:]
	}
	for len(terms) > 0 {
		x, n := last(terms[0]), 0
		for ; n < len(terms) && last(terms[n]) == x; n++ {
			terms[n].letters = terms[n].letters[:len(terms[n].letters)-1]
		}
		p.horner(terms[:n])
		s.letters, terms = append(s.letters, free.Letter(x)), terms[n:]
	}
	p.steps = append(p.steps, s)
}

// consequence returns the program for a word w that is no longer normal, and a letter x: the remainder of w times x, less the word w·x.
func consequence(k coef.Field, x free.Letter) program {
	return program{steps: []step{
		{multiples: []multiple{{thePushed, k.Int(1)}}},
		{letters: []free.Letter{x}, multiples: []multiple{{itsChild, k.Int(-1)}}},
	}}
}
