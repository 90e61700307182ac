package format

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
)

// plural writes a script whose basis is that of the two-sided ideal or, if there is a module, that of the submodule over the quotient.
func (e *export[E]) plural() error {
	n, generators := len(e.vars), e.config.Module.Generators
	for i, name := range generators {
		e.Notes = append(slices.Clip(e.Notes), Text(fmt.Sprintf("gen(%d)", len(generators)-i), "stands for "+name))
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
			e.printf("lpgbC[%d,%d] = %s;", i+1, j+1, e.spell(poly.Wrap([]free.Term[E]{{Coef: terms[0].Coef}})))
			if len(terms) > 1 {
				e.printf(" lpgbD[%d,%d] = %s;", i+1, j+1, e.spell(poly.Wrap(terms[1:])))
			}
			e.printf("\n")
		}
	}
	e.printf("def lpgbRing = nc_algebra(lpgbC, lpgbD);\nsetring lpgbRing;\n")
	kind, std := "ideal", "twostd"
	if len(generators) > 0 {
		inModule := func(f free.Poly[E]) bool { return e.Ring.InModule(f.Lead().Monomial) }
		all := e.Generators
		if e.Generators = slices.DeleteFunc(slices.Clone(all), inModule); len(e.Generators) > 0 {
			e.printf("qring lpgbQuotient = twostd(ideal(\n%s));\n", e.list(e.spell, ""))
		}
		kind, std, e.Generators = "module", "std", slices.DeleteFunc(all, func(f free.Poly[E]) bool { return !inModule(f) })
	}
	list := e.list(e.spell, "0")
	if len(generators) > 0 {
		list += fmt.Sprintf(",\n0*gen(%d)", len(generators)) // it gives the rank
	}
	if e.printf("short = 0;\noption(redSB);\noption(redTail);\n%s %s =\n%s;\n", kind, e.name(), list); !e.Data {
		e.printf("%s lpgbBasis = simplify(%s(lpgbIdeal), 3);\nprint(string(lpgbBasis));\nquit;\n", kind, std)
	}
	return nil
}
