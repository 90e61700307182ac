package solve

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/rings"
)

// headStart is what the completion does before any structure is looked for. Small problems finish within it, and keep their bases.
const headStart = 2 * millisecond

// plan returns the methods for a presentation and a question. The first is the completion in the given order, or for a braiding what takes its place.
func plan[M any](s *solver[M], completion entry) []entry {
	words, inFreeAlgebra := any(s).(*solver[free.Word])
	if s.from.Braiding != nil {
		return planWithBraiding(&methods{solver: words, ring: words.from.Free, relations: words.from.All()})
	}
	// The overlaps up to a bound give a basis that no other method can tell.
	truncation := s.question.Basis && s.Bound < run.Unbounded && s.question.Structures <= FiniteBasis
	if !inFreeAlgebra || truncation || s.Variant != complete.Auto || s.from.Partial() {
		return []entry{completion}
	}
	return planInFreeAlgebra(&methods{solver: words, ring: words.from.Free, relations: words.from.All()}, completion)
}

// methods has those of the free algebra.
type methods struct {
	*solver[free.Word]
	ring      *coef.Ring
	relations []coef.Poly // with those of inverses
	// better is the presentation that the survey of orders has found, or nil.
	better *Ideal[free.Word]
}

func planInFreeAlgebra(m *methods, completion entry) []entry {
	q, r, c := m.question, m.ring, m.ring.Config()
	var (
		bounded     = m.Bound < run.Unbounded
		homogeneous = rings.Homogeneous(r, m.relations...)
		twoSided    = m.from.Side == free.TwoSided && !r.Local()
		binomial    = twoSided && monoid.Presents(r, m.relations)
		isMonoid    = binomial && r.Plain() == r && !homogeneous
		// Over Z only differences of words behave as they do over a field.
		asOverField = twoSided && (binomial || !m.from.Integral())
		structures  = asOverField && q.Structures != NoStructure && m.whole == nil
		permutes    = binomial && len(c.Module.Generators) == 1 && len(c.Quiver.Vertices) == 0 && r.Letters() > 0
		// An enumeration of vectors divides by leading coefficients.
		linear    = twoSided && !m.from.Integral() && !m.trial && m.whole == nil
		vectors   = linear && q.Module && HasModule(r) && !permutes
		commuting = m.commutation(structures)
		hasBlocks = len(c.Blocks) > 1 || len(c.Module.Blocks) > 1
		// Over a PBW algebra every order ends, and in a completed algebra all end alike.
		orderMatters = q.Freedom > Fixed && !hasBlocks && commuting == nil && (homogeneous || !r.Local())
		// A survey would interrupt the enumeration of a monoid, and the order has a say in what parameters are divided by.
		surveyed = orderMatters && !isMonoid && !IsParametric(r.Field()) && len(c.Quiver.Vertices) == 0
		// With a bound the run ends anyway, so the search for a finite basis gets little until then.
		search = choose(bounded, 1.0/64, 1.0/8)
	)
	m.endless = !bounded && q.Structures != NoStructure && r.Local() && !homogeneous && sparesALoop(r, m.relations)
	return []entry{
		completion,
		{
			name: "map onto one letter", work: m.mapOntoOneLetter, share: 1, last: second,
			applies: q.Finiteness && !m.infinite,
		},
		{
			name: "coset enumeration", work: m.enumerateMonoid, share: 1, last: second, beside: true,
			applies: isMonoid && !m.trial && m.whole == nil,
		},
		{
			name: "coset enumeration of the module", work: m.enumerateModule, share: 1, last: second, beside: true,
			applies: q.Module && permutes,
		},
		{
			name: "vector enumeration", work: m.enumerateVectors, after: headStart,
			share: choose(homogeneous, search, 1), last: int64(choose(homogeneous, 0, second/4)),
			applies: vectors,
		},
		{
			// It pushes every relation from every word, where the completion needs only the overlaps. That pays if those swell.
			name: "vector enumeration of the algebra", work: m.enumerateAlgebra, share: 1.0 / 32, after: 64 * headStart,
			applies: linear && !HasModule(r) && !homogeneous && !isMonoid,
		},
		{
			name: "monoid, and then the modulus", work: m.completeMonoidFirst, share: 16, after: headStart, last: second,
			applies: twoSided && !m.trial && m.whole == nil && m.isMonoidModulo(),
		},
		{
			name: "minimal roots", work: m.findCoxeter, share: 64, after: headStart, last: 10 * second,
			applies: structures && structure.Shortlex(r),
		},
		{
			name: "PBW basis", work: m.completeOverPBW, share: 32, after: headStart, advance: 2 * second, last: second,
			applies: commuting != nil && !commuting.Brackets(),
		},
		{
			// Products are costly here, and where the free basis is finite the tables are the faster way.
			name: "PBW basis with brackets", work: m.completeOverPBW, share: 2, after: headStart, advance: second / 8, last: second / 2,
			applies: commuting != nil && commuting.Brackets(),
		},
		{
			name: "PBW basis from derived rules", work: m.completeOverPBW, share: 1.0 / 8, after: headStart, last: second / 2,
			applies: structures && commuting == nil && len(c.Quiver.Vertices) == 0 && r.Order() < free.Wreath,
		},
		{
			// It limits each of its attempts by the work of the completion.
			name: "automatic structure", work: m.findAutomatic, share: 256, after: headStart, last: 30 * second,
			applies: structures && isMonoid && structure.Shortlex(r),
		},
		{
			name: "completion past the bound", work: m.completePastBound, share: 1, after: unlimited, last: second,
			applies: bounded && !m.trial && !homogeneous && (q.PastBound || structures && isMonoid),
		},
		{
			name: "subgroups of low index", work: m.searchQuotients, share: 1.0 / 8, last: second / 5,
			applies: isMonoid && (q.Finiteness && !m.infinite || q.Element != nil),
		},
		{
			name: "order by degree", work: m.completeByDegree, last: second, essential: q.Growth && !homogeneous,
			share:   choose(q.Growth && !homogeneous && q.Freedom < OfDegrees, 4, search),
			applies: hasBlocks && q.Freedom >= OfOrder,
		},
		{
			// A better order would begin an enumeration of vectors anew, so that has some time first.
			name: "survey of orders", work: m.surveyOrders, share: 16, after: int64(choose(vectors && !homogeneous, second/2, 0)), last: 10 * second,
			applies: surveyed,
		},
		{
			name: "better order", work: m.completeInBetterOrder, share: 16, essential: true,
			applies: surveyed && q.Freedom > OfLetters,
		},
		{
			name: "other orders", work: m.tryOrders, share: search, after: 4 * headStart, last: second / 16,
			applies: orderMatters,
		},
		{
			name: "new letter", work: m.tryNewLetters, share: search / 2, after: 4 * headStart, last: second / 32,
			applies: orderMatters && q.Freedom >= OfGenerators && twoSided && len(c.Quiver.Vertices) == 0,
		},
	}
}

// commutation returns the PBW algebra whose rules are among the relations, or nil if there is none or none is wanted.
func (m *methods) commutation(wanted bool) *pbw.Algebra {
	if !wanted {
		return nil
	}
	return pbw.Recognise(m.ring, m.ring.Field(), slices.Clip(m.relations), nil, nil)
}

// IsParametric reports whether a field has parameters that are not algebraic.
func IsParametric(k coef.Field) bool {
	_, parametric := k.(field.Parametric[coef.Value])
	return parametric
}

func choose(condition bool, ifSo, ifNot float64) float64 {
	if condition {
		return ifSo
	}
	return ifNot
}
