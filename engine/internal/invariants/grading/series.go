package grading

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A Term is a multiple of a monomial in the names.
type Term = field.Term[field.Rat]

// ascending orders terms by their total degree, and then puts the first name first.
func ascending(a, b Term) int {
	return cmp.Or(list.Sum(a.Exponents)-list.Sum(b.Exponents), slices.Compare(b.Exponents, a.Exponents))
}

// Terms counts the normal words up to a degree of the ring, ascending.
func (g *Grading) Terms(pool *par.Pool, graph *quotient.Graph, bound int) ([]Term, error) {
	type state struct {
		vertex int
		degree [MostNames]int32
	}
	if g.ring.Plain() != g.ring {
		bound++ // each word has one mark, which weighs one more than its degree
	}
	var q field.Q
	paths, totals := map[int]map[state]field.Rat{0: {state{}: q.Int(1)}}, map[state]field.Rat{}
	for len(paths) > 0 && graph.Len() > 0 {
		d := slices.Min(slices.Collect(maps.Keys(paths)))
		for s, count := range paths[d] {
			edges, accepting := graph.Vertex(s.vertex)
			if total := (state{degree: s.degree}); accepting {
				totals[total] = q.Add(totals[total], count)
			}
			if pool.Stopped() {
				return nil, pool.Err()
			} else if len(totals) > MostTerms {
				return nil, fmt.Errorf("the terms are past the limit of %d; give a lower --degree", MostTerms)
			}
			for _, e := range edges {
				next, higher := state{e.To, s.degree}, d+g.ring.Weight(e.Letter)
				for i, exponent := range g.degrees[e.Letter] {
					next.degree[i] += int32(exponent)
				}
				if higher > bound {
					continue
				} else if paths[higher] == nil {
					paths[higher] = map[state]field.Rat{}
				}
				paths[higher][next] = q.Add(paths[higher][next], count)
			}
		}
		delete(paths, d)
	}
	var terms []Term
	for s, count := range totals {
		terms = append(terms, Term{Exponents: list.Map(s.degree[:len(g.Names)], func(e int32) int { return int(e) }), Coef: count})
	}
	slices.SortFunc(terms, ascending)
	return terms, nil
}

type function = field.Function[field.Rat]

// Series returns the generating function of all normal words, in lowest terms.
// The factors of its denominator are binomials as far as it finds such. The grading must be Pointed.
func (g *Grading) Series(pool *par.Pool, graph *quotient.Graph) (numerator []Term, denominator [][]Term) {
	functions := fields.Until(must.Get(field.NewFunctions(field.Q{}, g.Names...)), pool.Stopped).(field.Functions[field.Rat])
	k, one := coef.FieldOf[function](functions), functions.Int(1)
	monomial := func(degree []int) function {
		part := func(sign int) function {
			return must.Get(functions.Polynomial([]Term{{Exponents: list.Map(degree, func(e int) int { return max(sign*e, 0) }), Coef: field.Q{}.Int(1)}}))
		}
		return functions.Mul(part(1), functions.Inv(part(-1)))
	}
	// The series of the paths from a vertex is 1 if it accepts, plus that of each edge times that of its end. The last column has the constants.
	order, n := sinksFirst(graph), graph.Len()
	column, letters := make([]int, n), list.Map(g.degrees, monomial)
	for i, v := range order {
		column[v] = i
	}
	system, sum, last := linear.NewEchelon(pool, k), linear.NewSum(k), linear.Vector(nil)
	for _, v := range order {
		edges, accepting := graph.Vertex(v)
		for _, e := range edges {
			sum.Add(column[e.To], k.Neg(coef.Box(letters[e.Letter])))
		}
		if sum.Add(column[v], k.Int(1)); accepting {
			sum.Add(n, k.Int(1))
		}
		last = system.Add(sum.Take())
	}
	if len(last) < 2 || pool.Stopped() {
		return nil, nil
	}
	// The least term of each factor is made 1.
	num, den := functions.Fraction(coef.Unbox[function](last[1].Value))
	terms := func(f function) []Term {
		above, below := functions.Terms(f)
		for _, t := range above {
			for name, e := range below[0].Exponents {
				t.Exponents[name] -= e
			}
		}
		slices.SortFunc(above, ascending)
		return above
	}
	least := terms(den)[0]
	unit := functions.Inv(must.Get(functions.Polynomial([]Term{least})))
	num, den = functions.Mul(num, unit), functions.Mul(den, unit)
	for rest := terms(den); len(rest) > 1 && !pool.Stopped(); rest = terms(den) {
		binomial := functions.Sub(one, monomial(rest[1].Exponents))
		den = functions.Mul(den, functions.Inv(binomial))
		if _, below := functions.Terms(den); len(below) > 1 {
			return terms(num), append(denominator, rest)
		}
		denominator = append(denominator, terms(binomial))
	}
	return terms(num), denominator
}

// sinksFirst lists the vertices as a search in depth leaves them, and so vertex 0 last.
func sinksFirst(graph *quotient.Graph) (order []int) {
	seen := make([]bool, graph.Len())
	var visit func(v int)
	visit = func(v int) {
		if v >= len(seen) || seen[v] {
			return
		}
		seen[v] = true
		edges, _ := graph.Vertex(v)
		for _, e := range edges {
			visit(e.To)
		}
		order = append(order, v)
	}
	visit(0)
	return order
}

// Format returns a sum of terms as text.
func Format(names []string, terms []Term) string {
	monomial := func(dst []byte, exponents []int) []byte { return expr.AppendMonomial(dst, names, exponents) }
	sum := list.Map(terms, func(t Term) poly.Term[[]int, field.Rat] {
		return poly.Term[[]int, field.Rat]{Monomial: t.Exponents, Coef: t.Coef}
	})
	return string(poly.AppendWith(nil, field.Q{}.Append, monomial, sum))
}

// FormatSeries returns what Series gives as text.
func FormatSeries(names []string, numerator []Term, denominator [][]Term) string {
	var factors []string
	for i, j := 0, 0; i < len(denominator); i = j {
		for j < len(denominator) && Format(names, denominator[j]) == Format(names, denominator[i]) {
			j++
		}
		factors = append(factors, string(expr.AppendPower([]byte("("+Format(names, denominator[i])+")"), j-i)))
	}
	above, below := Format(names, numerator), strings.Join(factors, "*")
	if len(factors) == 0 {
		return above
	} else if len(factors) > 1 {
		below = "(" + below + ")"
	}
	if len(numerator) > 1 {
		above = "(" + above + ")"
	}
	return above + "/" + below
}
