package pbw

import (
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
)

// This file reads off the leading monomials what the free algebra needs: the normal words, their number, and the leading words.

func (b *Basis) leads() []mono.Monomial {
	return list.Map(b.elements, func(f polynomial) mono.Monomial { return f[0].Monomial })
}

// Acceptor returns an automaton of all normal words. A state is how many variables have been passed, the exponent so far, and the
// leading monomials that may still divide.
func (b *Basis) Acceptor(pool *par.Pool, _ int) *dfa.DFA {
	leads, order := b.leads(), list.Map(list.UpTo(len(b.letters)), func(v int) uint64 { return uint64(v) })
	if !b.mirrored {
		slices.Reverse(order)
	}
	// A leading monomial divides once its last variable has been matched.
	last := list.Map(leads, func(m mono.Monomial) int {
		return slices.Max(append(list.Map(mono.Powers(m), func(x mono.Power) int { return slices.Index(order, x.Var) }), -1))
	})
	if slices.Contains(last, -1) {
		return new(dfa.DFA)
	}
	start := append([]uint32{0, 0}, list.Map(list.UpTo(len(leads)), func(i int) uint32 { return uint32(i) })...)
	a, _ := dfa.Sets(pool, start, func(builder *dfa.Builder, state []uint32) uint32 {
		place, e, alive := int(state[0]), int64(state[1]), slices.Clone(state[2:])
		begun, atGenerator := e > 0, order[place] < b.generators
		var edges [][]uint32
		for p := place; p < len(order); p, e = p+1, 0 {
			v, most, divided := order[p], int64(1), false
			for _, i := range alive {
				most, divided = max(most, mono.Exponent(leads[i], v)), divided || last[i] == p && mono.Exponent(leads[i], v) <= e+1
			}
			// A word of a module has just one generator, which is at one end.
			allowed := v >= b.generators && (begun || !atGenerator) || v < b.generators && (!begun || !atGenerator && !b.mirrored)
			if builder.Charge(len(alive)); allowed && !divided {
				edges = append(edges, append([]uint32{uint32(b.letters[v]), uint32(p), uint32(min(e+1, most))}, alive...))
			}
			alive = slices.DeleteFunc(alive, func(i uint32) bool { return mono.Exponent(leads[i], v) > e })
		}
		slices.SortFunc(edges, slices.Compare)
		for _, edge := range edges {
			builder.ToSet(edge[0], edge[1:])
		}
		return dfa.Mark(b.generators == 0 || begun && (atGenerator || b.mirrored))
	})
	return a
}

// Leads returns nil, since LeadingWords serves better.
func (*Basis) Leads(*par.Pool) *dfa.DFA { return nil }

// divides reports whether a leading monomial divides m.
func (b *Basis) divides(m mono.Monomial, s *orbit.Search) (found bool) {
	b.index.Divisors(m, s, func(int32, []mono.Power) bool { found = true; return false })
	return found
}

// inner returns what tells whether a multiple of a leading monomial is a leading word, and the variables that it may be multiplied by:
// those between its first and its last.
func (b *Basis) inner(lead mono.Monomial, s *orbit.Search) (leading func(mono.Monomial) bool, between []uint64) {
	x := mono.Powers(lead)
	if len(x) == 0 {
		return func(mono.Monomial) bool { return true }, nil
	}
	first, last := x[0].Var, x[len(x)-1].Var
	for v := max(last+1, b.generators); v < first; v++ {
		between = append(between, v)
	}
	return func(m mono.Monomial) bool {
		return !b.divides(mono.Quo(m, power(first, 1)), s) && !b.divides(mono.Quo(m, power(last, 1)), s)
	}, between
}

// Infinite reports whether the leading words in the free algebra are infinitely many, by the criterion of Eisenbud, Peeva and Sturmfels.
func (b *Basis) Infinite(pool *par.Pool) bool {
	var s orbit.Search
	return slices.ContainsFunc(b.leads(), func(lead mono.Monomial) bool {
		leading, between := b.inner(lead, &s)
		return !pool.Stopped() && slices.ContainsFunc(between, func(v uint64) bool { return leading(mono.Mul(lead, power(v, mono.MaxExponent))) })
	})
}

// LeadingWords returns them, if they are finitely many.
func (b *Basis) LeadingWords(pool *par.Pool) (words []free.Word) {
	var s orbit.Search
	for _, pair := range b.pairs() {
		if !b.divides(power(pair[0], 1), &s) && !b.divides(power(pair[1], 1), &s) {
			words = append(words, b.word(pair[:]...))
		}
	}
	for _, lead := range b.leads() {
		leading, between := b.inner(lead, &s)
		var extend func(m mono.Monomial, between []uint64)
		extend = func(m mono.Monomial, between []uint64) {
			if pool.Charge(termWork); !pool.Stopped() && leading(m) {
				words = append(words, b.sortedWord(m))
				for i, v := range between {
					extend(mono.Mul(m, power(v, 1)), between[i:])
				}
			}
		}
		extend(lead, between)
	}
	slices.SortFunc(words, b.ring.Compare)
	return slices.Compact(words)
}

