package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// Writers lists the names of the formats that can be written.
func Writers() []string {
	return []string{"native", "singular", "macaulay2", "gap", "qpa", "magma", "ms", "kbmag", "latex"}
}

// A Script is an ideal of a free algebra, to be written for another system.
type Script[E any] struct {
	Ring       *free.Ring[E]
	Generators []free.Poly[E]
	Side       free.Side
	// Degree is the bound, or -1.
	Degree int
	// Notes become comments.
	Notes format.Keys
	// Data writes the generators as the value of lpgbBasis, and no command that computes or quits.
	Data bool
	// Commutation, if not nil, makes a script for Singular one for Plural, which needs no bound and takes left modules. For each two letters x before y, in
	// that order, it has what y·x equals: a multiple of x·y, and then lower words whose letters are in order.
	Commutation []free.Poly[E]
}

// safeName matches what no target takes for a keyword or a function.
var safeName = expr.Pattern(`^[A-Za-z][0-9]*$`)

// Names returns what the variables and then the parameters are called in a script. A name that is
// not a letter with digits is replaced, so that nothing of the user's can become code.
func (s Script[E]) Names() (ours, theirs []string) {
	ours = slices.Concat(s.Ring.Config().Vars, fields.Params(s.Ring.Field()))
	theirs = slices.Clone(ours)
	next := 1
	for i, name := range ours {
		for ; !safeName().MatchString(name) && slices.Contains(ours, theirs[i]); next++ {
			theirs[i] = "v" + strconv.Itoa(next)
		}
	}
	return ours, theirs
}

// An export is a script with its names settled.
type export[E any] struct {
	Script[E]
	config       free.Config
	vars, params []string
	places       []int // of the generators of a module, in a vector of Plural
	prime        uint64
	out          strings.Builder
}

// Check returns the error that Write would give for the ring alone.
func (s Script[E]) Check(to string) error {
	c, wreath := s.Ring.Config(), s.Ring.Order() >= free.Wreath
	lacks := func(what string, has bool, others ...string) error {
		if has && !slices.Contains(others, to) {
			return fmt.Errorf("%s cannot be written for %s", what, to)
		}
		return nil
	}
	quiver, plural := len(c.Quiver.Vertices) > 0, s.Commutation != nil && to == "singular"
	if !plural && to == "singular" && len(c.Module.Generators) > 0 {
		return errors.New("a module cannot be written for singular, unless the relations say how each pair of letters commutes")
	}
	_, integers := fields.Integers(s.Ring.Field())
	return errors.Join(
		lacks("a ring over Z", integers, "singular"),
		lacks("the basis alone", s.Data, "singular", "macaulay2", "gap", "qpa", "magma"),
		lacks("an algebra without a quiver", !quiver && to == "qpa"),
		lacks("more than 127 letters", len(c.Vars) > 127 && to == "kbmag"),
		lacks("the order degrightlex", s.Ring.Order() == free.DegRightLex, "singular"),
		lacks("a wreath order", wreath, "kbmag"),
		lacks("rightwreath with several letters on a level", s.Ring.Order() == free.RightWreath && len(c.Blocks) < len(c.Vars)),
		lacks("weights", len(c.Weights) > 0, "singular", "kbmag", "ms"),
		lacks("weights with "+c.Order.String(), len(c.Weights) > 0 && s.Ring.Order() != free.DegLex && !plural),
		lacks("blocks", len(c.Blocks) > 1 && !wreath, "ms"),
		lacks("blocks with weights", len(c.Blocks) > 1 && len(c.Weights) > 0),
		lacks("parameters", len(fields.Params(s.Ring.Field())) > 0, "singular", "magma"),
		lacks("parameters over a prime above 2^29", len(fields.Params(s.Ring.Field())) > 0 && s.Ring.Field().Characteristic() > 1<<29, "magma"),
		lacks("parameters beside the root of minpoly", fields.Minpoly(s.Ring.Field()) != "" && len(fields.Params(s.Ring.Field())) > 1 && to == "singular"),
		lacks("a completed algebra", c.Local),
		lacks("a module", len(c.Module.Generators) > 0 && !plural),
		lacks("a right module, or blocks of generators,", plural && (c.Module.Side == free.Right || len(c.Module.Blocks) > 1)),
		lacks("a quiver", quiver, "gap", "qpa"),
		lacks("a left ideal", s.Side == free.Left),
		lacks("a right ideal", s.Side == free.Right, "singular"),
		lacks("a prime above 2^31", s.Ring.Field().Characteristic() >= 1<<31, "gap", "qpa", "magma", "macaulay2", "kbmag"),
	)
}

