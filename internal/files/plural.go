package files

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/rings"
)

// plural writes a script whose basis is that of the two-sided ideal or, if there is a module, that of the submodule over the quotient.
func (e *export[E]) plural() error {
	n, generators := len(e.vars), e.config.Module.Generators
	e.numberGenerators()
	for i, name := range generators {
		e.Notes = append(slices.Clip(e.Notes), Text(fmt.Sprintf("gen(%d)", e.places[i]), "stands for "+name))
	}
	e.comments("//")
	order := "dp"
	if len(e.config.Weights) > 0 {
		order = "wp(" + joinNumbers(e.config.Weights, ",") + ")"
	}
	e.singularBase(order)
	e.printf("matrix lpgbC[%[1]d][%[1]d];\nmatrix lpgbD[%[1]d][%[1]d];\n", n)
	rules := e.Commutation
	for i := range n {
		for j := i + 1; j < n && len(rules) > 0; j, rules = j+1, rules[1:] {
			terms := poly.Raw(rules[0])
			e.printf("lpgbC[%d,%d] = %s;", i+1, j+1, e.spell(poly.Wrap([]poly.Term[free.Word, E]{{Coef: terms[0].Coef}})))
			if len(terms) > 1 {
				e.printf(" lpgbD[%d,%d] = %s;", i+1, j+1, e.spell(poly.Wrap(terms[1:])))
			}
			e.printf("\n")
		}
	}
	e.printf("def lpgbRing = nc_algebra(lpgbC, lpgbD);\nsetring lpgbRing;\n")
	kind, std := "ideal", "twostd"
	if len(generators) > 0 {
		inModule := func(f free.Poly[E]) bool { return rings.InModule(e.Ring, f.Lead().Monomial) }
		all := e.Generators
		if e.Generators = slices.DeleteFunc(slices.Clone(all), inModule); len(e.Generators) > 0 {
			e.printf("qring lpgbQuotient = twostd(ideal(\n%s));\n", e.list(e.spell, ""))
		}
		kind, std, e.Generators = "module", "std", slices.DeleteFunc(all, func(f free.Poly[E]) bool { return !inModule(f) })
	}
	e.printf("short = 0;\noption(redSB);\noption(redTail);\n%s %s =\n%s;\n", kind, e.name(), e.list(e.spell, "0"))
	if len(generators) > 0 {
		e.printf("attrib(%s, \"rank\", %d);\n", e.name(), len(generators))
	}
	if !e.Data {
		e.printf("%s lpgbBasis = simplify(%s(lpgbIdeal), 3);\nprint(string(lpgbBasis));\nquit;\n", kind, std)
	}
	return nil
}

// numberGenerators gives each its place in a vector, the largest the last. Singular's dim and vdim ignore the places after
// the last that is not 0, so the generators that are in no relation take the first. That changes no element of the basis.
func (e *export[E]) numberGenerators() {
	used := make([]bool, len(e.config.Module.Generators))
	for _, f := range e.Generators {
		for t := range f.Terms() {
			if w := t.Monomial; rings.InModule(e.Ring, w) {
				used[int(w.At(w.Len()-1))-len(e.vars)] = true
			}
		}
	}
	e.places = make([]int, len(used))
	next := len(used)
	for _, wanted := range []bool{true, false} {
		for i := range used {
			if used[i] == wanted {
				e.places[i], next = next, next-1
			}
		}
	}
}
