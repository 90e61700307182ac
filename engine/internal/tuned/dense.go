package tuned

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// dense solves the rounds of a graded ideal with one matrix for each multidegree.
// It keeps the packed basis from round to round.
type dense[E any] struct {
	packing
	ring     *free.Ring[E]
	residues func(field.Prime, free.Poly[E]) ([]field.Residue, bool)
	shapes   []shape
	builders []builder // by thread
	accs     accumulators

	mu     sync.Mutex
	primes map[field.Prime]*encoded
}

// encoded is the basis modulo one prime, followed by the relations of a round.
type encoded struct {
	sync.Mutex
	*lanes.Modulus
	coefs [][]uint32
	basis int // how many of coefs belong to the basis
	batch int // the degree of the round that the others belong to
	bad   bool
}

// A component is the rows of a round that share a multidegree.
type component struct {
	overlaps  []automaton.Overlap
	relations []uint32
}

// An imager solves one component modulo a prime, or returns false if the prime
// divides a denominator. Settled holds those of its elements that are already known over Q.
type imager func(k field.Prime, settled []free.Poly[field.Rat]) ([]free.Poly[field.Residue], bool)

// solve hands each component to finish, which asks for as many images as it needs.
// Without a seed, no random choice is made.
func (d *dense[E]) solve(pool *par.Pool, b *Batch[E], seed *uint64, progress func(int), finish func(imager) []free.Poly[E]) []free.Poly[E] {
	from := len(d.shapes)
	shapes := resize(d.shapes, len(b.Basis))
	pool.For(len(shapes)-from, 16, func(_, i int) { shapes[from+i] = newShape(d.packing, d.ring, b.Basis[from+i]) })
	if pool.Stopped() {
		return nil
	}
	d.shapes = slices.Clip(shapes)
	for _, f := range b.Relations {
		// All terms of a relation count as its tail.
		s := newShape(d.packing, d.ring, f)
		shapes = append(shapes, shape{keys: append([]uint64{0}, s.keys...), length: s.length})
	}
	components := split(d.ring.Letters(), b)
	found := make([][]free.Poly[E], len(components))
	d.builders = resize(d.builders, pool.Threads())
	pool.For(len(components), 1, func(thread, n int) {
		c := components[n]
		builder := &d.builders[thread]
		builder.packing, builder.shapes, builder.leads, builder.degree = d.packing, shapes, b.Leads, b.Degree
		m := builder.build(pool, c)
		if pool.Stopped() {
			return
		}
		words := sync.OnceValue(func() []free.Word { return d.unpack(m.normal, b.Degree) })
		var slots sync.Map
		found[n] = finish(func(k field.Prime, settled []free.Poly[field.Rat]) ([]free.Poly[field.Residue], bool) {
			basis := d.encode(pool, k, b)
			if basis.bad || pool.Stopped() {
				return nil, false
			}
			e := &passes{matrix: m, Modulus: basis.Modulus, k: k, coefs: basis.coefs, pool: pool, accs: &d.accs}
			for _, f := range settled {
				if !d.preload(e, f, &slots) {
					return nil, false
				}
			}
			var random *rand.Rand
			if seed != nil {
				random = rand.New(rand.NewPCG(*seed^k.Characteristic(), uint64(b.Degree)<<32|uint64(n)))
			}
			if e.solve(random); len(e.pivots) == 0 || pool.Stopped() {
				return nil, !pool.Stopped()
			}
			return spell(e, words()), !pool.Stopped()
		})
		progress(len(c.overlaps) + len(c.relations))
	})
	all := slices.Concat(found...)
	slices.SortFunc(all, func(f, g free.Poly[E]) int { return d.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return all
}

func (d *dense[E]) encode(pool *par.Pool, k field.Prime, b *Batch[E]) *encoded {
	d.mu.Lock()
	e := d.primes[k]
	if e == nil {
		e = &encoded{Modulus: lanes.NewModulus(k.Characteristic())}
		d.primes[k] = e
	}
	d.mu.Unlock()
	e.Lock()
	defer e.Unlock()
	if e.batch == b.Degree {
		return e
	}
	fresh := slices.Concat(b.Basis[e.basis:], b.Relations)
	coefs := resize(e.coefs[:e.basis], e.basis+len(fresh))
	pool.For(len(fresh), 16, func(_, i int) {
		if cs, ok := d.residues(k, fresh[i]); ok {
			if e.basis+i < len(b.Basis) {
				cs = cs[1:]
			}
			coefs[e.basis+i] = encode(e.Modulus, cs)
		}
	})
	if !pool.Stopped() {
		e.bad = slices.ContainsFunc(coefs, func(cs []uint32) bool { return cs == nil })
		e.coefs, e.basis, e.batch = coefs, len(b.Basis), b.Degree
	}
	return e
}

// preload makes a pivot of an element over Q, so that no pass is spent on finding it again.
// Slots caches its columns, by leading word.
func (d *dense[E]) preload(e *passes, f free.Poly[field.Rat], slots *sync.Map) bool {
	residues, ok := d.residues(e.k, same[free.Poly[E]](f))
	if !ok {
		return false
	}
	cached, ok := slots.Load(f.Lead().Monomial)
	if !ok {
		cols, rest := make([]uint32, f.Len()), e.normal[1:]
		for i, t := range poly.Raw(f) {
			at, _ := slices.BinarySearchFunc(rest, d.pack(t.Monomial), func(a, b uint64) int { return cmp.Compare(b, a) })
			rest = rest[at:]
			cols[i] = uint32(len(e.normal) - len(rest))
		}
		cached, _ = slots.LoadOrStore(f.Lead().Monomial, cols)
	}
	cols := cached.([]uint32)
	e.pivots = append(e.pivots, lanePivot{cols[0], cols[1:], encode(e.Modulus, residues[1:]), true})
	return true
}

func encode(m *lanes.Modulus, residues []field.Residue) []uint32 {
	out := make([]uint32, len(residues))
	for i, c := range residues {
		out[i] = m.Encode(uint32(c))
	}
	return out
}

// spell turns the pivots into polynomials, given the word of each slot.
func spell(e *passes, words []free.Word) []free.Poly[field.Residue] {
	out := make([]free.Poly[field.Residue], len(e.pivots))
	e.pool.For(len(out), 1+len(out)/64, func(_, j int) {
		v := e.pivots[j]
		if v.settled {
			v.cols = nil // only its leading word is looked at
		}
		terms := make([]free.Term[field.Residue], 1+len(v.cols))
		terms[0] = free.Term[field.Residue]{Monomial: words[v.lead], Coef: 1}
		for i, col := range v.cols {
			terms[1+i] = free.Term[field.Residue]{Monomial: words[col], Coef: field.Residue(e.Decode(v.coefs[i]))}
		}
		out[j] = poly.Wrap(terms)
	})
	return out
}

// split groups the rows by multidegree, the largest group first.
func split[E any](letters int, b *Batch[E]) []component {
	grade := newGrading(letters, slices.Concat(b.Basis, b.Relations))
	var components []component
	index := map[field.Residue]int{}
	of := func(degree field.Residue) *component {
		if _, ok := index[degree]; !ok {
			index[degree], components = len(components), append(components, component{})
		}
		return &components[index[degree]]
	}
	for i, f := range b.Relations {
		c := of(grade.of(f.Lead().Monomial))
		c.relations = append(c.relations, uint32(len(b.Basis)+i))
	}
	for _, o := range b.Overlaps {
		u, _ := b.Leads.Cofactors(o)
		c := of(grade.k.Add(grade.of(u), grade.of(b.Leads.Word(int(o.Right)))))
		c.overlaps = append(c.overlaps, o)
	}
	slices.SortStableFunc(components, func(x, y component) int { return cmp.Compare(len(y.overlaps), len(x.overlaps)) })
	return components
}
