package tuned

import (
	"os"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/lanes"
	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// cheapRound is the weight of a round up to which it is solved exactly, and so
// proved. BenchmarkCheapRound shows what that costs.
const cheapRound = 20_000

// A chooser is the Solver that picks a method for each round.
type chooser[E any] struct {
	*completion[E]
	Options[E]
	// probable is set by the first round that may use chance. That depends only on
	// the basis and the batch, so the certainty of a result does not depend on timing.
	probable bool
	method   string

	sparse       *sparse[E]
	dense        *dense[E] // nil if the ring or the field does not suit it
	lifting      *lifting  // nil unless the field is Q
	large, small *primes
}

func newChooser[E any](c *completion[E], opts Options[E]) *chooser[E] {
	s := &chooser[E]{completion: c, Options: opts, probable: c.Probable, method: "division"}
	d := &dense[E]{packing: newPacking(c.ring), ring: c.ring, primes: map[field.Prime]*encoded{}}
	type residues[F any] = func(field.Prime, free.Poly[F]) ([]field.Residue, bool)
	switch k := any(c.ring.Field()).(type) {
	case field.Q:
		s.lifting, s.large, s.small = &lifting{compare: c.ring.Compare}, newPrimes(63, opts.Seed), newPrimes(31, opts.Seed)
		d.residues = same[residues[E]](lift.Residues[free.Word])
	case field.Prime:
		if lanes.Suits(k.Characteristic()) {
			d.residues = same[residues[E]](func(_ field.Prime, f free.Poly[field.Residue]) ([]field.Residue, bool) { return coefficients(f) })
		}
	}
	if d.residues != nil && c.ring.ByLength() {
		s.dense = d
	}
	return s
}

// weight adds up the sizes of the polynomials in the rows of a batch, as far as the limit.
func weight[E any](k field.Field[E], b *Batch[E], limit int) (total int) {
	add := func(f free.Poly[E]) {
		for _, t := range poly.Raw(f) {
			size := k.Size(t.Coef)
			total += size * size * size
		}
	}
	for i := 0; i < b.rows() && total <= limit; i++ {
		if i < len(b.Relations) {
			add(b.Relations[i])
		} else {
			o := b.Overlaps[i-len(b.Relations)]
			add(b.Basis[o.Left])
			add(b.Basis[o.Right])
		}
	}
	return total
}

func (s *chooser[E]) Solve(b *Batch[E]) []free.Poly[E] {
	var done atomic.Int64
	progress := func(rows int) { s.Progress(b.Degree, min(int(done.Add(int64(rows))), b.rows()), b.rows()) }
	if binomial(b.Basis) && binomial(b.Relations) {
		s.method = "rewriting"
		return newRewriting(s.ring, s.Pool, b).solve(progress)
	}
	packs := s.dense != nil && s.graded && s.dense.fits(b.Degree) && (s.lifting == nil || !s.Exact)
	if !s.Exact && (packs || s.lifting != nil) && weight(s.ring.Field(), b, cheapRound) > cheapRound {
		s.probable = true
	}
	if packs && (s.probable || s.Exact) && os.Getenv("M") == "F" {
		s.method = "matrix"
		return s.byMatrix(s.Pool, b, progress)
	}
	s.method = "tables"
	return s.byTables(s.Pool, b, progress)
}

func (s *chooser[E]) byTables(pool *par.Pool, b *Batch[E], progress func(int)) []free.Poly[E] {
	tables := s.sparse
	if tables == nil {
		tables = newSparse(s.ring, pool.Threads())
	}
	if s.graded {
		s.sparse = tables
	}
	if s.lifting != nil && s.probable && !s.Exact {
		image := images(same[*sparse[field.Rat]](tables), pool, same[*Batch[field.Rat]](b), progress)
		return same[[]free.Poly[E]](s.lifting.solve(pool, s.large, 1, image))
	}
	found, _, _ := tables.begin(pool, b).solve(upTo(b.rows()), progress)
	return found
}

func (s *chooser[E]) byMatrix(pool *par.Pool, b *Batch[E], progress func(int)) []free.Poly[E] {
	seed := &s.Seed
	if s.Exact {
		seed = nil
	}
	return s.dense.solve(pool, b, seed, progress, func(image imager) []free.Poly[E] {
		if s.lifting != nil {
			return same[[]free.Poly[E]](s.lifting.solve(pool, s.small, pool.Threads(), image))
		}
		found, _ := image(same[field.Prime](s.ring.Field()))
		return same[[]free.Poly[E]](found)
	})
}

func (s *chooser[E]) ReduceTails(b *Batch[E], indices []int) []free.Poly[E] {
	tails := make([]free.Poly[E], len(indices))
	for j, i := range indices {
		tails[j] = poly.Wrap(poly.Raw(b.Basis[i])[1:])
	}
	tails = NormalForms(s.Pool, s.ring, b, tails)
	for j, i := range indices {
		tails[j] = s.ring.Add(poly.Wrap(poly.Raw(b.Basis[i])[:1]), tails[j])
	}
	return tails
}