// weighted returns the leading monomials that divide words with a generator, or with none for -1. They are without it,
// and have each exponent multiplied by its weight.
func (b *Basis) weighted(generator int) (leads []mono.Monomial) {
	for _, m := range b.leads() {
		if g := b.generator(m); g < 0 || g == generator {
			letters := keep(m, func(v uint64) bool { return v >= b.generators })
			leads = append(leads, mono.Map(letters, func(x mono.Power) mono.Power { return mono.Power{Var: x.Var, Exp: x.Exp * int64(b.weights[x.Var])} }))
		}
	}
	return leads
}

// summands yields the degree of each generator of the quotient, with what weighted returns for it.
func (b *Basis) summands(yield func(int, []mono.Monomial) bool) {
	if b.generators == 0 {
		yield(0, b.weighted(-1))
	}
	for g := range int(b.generators) {
		if !yield(b.weights[g]-1, b.weighted(g)) {
			return
		}
	}
}

// Light reports whether the Hilbert series is sure to be short enough to write out.
func (b *Basis) Light() bool {
	var lcm mono.Monomial
	for _, m := range b.leads() {
		lcm = mono.LCM(lcm, m)
	}
	return b.Size(lcm)+list.Sum(b.weights) < 1<<22
}

// Series returns the Hilbert series in lowest terms, and the order of its pole at 1. The basis must be Light.
func (b *Basis) Series(pool *par.Pool) (numerator, denominator cyclotomic.Poly, pole int) {
	for degree, leads := range b.summands {
		part := mono.Numerator(leads, pool.Stopped)
		numerator = numerator.Padded(max(len(numerator), degree+len(part)))
		numerator.Add(part, degree, 1)
	}
	if len(numerator.Trimmed()) == 0 {
		return cyclotomic.Poly{new(big.Int)}, cyclotomic.One(1), 0
	}
	binomials := cyclotomic.Binomials{}
	for _, weight := range b.weights[b.generators:] {
		binomials[weight]++
	}
	numerator, denominator = cyclotomic.Cancel(pool, numerator, binomials.Factors())
	for rest := slices.Clone(denominator); len(rest) > 1 && !pool.Stopped(); pole++ {
		if rest = rest.Times(pool, cyclotomic.Binomials{1: -1}); rest[len(rest)-1].Sign() != 0 {
			break
		}
		rest = rest[:len(rest)-1]
	}
	return numerator, denominator, pole
}

// Bounds returns for each term of the minimal resolution, up to a length, a bound on the degrees of its generators, or -1 if it has none. That
// is of the module or else of the ground field. The relations must be homogeneous.
//
// Betti numbers only grow on passing to the leading monomials. Over the algebra of the rules alone, Schreyer's frame bounds those. Serre's
// inequality then bounds them over its quotient A: each term of the resolution of A may be used any number of times, one step later.
func (b *Basis) Bounds(pool *par.Pool, length int) []int {
	none := func() []int { return slices.Repeat([]int{-1}, length+1) }
	bounds, algebra := none(), none()
	frame(pool, b.weighted(-1), 0, algebra)
	if b.generators == 0 {
		weights := slices.Sorted(slices.Values(b.weights))
		for i := 0; i <= min(length, len(weights)); i++ {
			bounds[i] = list.Sum(weights[len(weights)-i:])
		}
	} else {
		for degree, leads := range b.summands {
			frame(pool, leads, degree, bounds)
		}
	}
	for i := range bounds {
		for j := 1; j < i; j++ {
			if algebra[j] >= 0 && bounds[i-j-1] >= 0 {
				bounds[i] = max(bounds[i], algebra[j]+bounds[i-j-1])
			}
		}
	}
	return bounds
}

// frame raises the bounds to the degrees of the iterated mapping cone of a monomial ideal, whose quotient is generated in this degree.
func frame(pool *par.Pool, generators []mono.Monomial, degree int, bounds []int) {
	if bounds[0] = max(bounds[0], degree); len(bounds) == 1 {
		return
	}
	minimal := mono.Minimal(generators, pool.Stopped)
	// In this order the first variable is gone from all the quotients below, so the length is at most the number of variables.
	slices.SortFunc(minimal, mono.Lex.Compare)
	for i, m := range minimal {
		if pool.Charge(termWork * i); !pool.Stopped() {
			frame(pool, mono.Colon(minimal[:i], m), degree+m.Degree(), bounds[1:])
		}
	}
}
