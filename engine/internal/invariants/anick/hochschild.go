package anick

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// MostColumns bounds the number of chains of one length, times the dimension.
const MostColumns = 1 << 24

// Reach returns the highest degree, up to a length, whose Hochschild homology is within MostColumns. It may be -1.
func Reach(pool *par.Pool, t *regular.Table, length int) int {
	w := wordsOfTable(pool, t)
	return w.reach(w.vertices(), length, MostColumns/max(len(t.Words), 1))
}

func twoSided(pool *par.Pool, t *regular.Table) *resolution {
	r := &resolution{words: wordsOfTable(pool, t), compare: t.Ring.Compare, table: make([][]linear.Vector, len(t.Words)), levels: make([]int, len(t.Words))}
	pool.For(len(t.Words), 1, func(_, i int) {
		word := linear.Vector{{Index: i, Value: t.K.Int(1)}}
		r.table[i] = t.All(t.Orbit(pool, word, regular.Right, t.Times[regular.Right]))
		if t.Ring.Local() {
			r.levels[i] = t.Ring.WordDegree(t.Words[i])
		}
	})
	return r
}

// Hochschild returns the dimensions of the cohomology and of the homology in the degrees up to a length, or in those that are done when the pool stops.
func Hochschild(pool *par.Pool, t *regular.Table, length int) (cohomology, homology []int) {
	r := twoSided(pool, t)
	chains := r.begin(r.vertices())
	between := map[[2]int][]int{}
	for i := range t.Words {
		ends := [2]int{t.Ends[regular.Left][i], t.Ends[regular.Right][i]}
		between[ends] = append(between[ends], i)
	}
	// A cochain sends a chain to a path beside it. For homology the path leads back.
	beside := func(c *chain) []int { return between[c.ends] }
	back := func(c *chain) []int { return between[[2]int{c.ends[1], c.ends[0]}] }
	sums := list.Map(list.UpTo(pool.Threads()), func(int) *linear.Sum { return linear.NewSum(t.K) })
	for n, coboundaries, boundaries := 0, 0, 0; n <= length && !pool.Stopped(); n++ {
		longer := r.extend(chains)
		t.Tell(fmt.Sprintf("Hochschild, degree %d, %d chains", n, len(longer)))
		pool.For(len(longer), 1, func(worker, i int) { r.differentiate(longer[i], sums[worker]) })
		up, down := r.rank(chains, longer, beside, true), r.rank(chains, longer, back, false)
		if pool.Stopped() {
			break
		}
		cochains, cycles := list.Map(chains, func(c *chain) int { return len(beside(c)) }), list.Map(chains, func(c *chain) int { return len(back(c)) })
		cohomology, homology = append(cohomology, list.Sum(cochains)-up-coboundaries), append(homology, list.Sum(cycles)-down-boundaries)
		chains, coboundaries, boundaries = longer, up, down
	}
	return cohomology, homology
}

// rank returns that of a differential. A term a ⊗ c ⊗ b sends m to a·m·b for cohomology, and to b·m·a for homology.
func (r *resolution) rank(chains, longer []*chain, paths func(*chain) []int, cohomology bool) int {
	n, rows := len(r.table), make([][]linear.Vector, len(longer)) // by longer chain and word, with a column for each shorter chain and word
	sums := list.Map(list.UpTo(r.pool.Threads()), func(int) *linear.Sum { return linear.NewSum(r.k) })
	r.pool.For(len(longer), 1, func(worker, i int) {
		sum, terms := sums[worker], slices.SortedFunc(slices.Values(longer[i].boundary), func(s, t term) int { return s.chain.index - t.chain.index })
		rows[i] = make([]linear.Vector, n)
		for from, to := 0, 0; from < len(terms) && !r.pool.Stopped(); from = to {
			c := terms[from].chain
			for to < len(terms) && terms[to].chain == c {
				to++
			}
			source := longer[i]
			if cohomology {
				source = c
			}
			for _, m := range paths(source) {
				for _, e := range r.sandwich(sum, terms[from:to], m, cohomology) {
					row, column := m, e.Index
					if cohomology {
						row, column = column, row
					}
					rows[i][row] = append(rows[i][row], linear.Entry{Index: c.index*n + column, Value: e.Value})
				}
			}
		}
	})
	if r.pool.Stopped() {
		return 0
	}
	return linear.Rank(r.pool, r.k, slices.Concat(rows...), len(chains)*n)
}

// sandwich returns the sum of the images of a word under some terms.
func (r *resolution) sandwich(sum *linear.Sum, terms []term, m int, cohomology bool) linear.Vector {
	for _, t := range terms {
		if !cohomology {
			t.left, t.right = t.right, t.left
		}
		for _, e := range r.table[t.left][m] {
			sum.AddMul(r.k.Mul(t.coef, e.Value), r.table[e.Index][t.right])
		}
	}
	sum.Charge(r.pool)
	return sum.Take()
}
