package resolution

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A chain is a sum of cells of the bar complex, such as "xy|x", with coefficients modulo a prime.
type chain map[string]int64

// rank eliminates the chains in place.
func rank(chains []chain, p int64) int {
	pivots := map[string]chain{}
	for _, c := range chains {
		for {
			lead := ""
			for cell, value := range c {
				if value%p != 0 {
					lead = max(lead, cell)
				}
			}
			if lead == "" {
				break
			}
			if pivots[lead] == nil {
				pivots[lead] = c
				break
			}
			factor := c[lead] * new(big.Int).ModInverse(big.NewInt(pivots[lead][lead]), big.NewInt(p)).Int64() % p
			for cell, value := range pivots[lead] {
				c[cell] = (c[cell] - factor*value) % p
			}
		}
	}
	return len(pivots)
}

// normalForms returns those of all words in x and y up to a degree, by plain division.
func normalForms(r *coef.Ring, basis []coef.Poly, degree int) map[string]chain {
	words := []string{"x", "y"}
	for i := 0; len(words[i]) < degree; i++ {
		words = append(words, words[i]+"x", words[i]+"y")
	}
	_, remainders, err := reference.VerifyWords(par.Serial(), r, basis, degree, must.Get(r.ParseAll(words...)))
	forms := map[string]chain{}
	for i, f := range must.Get(remainders, err) {
		forms[words[i]] = chain{}
		for term := range f.Terms() {
			spelt := list.Map(term.Monomial.AppendLetters(nil), func(x free.Letter) byte { return "xy"[x] })
			forms[words[i]][string(spelt)] = int64(must.Get(strconv.Atoi(r.Format(r.Scale(term.Coef, r.Word())))))
		}
	}
	return forms
}

// barHomology returns the dimensions of Tor_i(K, K) in one positive degree.
func barHomology(forms map[string]chain, degree int, p int64) []int {
	boundaries := make([][]chain, degree+2)
	var extend func(cell []string, rest int)
	extend = func(cell []string, rest int) {
		for w, form := range forms {
			if len(w) <= rest && form[w] != 0 {
				extend(append(cell, w), rest-len(w))
			}
		}
		if rest > 0 {
			return
		}
		boundary := chain{}
		for i := 1; i < len(cell); i++ {
			for w, c := range forms[cell[i-1]+cell[i]] {
				boundary[strings.Join(slices.Concat(cell[:i-1], []string{w}, cell[i+1:]), "|")] += c * int64(1-2*(i%2))
			}
		}
		boundaries[len(cell)] = append(boundaries[len(cell)], boundary)
	}
	extend(nil, degree)
	ranks := list.Map(boundaries, func(chains []chain) int { return rank(chains, p) })
	return list.Map(list.UpTo(degree+1), func(i int) int { return len(boundaries[i]) - ranks[i] - ranks[i+1] })
}

func TestBettiNumbersAreTheHomologyOfTheBarComplex(t *testing.T) {
	const top = 6
	random, pool, higher := rand.New(rand.NewPCG(1, 1)), sample.Pool(t, 2), 0
	for trial := range sample.Trials(30) {
		p := []int64{2, 3, 32003}[trial%3]
		r, letters := sample.Ring(sample.Field(uint64(p)), "xy", "x", "y")
		var relations []coef.Poly
		for range 2 + random.IntN(2) {
			f, degree := coef.Poly{}, 2+random.IntN(3)
			for range 1 + random.IntN(3) {
				f = r.Add(f, r.Scale(r.Field().Int(1+random.Int64N(p-1)), r.Word(sample.Word(random, 2, degree).AppendLetters(nil)...)))
			}
			relations = append(relations, f)
		}
		relations = slices.DeleteFunc(relations, coef.Poly.IsZero)
		basis := sample.Round(pool, r, relations, top+1, reference.NewTracer(pool, r, relations, nil)).Basis
		a := Algebra{Ring: r, Compare: r.Compare, Vertices: 1, Arrows: make([]free.Arrow, 2), Weights: []int{1, 1}, Basis: basis}
		m := Module{Degrees: []int{0}, Vertices: []int{0}, Relations: list.Map(letters, func(x coef.Poly) []Term {
			return []Term{{Word: x.Lead().Monomial, Coef: x.Lead().Coef}}
		})}
		tables, forms := []Table{Resolve(pool, a, m, top, top, Schreyer), Resolve(pool, a, m, top, top, Position)}, normalForms(r, basis, top)
		for degree := 1; degree <= top; degree++ {
			for i, want := range barHomology(forms, degree, p) {
				for _, table := range tables {
					require.Equal(t, want, table.Numbers[i][degree], fmt.Sprint(list.Map(relations, r.Format), p, i, degree))
				}
				if i > 2 {
					higher += want
				}
			}
		}
	}
	require.Positive(t, higher)
}
