package words

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// A monoid is the universal grading of some homogeneous polynomials: the letters generate it, and the words of each polynomial are equal in it.
// Every grading by a group, abelian or not, is a quotient of it. The Fomin-Kirillov algebras show the gain: their only abelian
// grading is the degree, but this one knows the permutation of each word.
//
// All words of a multiple u·f·v are one element of the monoid, which is called their block. So reduction never leaves a block,
// rows of different blocks share no word, and the elements that they give are homogeneous again.
//
// The monoid is tabulated a degree at a time. A block of the next degree is a class of pairs (block, letter), and two pairs
// are joined if they are b·u and b·v for a rule u = v. That is exact, and needs no search.
type monoid struct {
	ring  *coef.Ring
	sizes []int       // by degree, the number of blocks
	times [][][]block // by degree, letter and block; nil if the product is of a degree that is yet to come
	rules []rule
}

// A block is numbered among those of its degree. Block 0 of degree 0 is the empty word.
type block = uint32

type rule struct {
	u, v   free.Word
	degree int
}

func newMonoid(r *coef.Ring) *monoid {
	return &monoid{ring: r, sizes: []int{1}, times: [][][]block{make([][]block, r.Letters())}}
}

// reach tabulates up to a degree, so that those of the polynomials that lay above the table are homogeneous. It reports
// whether that was within so many look-ups, and else a later call carries on. The pool must not stop.
func (m *monoid) reach(pool *par.Pool, degree int, fs []coef.Poly, budget int) bool {
	for len(m.sizes) <= degree {
		if budget -= m.nextCost(); budget < 0 {
			return false
		}
		m.extend(pool, fs)
	}
	return true
}

// nextCost returns the look-ups that the next degree takes.
func (m *monoid) nextCost() (cost int) {
	const pairCost = 8
	for x := range free.Letter(m.ring.Letters()) {
		cost += pairCost * m.before(m.ring.Weight(x))
	}
	for _, r := range m.rules {
		cost += (r.u.Len() + r.v.Len()) * m.before(r.degree)
	}
	return cost
}

// before returns how many blocks a factor of this degree takes to the next degree.
func (m *monoid) before(degree int) int {
	if degree > len(m.sizes) {
		return 0
	}
	return m.sizes[len(m.sizes)-degree]
}

// extend tabulates the next degree. It looks at every word of the polynomials of that degree, and adds the rules that they need.
func (m *monoid) extend(pool *par.Pool, fs []coef.Poly) {
	// At first each pair is a block by itself.
	degree, pairs := len(m.sizes), 0
	var products [][]block
	for x := range free.Letter(m.ring.Letters()) {
		if n := m.before(m.ring.Weight(x)); n > 0 {
			products = append(products, blocksFrom(pairs, n))
			m.times[degree-m.ring.Weight(x)][x], pairs = products[len(products)-1], pairs+n
		}
	}
	classes := partition(blocksFrom(0, pairs))
	pool.For(len(m.rules), 1+(1<<15)/(1+pairs), func(_, i int) { m.apply(m.rules[i], classes) })
	// Most polynomials follow from lower ones, and need no rule.
	needsRule := make([]bool, len(fs))
	pool.For(len(fs), 1+len(fs)/256, func(_, i int) {
		class := func(w free.Word) int { return int(classes.root(m.of(w))) }
		needsRule[i] = m.ring.WordDegree(coef.LeadingWord(fs[i])) == degree && !polys.Homogeneous(class, fs[i])
	})
	for i, f := range fs {
		for j := 1; needsRule[i] && j < f.Len(); j++ {
			if u, v := coef.LeadingWord(f), poly.Raw(f)[j].Monomial; classes.join(m.of(u), m.of(v)) {
				m.rules = append(m.rules, rule{u, v, degree})
			}
		}
	}
	numbers, size := classes.number()
	for _, blocks := range products {
		translate(blocks, numbers)
	}
	m.sizes, m.times = append(m.sizes, size), append(m.times, make([][]block, m.ring.Letters()))
}

// breaks reports whether the words of f lie in several blocks. Above the table it does not, since extend will see f.
func (m *monoid) breaks(f coef.Poly) bool {
	return m.ring.Degree(f) < len(m.sizes) && !polys.Homogeneous(func(w free.Word) int { return int(m.of(w)) }, f)
}

// of returns the block of a product of words.
func (m *monoid) of(factors ...free.Word) (b block) {
	degree := 0
	for _, w := range factors {
		for i := range w.Len() {
			x := w.At(i)
			b, degree = m.times[degree][x][b], degree+m.ring.Weight(x)
		}
	}
	return b
}

// apply joins b·u and b·v, for each block b that the rule u = v takes to the next degree.
func (m *monoid) apply(r rule, classes partition) {
	var products [2][stage]block
	for first, all := 0, m.before(r.degree); first < all; first += stage {
		n := min(stage, all-first)
		for side, w := range [2]free.Word{r.u, r.v} {
			blocks, degree := products[side][:n], len(m.sizes)-r.degree
			for i := range blocks {
				blocks[i] = block(first + i)
			}
			for i := range w.Len() {
				translate(blocks, m.times[degree][w.At(i)])
				degree += m.ring.Weight(w.At(i))
			}
		}
		for i := range n {
			classes.join(products[0][i], products[1][i])
		}
	}
}

func blocksFrom(first, n int) []block {
	blocks := make([]block, n)
	for i := range blocks {
		blocks[i] = block(first + i)
	}
	return blocks
}

// A partition is a union-find forest, in which a parent is below its children. Threads may join at once.
type partition []block

// root halves the path on its way. Only join changes a root, so any ancestor will do as the parent of another member.
func (p partition) root(i block) block {
	for {
		parent := atomic.LoadUint32(&p[i])
		above := atomic.LoadUint32(&p[parent])
		if above == parent {
			return parent
		}
		atomic.StoreUint32(&p[i], above)
		i = above
	}
}

// join merges the classes of i and j, and reports whether they were two.
func (p partition) join(i, j block) bool {
	for {
		if i, j = p.root(i), p.root(j); i == j || atomic.CompareAndSwapUint32(&p[max(i, j)], max(i, j), min(i, j)) {
			return i != j
		}
	}
}

// number returns the class of each member, and how many classes there are.
func (p partition) number() (classes []block, count int) {
	classes = make([]block, len(p))
	for i, parent := range p {
		if int(parent) < i {
			classes[i] = classes[parent]
		} else {
			classes[i], count = block(count), count+1
		}
	}
	return classes, count
}
