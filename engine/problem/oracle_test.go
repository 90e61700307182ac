package problem_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
)

// This file is Buchberger's algorithm on strings, modulo a prime and in deglex with "a" largest. It shares nothing with lpgb.

const oraclePrime = 32003

// A wordSum maps words to their coefficients, which are not 0.
type wordSum map[string]int

func equation(u, v string) wordSum { return wordSum{u: 1}.plus(-1, v) }

// plus adds c·w in place.
func (f wordSum) plus(c int, w string) wordSum {
	if f[w] = ((f[w]+c)%oraclePrime + oraclePrime) % oraclePrime; f[w] == 0 {
		delete(f, w)
	}
	return f
}

// plusMultiple adds c·u·g·v in place.
func (f wordSum) plusMultiple(c int, u string, g wordSum, v string) wordSum {
	for w, d := range g {
		f.plus(c*d, u+w+v)
	}
	return f
}

func deglex(u, v string) int { return cmp.Or(len(u)-len(v), strings.Compare(v, u)) }

func (f wordSum) lead() (lead string) {
	for w := range f {
		if deglex(w, lead) > 0 {
			lead = w
		}
	}
	return lead
}

// String has coefficients between -p/2 and p/2, so that small ones mean the same over Q.
func (f wordSum) String() string {
	text := "0"
	for _, w := range slices.SortedFunc(maps.Keys(f), deglex) {
		factors := append([]string{fmt.Sprintf(" + (%d)", (f[w]+oraclePrime/2)%oraclePrime-oraclePrime/2)}, strings.Split(w, "")...)
		text += strings.Join(factors, "*")
	}
	return text
}

// A plainBasis is monic. It is complete if no overlap has been left out.
type plainBasis struct {
	elements map[string]wordSum // by leading word
	leads    []string
	complete bool
}

func (b *plainBasis) remainder(f wordSum) wordSum {
	f, rest := maps.Clone(f), wordSum{}
	for len(f) > 0 {
		w := f.lead()
		if i := slices.IndexFunc(b.leads, func(lead string) bool { return strings.Contains(w, lead) }); i >= 0 {
			u, v, _ := strings.Cut(w, b.leads[i])
			f.plusMultiple(-f[w], u, b.elements[b.leads[i]], v)
		} else {
			rest[w] = f[w]
			delete(f, w)
		}
	}
	return rest
}

// add inserts what is left of f, and then again the elements that this reduces.
func (b *plainBasis) add(f wordSum) {
	if f = b.remainder(f); len(f) == 0 {
		return
	}
	lead := f.lead()
	var displaced []wordSum
	b.leads = slices.DeleteFunc(b.leads, func(w string) bool {
		if strings.Contains(w, lead) {
			displaced = append(displaced, b.elements[w])
			delete(b.elements, w)
		}
		return b.elements[w] == nil
	})
	inverse := new(big.Int).ModInverse(big.NewInt(int64(f[lead])), big.NewInt(oraclePrime))
	b.leads, b.elements[lead] = append(b.leads, lead), wordSum{}.plusMultiple(int(inverse.Int64()), "", f, "")
	for _, g := range displaced {
		b.add(g)
	}
}

// buchberger resolves the overlaps by ascending length, up to a bound or until the elements are too many.
func buchberger(relations []wordSum, bound int) *plainBasis {
	const mostElements = 60
	type overlap struct {
		left, right string
		shared      int
	}
	b, done := &plainBasis{elements: map[string]wordSum{}}, map[overlap]bool{}
	for _, f := range relations {
		b.add(f)
	}
	for {
		var shortest []overlap
		length := math.MaxInt
		for _, u := range b.leads {
			for _, v := range b.leads {
				for n := 1; n < min(len(u), len(v)); n++ {
					if o := (overlap{u, v, n}); len(u)+len(v)-n <= length && strings.HasSuffix(u, v[:n]) && !done[o] {
						if len(u)+len(v)-n < length {
							shortest, length = nil, len(u)+len(v)-n
						}
						shortest = append(shortest, o)
					}
				}
			}
		}
		if b.complete = shortest == nil; length > bound || len(b.leads) > mostElements {
			return b
		}
		for _, o := range shortest {
			if f, g := b.elements[o.left], b.elements[o.right]; f != nil && g != nil {
				b.add(wordSum{}.plusMultiple(1, "", f, o.right[o.shared:]).plusMultiple(-1, o.left[:len(o.left)-o.shared], g, ""))
				done[o] = true
			}
		}
	}
}

// counts returns the numbers of normal words up to a length, without the end that they all have. A state is the longest prefix of a word that
// is also a suffix of a leading word.
func (b *plainBasis) counts(letters, end string, length int) (counts []float64) {
	steps := map[string][]string{}
	step := func(w string) []string {
		if slices.ContainsFunc(b.leads, func(lead string) bool { return strings.HasPrefix(w, lead) }) {
			return nil
		}
		for w != "" && !slices.ContainsFunc(b.leads, func(lead string) bool { return strings.HasSuffix(lead, w) }) {
			w = w[:len(w)-1]
		}
		return []string{w}
	}
	states := map[string]float64{}
	for _, w := range step(end) {
		states[w] = 1
	}
	for range length + 1 {
		next, total := map[string]float64{}, 0.0
		for w, n := range states {
			if _, known := steps[w]; !known {
				for _, x := range letters {
					steps[w] = append(steps[w], step(string(x)+w)...)
				}
			}
			for _, v := range steps[w] {
				next[v] += n
			}
			total += n
		}
		states, counts = next, append(counts, total)
	}
	return counts
}

// size returns the dimension and the Gelfand-Kirillov dimension of a complete basis. With growth n^d, twice the length gives 2^d times the words.
func (b *plainBasis) size(letters, end string) (dimension, growth string) {
	const length = 200
	var half, all float64
	for n, count := range b.counts(letters, end, 2*length) {
		if all += count; n == length {
			half = all
		}
	}
	switch d := math.Round(math.Log2(all / half)); {
	case all == half:
		return fmt.Sprintf("%.0f", all), "0"
	case d > 10:
		return "infinite", "infinite"
	default:
		return "infinite", fmt.Sprint(d)
	}
}
