package loop

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/words"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/internal/rings"
)

// A Method is a way to do a round, or all that is left of a completion. All give the same basis.
type Method string

// These methods do one round.
const (
	// Rewriting is a union-find on the normal forms of words.
	Rewriting Method = "rewriting"
	// Small is fresh tables in exact arithmetic, which give up after a few milliseconds.
	Small  Method = "small"
	Tables        = Method(round.Tables)
	Matrix        = Method(round.Matrix)
	// MatrixFirst and TablesFirst begin with one of the two, and now and then let the other try.
	MatrixFirst Method = "matrix first"
	TablesFirst Method = "tables first"
)

// These methods take over the completion.
const (
	// Zech starts again, with tables for the arithmetic of a small finite field.
	Zech Method = "zech"
	// Images computes over prime fields, and recovers the basis from there.
	Images      Method = "images"
	KnuthBendix Method = "knuth-bendix"
)

// choose is the whole choice of method. It takes the first case that applies to the next round. Apart from which of
// Tables and Matrix wins a try, it depends on the problem alone, and so does the certainty of the result.
func (c *completion) choose(b *round.Batch) Method {
	k, first := c.ring.Field(), c.agenda.Pass == 0
	overQ := k == coef.Rationals{}
	switch {
	case first && coef.HasZech(k):
		return Zech
	case first && c.Only != Tables && c.Only != Images && c.presentsMonoid():
		return KnuthBendix
	case rewrite.Binomial(b.Basis) && rewrite.Binomial(b.Relations):
		return Rewriting
	case c.Chance != nil && !c.large && c.Only == "":
		return Small
	case c.Chance != nil && !c.noImages && images.Descends(k) && (!overQ || !b.Graded && b.Swell == nil):
		// Over Q a round is better lifted by itself, which Tables and Matrix do, unless its coefficients are far longer than the final ones.
		return Images
	case overQ && c.Chance == nil || !words.Suits(c.ring, b) || overQ && !b.Graded && b.Swell == nil:
		return Tables
	case c.Only == Images:
		return Tables
	case c.Only != "":
		return c.Only
	case !b.Graded && !mostHave(b, denseTerms):
		// The tables have kept the lower degrees, which a matrix would reach all over again.
		return Tables
	// The matrix pays for each pass over all that any row reaches, and the tables pay for the length of each normal form.
	case b.Rows() <= fewRows || mostHave(b, denseTerms) || mostHave(b, moderateTerms) && b.Rows() <= fewRows*c.matrix().Components(c.Pool, b):
		return MatrixFirst
	case c.matrix().Refinement(c.Pool, b) >= manyBlocks:
		// Each matrix is then dropped before it outgrows the cache, while the tables would hold the words of all blocks.
		return MatrixFirst
	}
	return TablesFirst
}

// presentsMonoid reports whether all that was given are differences of words, and not all homogeneous.
func (c *completion) presentsMonoid() bool {
	all := slices.Concat(c.Known, c.relations)
	return monoid.Presents(c.ring, all) && !rings.Homogeneous(c.ring, all...)
}

// The matrix usually wins on few rows, on dense elements, and on moderate ones in small components.
const fewRows, moderateTerms, denseTerms = 350, 8, 32

// manyBlocks is the refinement by the universal grading from which on the matrix wins on sparse elements too.
const manyBlocks = 100

// mostHave reports whether most elements and relations have at least so many terms.
func mostHave(b *round.Batch, terms int) bool {
	count := 0
	for _, fs := range [][]coef.Poly{b.Basis, b.Relations} {
		for _, f := range fs {
			count += min(f.Len()/terms, 1)
		}
	}
	return 2*count > len(b.Basis)+len(b.Relations)
}
