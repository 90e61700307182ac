package coxeter

import (
	"encoding/binary"
	"slices"

	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// poincare returns the growth series of a finite group with these degrees, or its reciprocal for the sign -1.
func poincare(degrees []int, sign int) cyclotomic.Binomials {
	b := cyclotomic.Binomials{1: -sign * len(degrees)}
	for _, d := range degrees {
		b[d] += sign
	}
	return b
}

// A summand stands for the finite subdiagrams in which the first node has a certain component. That has these degrees, and the other
// components lie in the diagram rest. Without degrees it stands for those that lack the first node.
type summand struct {
	degrees []int
	rest    int
}

// subdiagrams lists some diagrams, each with the ways to split its finite subdiagrams. The first is empty, and each refers only to earlier ones.
type subdiagrams struct {
	Matrix
	pool   *par.Pool
	sums   [][]summand
	number map[string]int
}

func (d *subdiagrams) of(nodes []int) int {
	// Diagrams that differ only in the names of their nodes share a sum.
	var labels []byte
	for i, s := range nodes {
		for _, t := range nodes[:i+1] {
			labels = binary.AppendUvarint(labels, uint64(d.Matrix[s][t]))
		}
	}
	key := string(labels)
	if n, known := d.number[key]; known || d.pool.Stopped() {
		return n
	}
	sum := []summand{{nil, d.of(nodes[1:])}}
	// Each node of the border is either taken into the component, or left out for good.
	var grow func(component, border, rest []int)
	grow = func(component, border, rest []int) {
		degrees := d.degrees(component)
		if degrees == nil || d.pool.Stopped() {
			return
		}
		next := d.neighbours(component[len(component)-1], rest)
		border, rest = slices.Concat(border, next), slices.DeleteFunc(slices.Clone(rest), func(t int) bool { return slices.Contains(next, t) })
		sum = append(sum, summand{degrees, d.of(rest)})
		for i, t := range border {
			grow(append(slices.Clip(component), t), border[i+1:], rest)
		}
	}
	grow(nodes[:1], nil, nodes[1:])
	d.number[key], d.sums = len(d.sums), append(d.sums, sum)
	return len(d.sums) - 1
}

// Series returns the growth series in lowest terms. By Steinberg's formula its reciprocal is the sum of ±t^N/W(t) over the finite
// subdiagrams, where W is the growth series and N its degree. The result means nothing once the pool has stopped.
func (m Matrix) Series(pool *par.Pool) (numerator, denominator cyclotomic.Poly) {
	if degrees, finite := m.Degrees(); finite {
		return poincare(degrees, 1).Poly(pool), cyclotomic.One(1)
	}
	d := &subdiagrams{m, pool, [][]summand{nil}, map[string]int{"": 0}}
	whole := d.of(slices.Concat(m.components(list.UpTo(len(m)))...))
	// The least common multiple of all W is a denominator, and its degree bounds that of the numerator.
	multiples := []cyclotomic.Factors{{}}
	for _, sum := range d.sums[1:] {
		multiple := cyclotomic.Factors{}
		for _, s := range sum {
			product := poincare(s.degrees, 1).Factors()
			for n, e := range multiples[s.rest] {
				product[n] += e
			}
			for n, e := range product {
				multiple[n] = max(multiple[n], e)
			}
		}
		if multiples = append(multiples, multiple); pool.Stopped() {
			return nil, nil
		}
	}
	totals := []cyclotomic.Poly{multiples[whole].Binomials().Poly(pool)}
	for _, sum := range d.sums[1:] {
		total := cyclotomic.Poly{}.Padded(len(totals[0]))
		for i := 0; i < len(sum) && !pool.Stopped(); i++ {
			w := poincare(sum[i].degrees, -1)
			total.Add(slices.Clone(totals[sum[i].rest]).Times(pool, w), -w.Degree(), 1-2*(len(sum[i].degrees)%2))
		}
		if totals = append(totals, total); pool.Stopped() {
			return nil, nil
		}
	}
	denominator, numerator = cyclotomic.Cancel(pool, totals[whole], multiples[whole])
	return numerator, denominator
}
