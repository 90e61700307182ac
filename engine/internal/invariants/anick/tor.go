package anick

import (
	"fmt"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/linear/lattice"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// An Augmented algebra acts on k, which has one copy of the coefficients at each vertex. It may have a right module M.
//
// The generators of M are arrows from a further vertex, and act as 0. The resolution of the simple module at that vertex is that of M, after one more term.
type Augmented struct {
	K coef.Field
	// Arrows and Values have an entry for each letter.
	Arrows []free.Arrow
	Values []coef.Value
	// Vertices are those of k, or with a module only that of its generators.
	Vertices []int
	Compare  func(u, v free.Word) int
	// Basis is complete, reduced and monic. A completed algebra has the Table of all its words instead.
	Basis []coef.Poly
	Table *regular.Table
	// Integral says that K is Z.
	Integral, Module bool
	Tell             func(what string)
}

// In returns the image over another field.
func (a Augmented) In(k coef.Field, image func(coef.Value) coef.Value) Augmented {
	a.K, a.Values, a.Basis = k, list.Map(a.Values, image), coef.Map(a.Basis, image)
	if a.Table != nil {
		a.Table = a.Table.In(k, func(vs []linear.Vector) []linear.Vector { return linear.Map(vs, image) })
	}
	return a
}

func (a Augmented) words(pool *par.Pool) *words {
	if a.Table != nil {
		return wordsOfTable(pool, a.Table)
	}
	return wordsOfBasis(pool, a.K, a.Arrows, a.Basis)
}

// shift is the number of words in a chain of degree 0.
func (a Augmented) shift() int {
	if a.Module {
		return 1
	}
	return 0
}

// MostChains bounds those of one length for [Augmented.Tor].
const MostChains = 1 << 21

// Reach returns the highest degree, up to a length, whose homology is within MostChains. It may be negative.
func (a Augmented) Reach(pool *par.Pool, length int) int {
	return a.words(pool).reach(a.Vertices, length+a.shift(), MostChains) - a.shift()
}

// Homology is Tor in each degree from 0.
type Homology struct {
	Ranks []int
	// Torsion is nil over a field.
	Torsion [][]lattice.Cyclic
	// Pivots is the sum of the ranks of the differentials.
	Pivots int
}

// Tor returns Tor(k, k) or Tor(M, k) in the degrees up to a length, or in those that are done when the pool stops.
func (a Augmented) Tor(pool *par.Pool, length int) (h Homology) {
	r := &resolution{words: a.words(pool), compare: a.Compare, values: a.Values, levels: []int{0}, unit: linear.Vector{{Value: a.K.Int(1)}}}
	chains, sum := r.begin(a.Vertices), linear.NewSum(a.K)
	var values []coef.Value // of the words
	var before differential
	for degree := -a.shift(); degree <= length; degree++ {
		longer := r.extend(chains)
		a.Tell(fmt.Sprintf("homology, degree %d, %d chains", max(degree, 0), len(longer)))
		rows := make([]linear.Vector, len(longer))
		for i := 0; i < len(longer) && !pool.Stopped(); i++ {
			r.differentiate(longer[i], sum)
			values = r.evaluate(values)
			for _, t := range longer[i].boundary {
				if before.cancelled == nil || !before.cancelled[t.chain.index] {
					rows[i] = append(rows[i], linear.Entry{Index: t.chain.index, Value: a.K.Mul(t.coef, values[t.right])})
				}
			}
			if rows[i] = r.collect(rows[i]); degree == length {
				longer[i].boundary = nil
			}
		}
		for _, c := range chains {
			c.boundary = nil
		}
		d := eliminate(pool, a.K, a.Integral, rows, len(chains))
		if pool.Stopped() {
			break
		}
		if h.Pivots += d.rank; degree >= 0 {
			if h.Ranks = append(h.Ranks, len(chains)-before.rank-d.rank); a.Integral {
				h.Torsion = append(h.Torsion, d.torsion)
			}
		}
		chains, before = longer, d
	}
	return h
}

// evaluate appends the values on k of the words that have none yet.
func (r *resolution) evaluate(values []coef.Value) []coef.Value {
	for _, w := range r.all[len(values):] {
		value := r.k.Int(1)
		for i := 0; i < w.text.Len() && !r.k.IsZero(value); i++ {
			value = r.k.Mul(value, r.values[w.text.At(i)])
		}
		values = append(values, value)
	}
	return values
}
