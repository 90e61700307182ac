package quotient

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// walks is a graph without its letters. It has as many paths of each degree from vertex 0 to an accepting vertex, and often far fewer vertices.
type walks struct {
	arcs      [][]arc // by their source, ascending in weight
	accepting []bool
	// The weights have been divided by their greatest common divisor, the unit.
	unit, heaviest int
}

type arc struct{ weight, to int32 }

// lumped merges the vertices that have equally many edges of each weight into each class. It refines the classes until they
// are stable. A graph that needs very many rounds for that is left as it is.
// It gains nothing on the acceptors of groups, but a factor of forty on graphs in which thousands of vertices look alike.
func (g *Graph) lumped(pool *par.Pool) *walks {
	const mostRounds = 256
	w := &walks{heaviest: 1}
	for _, weight := range g.weights {
		for a := weight; a > 0; {
			w.unit, a = a, w.unit%a
		}
	}
	class, first := make([]int32, g.Len()), []uint32{0}
	arcsOf := func(arcs []arc, v uint32) []arc {
		for _, e := range g.automaton.Edges(v) {
			arcs = append(arcs, arc{int32(g.weights[e.Label] / w.unit), class[e.To]})
		}
		slices.SortFunc(arcs, func(a, b arc) int { return int(cmp.Or(a.weight-b.weight, a.to-b.to)) })
		return arcs
	}
	for round, before := 0, 0; len(first) != before && !pool.Stopped(); round++ {
		before, first = len(first), nil
		next, numbers := make([]int32, g.Len()), make(map[string]int32, 2*before)
		var key []byte
		var arcs []arc
		for v := range uint32(g.Len()) {
			key, arcs = strconv.AppendBool(binary.AppendUvarint(key[:0], uint64(class[v])), g.accepts(v)), arcsOf(arcs[:0], v)
			for _, a := range arcs {
				key = binary.LittleEndian.AppendUint64(key, uint64(a.weight)<<32|uint64(a.to))
			}
			number, seen := numbers[string(key)]
			if !seen || round >= mostRounds {
				number = int32(len(first))
				numbers[string(key)], first = number, append(first, v)
			}
			next[v] = number
		}
		class = next
	}
	for _, v := range first {
		w.arcs, w.accepting = append(w.arcs, arcsOf(nil, v)), append(w.accepting, g.accepts(v))
		for _, a := range w.arcs[len(w.arcs)-1] {
			w.heaviest = max(w.heaviest, int(a.weight))
		}
	}
	return w
}

// A frontier holds the vectors of the degrees that paths have reached, and that are still to be extended.
type frontier[T any] struct {
	vectors map[int][]T
	spare   [][]T
	size    int
}

func (f *frontier[T]) at(degree int) []T {
	if f.vectors[degree] == nil && len(f.spare) == 0 {
		f.vectors[degree] = make([]T, f.size)
	} else if f.vectors[degree] == nil {
		f.vectors[degree], f.spare = f.spare[len(f.spare)-1], f.spare[:len(f.spare)-1]
	}
	return f.vectors[degree]
}

// extend moves the paths of a degree along each arc, and leaves their vector 0 for later use. Visit sees each count that is not 0.
func extend[T any](w *walks, f *frontier[T], degree int,
	isZero func(*T) bool, visit func(v int, count *T), add func(sum, count *T), reset func(*T)) {
	counts := f.vectors[degree]
	var target []T
	weight := int32(0)
	for v := range counts {
		if isZero(&counts[v]) {
			continue
		}
		visit(v, &counts[v])
		for _, a := range w.arcs[v] {
			if a.weight != weight {
				weight, target = a.weight, f.at(degree+int(a.weight))
			}
			add(&target[a.to], &counts[v])
		}
		reset(&counts[v])
	}
	if counts != nil {
		delete(f.vectors, degree)
		f.spare = append(f.spare, counts)
	}
}

// sequence returns for n degrees a random combination of the numbers of paths to the vertices, modulo a prime.
func (w *walks) sequence(pool *par.Pool, k field.Prime, n int) []field.Residue {
	random := rand.New(rand.NewPCG(k.Characteristic(), 0))
	factors := list.Map(w.accepting, func(bool) field.Residue { return field.Residue(random.Uint64N(k.Characteristic())) })
	f, terms := &frontier[field.Residue]{vectors: map[int][]field.Residue{}, size: len(w.arcs)}, make([]field.Residue, n)
	f.at(0)[0] = 1
	for d := 0; d < n && !pool.Stopped(); d++ {
		extend(w, f, d, func(c *field.Residue) bool { return *c == 0 },
			func(v int, c *field.Residue) { terms[d] = k.Add(terms[d], k.Mul(factors[v], *c)) },
			func(sum, c *field.Residue) { *sum = k.Add(*sum, *c) }, func(c *field.Residue) { *c = 0 })
	}
	return terms
}

// numerator multiplies the series of the paths to each vertex by den. If all products are polynomials of at most
// this degree, it returns their sum over the accepting vertices.
func (w *walks) numerator(pool *par.Pool, den cyclotomic.Poly, degree int) (sum cyclotomic.Poly, holds bool) {
	f := &frontier[big.Int]{vectors: map[int][]big.Int{}, size: len(w.arcs)}
	holds = true
	for d := 0; holds && (d < len(den) || len(f.vectors) > 0) && !pool.Stopped(); d++ {
		if d < len(den) && den[d].Sign() != 0 {
			f.at(d)[0].Add(&f.at(d)[0], den[d])
		}
		sum = append(sum, new(big.Int))
		extend(w, f, d, func(c *big.Int) bool { return c.Sign() == 0 }, func(v int, c *big.Int) {
			holds = holds && d <= degree
			if w.accepting[v] {
				sum[d].Add(sum[d], c)
			}
		}, func(sum, c *big.Int) { sum.Add(sum, c) }, func(c *big.Int) { c.SetInt64(0) })
	}
	return sum.Trimmed(), holds
}

// stretch puts the unit of weight back, and lowers each degree. The caller may change the result, so no two entries share a number.
func (w *walks) stretch(f cyclotomic.Poly, lower int) []*big.Int {
	stretched := cyclotomic.Poly{}.Padded(max((len(f)-1)*w.unit+1-lower, 0))
	for _, i := range f.Support() {
		stretched[i*w.unit-lower] = f[i]
	}
	return stretched.Own()
}