// Write writes the script for singular, macaulay2, gap, qpa, magma, ms or kbmag. It refuses a ring that the
// target does not have. Each script but the last two computes the basis and prints it.
func (s Script[E]) Write(w io.Writer, to string) error {
	ours, theirs := s.Names()
	e := &export[E]{Script: s, config: s.Ring.Config(), prime: s.Ring.Field().Characteristic()}
	e.vars, e.params = theirs[:s.Ring.Letters()], theirs[s.Ring.Letters():]
	if !s.Data {
		e.Generators = slices.Concat(rings.Implied(s.Ring), s.Generators)
	}
	e.Generators = slices.DeleteFunc(slices.Clone(e.Generators), free.Poly[E].IsZero)
	if e.config.NonUnital {
		e.Notes = append(slices.Clip(e.Notes), Text("unital", "no"))
	}
	for i, name := range ours {
		if theirs[i] != name {
			e.Notes = append(slices.Clip(e.Notes), Text(theirs[i], "stands for "+name))
		}
	}
	write := map[string]func() error{
		"singular": e.singular, "macaulay2": e.macaulay2, "gap": e.gap, "qpa": e.gap, "magma": e.magma, "ms": e.ms, "kbmag": e.kbmag,
	}[to]
	if to == "singular" && s.Commutation != nil {
		write = e.plural
	} else if write == nil {
		return fmt.Errorf("unknown format %s%s", to, expr.Suggest(to, Writers()))
	}
	if err := s.Check(to); err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	_, err := io.WriteString(w, e.out.String())
	return err
}

func (e *export[E]) printf(format string, args ...any) { fmt.Fprintf(&e.out, format, args...) }

func (e *export[E]) comments(mark string) {
	for _, k := range e.Notes {
		if k.Name == "nonzero" {
			k.Value = expr.Rename(k.Value, fields.Params(e.Ring.Field()), e.params)
		}
		e.printf("%s %s: %s\n", mark, k.Name, strings.Join(strings.Fields(k.Value), " "))
	}
}

func (e *export[E]) spell(f free.Poly[E]) string {
	k := e.Ring.Field()
	coef := func(dst []byte, c E) []byte {
		return append(dst, expr.Rename(field.Format(k, c), fields.Params(k), e.params)...)
	}
	return string(poly.AppendWith(nil, coef, e.appendWord, poly.Raw(f)))
}

func (e *export[E]) appendWord(dst []byte, w free.Word) []byte {
	for i := range w.Len() {
		if i > 0 {
			dst = append(dst, '*')
		}
		if x := int(w.At(i)); x < len(e.vars) {
			dst = append(dst, e.vars[x]...)
		} else {
			dst = fmt.Appendf(dst, "gen(%d)", e.places[x-len(e.vars)])
		}
	}
	return dst
}

// list returns the generators, one a line, or the text for none.
func (e *export[E]) list(spell func(free.Poly[E]) string, none string) string {
	return cmp.Or(strings.Join(list.Map(e.Generators, spell), ",\n"), none)
}

// name returns that of the list of generators.
func (e *export[E]) name() string {
	if e.Data {
		return "lpgbBasis"
	}
	return "lpgbIdeal"
}

func (e *export[E]) needBound(system string) error {
	if e.Degree < 0 {
		return fmt.Errorf("%s needs a degree bound; give one with --degree", system)
	}
	return nil
}

// singularBase declares the commutative ring.
func (e *export[E]) singularBase(order string) {
	coefficients := append([]string{strconv.FormatUint(e.prime, 10)}, e.params...)
	if _, integers := fields.Integers(e.Ring.Field()); integers {
		coefficients[0] = "integer" // a modulus is among the relations, since Letterplace takes no zero divisors
	}
	e.printf("ring lpgbBase = (%s), (%s), %s;\n", strings.Join(coefficients, ","), strings.Join(e.vars, ","), order)
	if minpoly := e.minpoly(); minpoly != "" {
		e.printf("minpoly = %s;\n", minpoly)
	}
}

