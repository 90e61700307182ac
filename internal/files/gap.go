package files

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// gap writes GBNP's own lists of words and coefficients, in which generator 1 is the smallest.
func (e *export[E]) gap() error {
	e.comments("#")
	if len(e.config.Quiver.Vertices) > 0 {
		e.qpa()
		return nil
	}
	names := slices.Clone(e.vars)
	slices.Reverse(names)
	if e.Data {
		e.printf("lpgbLetters := %s;;\n", expr.QuoteAll(names))
	} else {
		e.printf("LoadPackage(\"GBNP\");;\nGBNP.ConfigPrint(\"%s\");;\n", strings.Join(names, `", "`))
	}
	e.printf("lpgbOne := One(%s);;\n", e.fieldName("Rationals", "GF(%d)"))
	e.printf("%s := [\n%s\n];;\n", e.name(), e.list(func(f free.Poly[E]) string {
		var words, coefs []string
		for t := range f.Terms() {
			var letters []int
			for _, x := range t.Monomial.AppendLetters(nil) {
				letters = append(letters, len(names)-int(x))
			}
			words, coefs = append(words, "["+joinNumbers(letters, ",")+"]"), append(coefs, field.Format(e.Ring.Field(), t.Coef))
		}
		return "[[" + strings.Join(words, ", ") + "], [" + strings.Join(coefs, ", ") + "]*lpgbOne]"
	}, ""))
	switch {
	case e.Data:
	case e.Degree >= 0 && e.Ring.Homogeneous(e.Generators...):
		e.printf("PrintNPList(SGrobnerTrunc(lpgbIdeal, %d, [%s]));\n", e.Degree, joinNumbers(slices.Repeat([]int{1}, len(names)), ","))
	case e.Degree >= 0:
		e.printf("# GBNP truncates only homogeneous input, so the bound %d is not applied.\n", e.Degree)
		fallthrough
	default:
		e.printf("PrintNPList(SGrobner(lpgbIdeal));\n")
	}
	return nil
}

// qpa writes a path algebra for QPA, whose last arrow is the largest, and whose relations must each lie between two vertices.
func (e *export[E]) qpa() {
	q := e.config.Quiver
	vertices, arrows := list.Map(q.Vertices, func(v string) string { return "e_" + v }), make([]string, len(q.Arrows))
	for x, ends := range q.Arrows {
		at := len(arrows) - 1 - x
		arrows[at] = expr.QuoteAll([]string{vertices[ends[0]], vertices[ends[1]], e.vars[x]})
		e.vars[x] = fmt.Sprintf("lpgbArrows[%d]", at+1)
	}
	e.vars = slices.Clip(e.vars)
	for i := range vertices {
		e.vars = append(e.vars, fmt.Sprintf("lpgbVertices[%d]", i+1))
	}
	e.Generators = slices.Concat(list.Map(e.Generators, e.Ring.Parts)...)
	e.printf(`LoadPackage("QPA");;
lpgbQuiver := Quiver(%s, [%s]);;
lpgbAlgebra := PathAlgebra(%s, lpgbQuiver);;
lpgbVertices := List(VerticesOfQuiver(lpgbQuiver), path -> One(lpgbAlgebra)*path);;
lpgbArrows := List(ArrowsOfQuiver(lpgbQuiver), path -> One(lpgbAlgebra)*path);;
%s := [
%s
];;
`, expr.QuoteAll(vertices), strings.Join(arrows, ", "), e.fieldName("Rationals", "GF(%d)"), e.name(), e.list(e.spellPaths, ""))
	if !e.Data {
		e.printf("lpgbQuotient := lpgbAlgebra/lpgbIdeal;;\n")
	}
}

// spellPaths writes each coefficient as an element of the field.
func (e *export[E]) spellPaths(f free.Poly[E]) string {
	one := "One(" + e.fieldName("Rationals", "GF(%d)") + ")"
	return strings.Join(list.Map(poly.Raw(f), func(t poly.Term[free.Word, E]) string {
		return fmt.Sprintf("(%s*%s)*%s", field.Format(e.Ring.Field(), t.Coef), one, e.appendWord(nil, t.Monomial))
	}), " + ")
}
