package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// gap writes GBNP's own lists of words and coefficients, in which generator 1 is the smallest.
func (e *export[E]) gap() error {
	e.comments("#")
	if len(e.config.Quiver.Vertices) > 0 {
		return e.qpa()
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
	case e.Degree >= 0 && rings.Homogeneous(e.Ring, e.Generators...):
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
func (e *export[E]) qpa() error {
	q := e.config.Quiver
	e.Generators = slices.Concat(list.Map(e.Generators, e.Ring.Parts)...)
	if !e.Data {
		if err := e.fitToQPA(); err != nil {
			return err
		}
	}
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
	e.printf(`LoadPackage("QPA");;
lpgbQuiver := Quiver(%s, [%s]);;
lpgbAlgebra := PathAlgebra(%s, lpgbQuiver);;
lpgbVertices := List(VerticesOfQuiver(lpgbQuiver), path -> One(lpgbAlgebra)*path);;
lpgbArrows := List(ArrowsOfQuiver(lpgbQuiver), path -> One(lpgbAlgebra)*path);;
%s := [
%s
];;
`, expr.QuoteAll(vertices), strings.Join(arrows, ", "), e.fieldName("Rationals", "GF(%d)"), e.name(), e.list(e.spellPaths, ""))
	switch {
	case e.Data:
		return nil
	case e.Degree < 0:
		e.printf("lpgbBasis := GBNPGroebnerBasis(lpgbIdeal, lpgbAlgebra);;\n")
	default:
		e.printf(truncatedInQPA, e.Degree)
	}
	e.printf("SetPrintFormattingStatus(\"*stdout*\", false);\nPerform(lpgbBasis, function(f) Print(f, \"\\n\"); end);\n")
	return nil
}

// truncatedInQPA calls GBNP, as QPA does, but with a bound. GBNP lists all normal words on its way, so it is told which words are no paths.
// It may leave tails unreduced, so the script reduces them.
const truncatedInQPA = `lpgbPlaces := [1 .. Length(lpgbArrows)];;
lpgbOne := One(LeftActingDomain(lpgbAlgebra));;
lpgbLists := List(List(lpgbIdeal, CoefficientsAndMagmaElements), f -> [
  List(f{[1, 3 .. Length(f) - 1]}, path -> List(WalkOfPath(path), a -> Position(ArrowsOfQuiver(lpgbQuiver), a))), f{[2, 4 .. Length(f)]}]);;
Append(lpgbLists, List(Filtered(Tuples(lpgbPlaces, 2), w -> IsZero(Product(lpgbArrows{w}))), w -> [[w], [lpgbOne]]));
lpgbLists := SGrobnerTrunc(List(lpgbLists, CleanNP), %d, List(lpgbPlaces, i -> 1));;
lpgbLists := List(lpgbLists, f -> AddNP(LTermNP(f), StrongNormalFormNP(AddNP(f, LTermNP(f), lpgbOne, -lpgbOne), lpgbLists), lpgbOne, lpgbOne));;
lpgbBasis := Filtered(List(lpgbLists, f -> Sum(ListN(f[1], f[2], {w, c} -> c*Product(lpgbArrows{w})))), f -> not IsZero(f));;
`

// fitToQPA refuses the relations for which QPA would find no basis, or would pass the bound. It leaves out those above the bound.
func (e *export[E]) fitToQPA() error {
	const advice = "; gb --basis-only writes lpgb's own basis as data"
	for _, f := range e.Generators {
		for t := range f.Terms() {
			if int(t.Monomial.At(0)) >= len(e.config.Quiver.Arrows) {
				return errors.New("a relation with a vertex as a term cannot be written for qpa, which takes only relations in the arrows" + advice)
			}
		}
	}
	if e.Degree < 0 {
		return nil
	} else if !rings.Homogeneous(e.Ring, e.Generators...) {
		return errors.New("a bound on inhomogeneous relations cannot be written for qpa, which would not heed it; give --degree none" + advice)
	}
	count := len(e.Generators)
	e.Generators = slices.DeleteFunc(e.Generators, func(f free.Poly[E]) bool { return e.Ring.Degree(f) > e.Degree })
	if count > len(e.Generators) {
		e.printf("# relations above the bound, which are left out: %d\n", count-len(e.Generators))
	}
	return nil
}

// spellPaths writes each coefficient as an element of the field.
func (e *export[E]) spellPaths(f free.Poly[E]) string {
	one := "One(" + e.fieldName("Rationals", "GF(%d)") + ")"
	return strings.Join(list.Map(poly.Raw(f), func(t poly.Term[free.Word, E]) string {
		return fmt.Sprintf("(%s*%s)*%s", field.Format(e.Ring.Field(), t.Coef), one, e.appendWord(nil, t.Monomial))
	}), " + ")
}
