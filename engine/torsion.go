package engine

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/integers"
	"github.com/lpgb/lpgb/engine/internal/linear/lattice"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// This file has what the questions do over Z. The words to which no monic element applies span the quotient. Those to which no element
// applies count its rank. Each of the others leads one relation between them, and the Smith form of those relations is the torsion.

// Torsion lists the invariant factors of a finite abelian group: so many cyclic groups of each order. The orders ascend, and each divides the next.
type Torsion []struct{ Order, Number *big.Int }

func torsionOf(groups []lattice.Cyclic) (t Torsion) {
	for _, g := range groups {
		t = append(t, g)
	}
	return t
}

// needsField refuses a question over Z.
func needsField(q *wordQuestion, name string) error {
	if q.known.Integral() {
		return invalid("%s is not offered over Z; give a field, such as --field Q or --field 2", name)
	}
	return nil
}

// mayHaveTorsion is false over a field, and for a monoid or a set on which one acts. Their normal words are a basis over any ring.
func mayHaveTorsion(r *wordResult) bool { return r.Integral() && !monoid.Presents(r.Free, r.All()) }

// findGrowthOverIntegers gives the growth over Q if the rank is infinite, since the basis is far more often finite there.
func findGrowthOverIntegers(g *Growth, q *wordQuestion) error {
	rational := &wordQuestion{ctx: q.ctx, settings: q.settings, known: solve.Begin(solve.Rational(q.known.Ideal))}
	if !hasFiniteRank(q.ctx, q.known) {
		if err := findGrowth(g, rational, false); err != nil || g.Finite == No {
			q.known, q.conditions = q.known.After(rational.known), rational.conditions
			if g.Finite == No {
				g.FinitelyGenerated = No
			}
			return err
		}
	}
	var last *wordResult
	waited := map[*solve.Ideal[free.Word]]*patience{}
	err := q.solve(solve.Question[free.Word]{Freedom: solve.OfDegrees, Judge: func(r *wordResult) solve.Verdict {
		if exact(q.ctx, r) {
			last = r
			return solve.Settled
		} else if spentOn(waited, r) && !q.bounded() {
			return solve.Enough
		}
		return solve.Open
	}})
	if err != nil {
		return err
	} else if last == nil {
		q.restsOn(rational.conditions)
		return q.limit(q.known)
	}
	ctx, cancel := solve.Grace(q.ctx)
	defer cancel()
	q.restsOn(last.Conditions)
	return readGroup(ctx, g, last)
}

func hasFiniteRank(ctx context.Context, r *wordResult) bool {
	if !r.Complete {
		return false
	}
	independent, err := solve.Avoiding(ctx, r, r.Basis)
	if err != nil {
		return false
	}
	_, finite := independent.TopDegree()
	return finite
}

// readGroup takes the rank and the torsion from a strong basis. The group is finitely generated just if finitely many words span it,
// since each word that occurs in normal forms adds to the subgroup of the smaller ones.
func readGroup(ctx context.Context, g *Growth, r *wordResult) error {
	spanning, err := solve.QuotientOf(ctx, r)
	if err != nil {
		return err
	}
	independent, err := solve.Avoiding(ctx, r, r.Basis)
	if err != nil {
		return err
	}
	top, finite := spanning.TopDegree()
	g.Dimension, _ = independent.Dimension()
	if g.Finite, g.Polynomial, g.FinitelyGenerated = Yes, Yes, yesIf(finite); !finite {
		return nil
	}
	parts, err := torsion(ctx, spanning, top, func(int) int { return 0 })
	if err == nil {
		g.Torsion = parts[0]
	}
	return err
}

// maxTorsionWords bounds the words that are listed for a Smith form.
const maxTorsionWords = 4_000_000

// torsion returns that of some subquotients. The words of each degree up to a bound go to one part, whose index must not fall as the degree rises.
func torsion(ctx context.Context, words *solve.Quotient, degree int, part func(degree int) int) ([]Torsion, error) {
	if isMultipleOfMonic(words.Basis) {
		return countTorsion(ctx, words, degree, part)
	} else if tooMany, at := moreThan(ctx, words.Growth, degree, maxTorsionWords); tooMany {
		return nil, &LimitError{Cause: fmt.Errorf("the torsion needs the words up to degree %d, which are past the limit of %d", at, maxTorsionWords)}
	}
	graph, err := solve.Graph(ctx, words.Result, degree)
	if err != nil {
		return nil, err
	}
	pool, release := words.Machine.Pool(ctx)
	defer release()
	all := slices.Collect(graph.Words(ctx, degree))
	generators, relations := make([][]free.Word, part(degree)+1), make([][]coef.Poly, part(degree)+1)
	for _, w := range slices.Backward(all) {
		i := part(words.DegreeOf(w))
		generators[i] = append(generators[i], w)
	}
	for _, f := range words.LeastMultiples(pool, words.Basis, all) {
		if pool.Stopped() {
			return nil, pool.Err()
		}
		i := part(words.DegreeOf(coef.LeadingWord(f)))
		relations[i] = append(relations[i], f)
	}
	parts := list.Map(list.UpTo(len(generators)), func(i int) Torsion { return torsionOf(integers.Torsion(pool, generators[i], relations[i])) })
	return parts, pool.Err()
}

func isMultipleOfMonic(basis []coef.Poly) bool {
	return !slices.ContainsFunc(basis, func(f coef.Poly) bool {
		lead := f.Lead().Coef.Integer()
		return lead.BitLen() > 1 && slices.ContainsFunc(poly.Raw(f), func(t coef.Term) bool { return new(big.Int).Rem(t.Coef.Integer(), lead).Sign() != 0 })
	})
}

// countTorsion is torsion for a basis of multiples of monic polynomials. Each word then gives a cyclic summand, whose order is the
// least coefficient that applies to it. So the words need only be counted, however many they are.
func countTorsion(ctx context.Context, words *solve.Quotient, degree int, part func(degree int) int) ([]Torsion, error) {
	byCoef := slices.SortedStableFunc(slices.Values(words.Basis), func(f, g coef.Poly) int { return f.Lead().Coef.Integer().Cmp(g.Lead().Coef.Integer()) })
	groups, before := make([][]lattice.Cyclic, part(degree)+1), words.Counted(ctx, degree)
	for i := len(complete.Monic(words.Free, byCoef)); i < len(byCoef); i++ {
		order := byCoef[i].Lead().Coef.Integer()
		if i+1 < len(byCoef) && order.Cmp(byCoef[i+1].Lead().Coef.Integer()) == 0 {
			continue
		}
		rest, err := solve.Avoiding(ctx, words.Result, byCoef[:i+1])
		if err != nil {
			return nil, err
		}
		after := rest.Counted(ctx, degree)
		for d := range min(len(before), len(after)) {
			groups[part(d)] = append(groups[part(d)], lattice.Cyclic{Order: order, Number: new(big.Int).Sub(before[d], after[d])})
		}
		before = after
	}
	return list.Map(groups, func(g []lattice.Cyclic) Torsion { return torsionOf(lattice.InvariantFactors(g)) }), context.Cause(ctx)
}