func (e *export[E]) singular() error {
	e.comments("//")
	// Singular has no room for a word that is longer than its bound.
	for i := 0; e.Data && i < len(e.Generators); i++ {
		e.Degree = max(e.Degree, e.Ring.Degree(e.Generators[i]))
	}
	e.Generators = slices.DeleteFunc(e.Generators, func(f free.Poly[E]) bool {
		above := e.Ring.Degree(f) > e.Degree
		if above {
			e.printf("// above the bound: %s\n", e.spell(f))
		}
		return above
	})
	order, std := map[free.Order]string{free.DegLex: "Dp", free.DegRightLex: "dp"}[e.Ring.Order()], "twostd"
	if len(e.config.Weights) > 0 {
		order = "Wp(" + joinNumbers(e.config.Weights, ",") + ")"
	}
	if e.Side == free.Right {
		std = "rightstd"
	}
	e.printf("LIB \"freegb.lib\";\n")
	e.singularBase(order)
	e.printf("def lpgbRing = freeAlgebra(lpgbBase, %d);\nsetring lpgbRing;\nshort = 0;\noption(redSB);\noption(redTail);\n", max(e.Degree, 2))
	if e.Data {
		e.printf("ideal lpgbBasis =\n%s;\n", e.list(e.spell, "0"))
		return nil
	}
	if len(e.config.Weights) > 0 {
		e.printf("degBound = %d; // on the weight of a word; that of the ring is on its length\n", max(e.Degree, 2))
	}
	e.printf("ideal lpgbIdeal =\n%s;\nideal lpgbBasis = simplify(%s(lpgbIdeal), 3);\nprint(string(lpgbBasis));\nquit;\n", e.list(e.spell, "0"), std)
	return e.needBound("Singular")
}

func (e *export[E]) minpoly() string {
	k := e.Ring.Field()
	return expr.Rename(fields.Minpoly(k), fields.Params(k), e.params)
}

func (e *export[E]) fieldName(q, prime string) string {
	if e.prime == 0 {
		return q
	}
	return fmt.Sprintf(prime, e.prime)
}

func (e *export[E]) macaulay2() error {
	e.comments("--")
	e.printf("needsPackage \"AssociativeAlgebras\";\nlpgbRing = %s<|%s|>;\n", e.fieldName("QQ", "(ZZ/%d)"), strings.Join(e.vars, ", "))
	e.printf("%s = ideal {\n%s\n};\n", e.name(), e.list(func(f free.Poly[E]) string { return "promote(" + e.spell(f) + ", lpgbRing)" }, "0_lpgbRing"))
	if e.Data {
		return nil
	}
	e.printf("lpgbBasis = NCGB(lpgbIdeal, %d);\nscan(flatten entries lpgbBasis, lpgbElement -> print toString lpgbElement);\n", e.Degree)
	return e.needBound("Macaulay2")
}

func (e *export[E]) magma() error {
	e.comments("//")
	e.printf("lpgbField := %s;\n", e.fieldName("Rationals()", "GF(%d)"))
	independent := e.params
	if minpoly := e.minpoly(); minpoly != "" {
		e.printf("lpgbPolynomials<%s> := PolynomialRing(lpgbField);\nlpgbField<%[1]s> := ext<lpgbField | %[2]s>;\n", e.params[0], minpoly)
		independent = e.params[1:]
	}
	if len(independent) > 0 {
		e.printf("lpgbField<%s> := RationalFunctionField(lpgbField, %d);\n", strings.Join(independent, ", "), len(independent))
	}
	e.printf("lpgbRing<%s> := FreeAlgebra(lpgbField, %d);\n", strings.Join(e.vars, ", "), len(e.vars))
	e.printf("%s := [lpgbRing |\n%s\n];\n", e.name(), e.list(e.spell, ""))
	switch {
	case e.Data:
	case e.Degree < 0:
		e.printf("GroebnerBasis(lpgbIdeal);\n")
	default:
		e.printf("GroebnerBasis(lpgbIdeal, %d);\n", e.Degree)
	}
	return nil
}

// ms has no comments and no bound. The last variable and the last block are the largest, and a comma ends each block before that.
func (e *export[E]) ms() error {
	for _, f := range e.Generators {
		for t := range f.Terms() {
			for part := range strings.SplitSeq(field.Format(e.Ring.Field(), t.Coef), "/") {
				if _, err := strconv.ParseInt(strings.TrimPrefix(part, "-"), 10, 64); err != nil {
					return fmt.Errorf("the number %s cannot be written for ms, whose readers have 64 bits", expr.Clip(part))
				}
			}
		}
	}
	names, weights, blocks := slices.Clone(e.vars), slices.Clone(e.config.Weights), slices.Clone(e.config.Blocks)
	slices.Reverse(names)
	slices.Reverse(weights)
	if len(blocks) == 0 {
		blocks = []int{len(names)}
	}
	var lines []string
	for _, size := range slices.Backward(blocks) {
		lines, names = append(lines, strings.Join(names[:size], ",")), names[size:]
	}
	e.printf("%s\n", strings.Join(lines, ",\n"))
	if len(weights) > 0 {
		e.printf("w %s\n", joinNumbers(weights, " "))
	}
	e.printf("%d\n%s\n", e.prime, e.list(e.spell, "0"))
	return nil
}
