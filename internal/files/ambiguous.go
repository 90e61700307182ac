package files

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

var (
	exponentOrIndex = expr.Pattern(`(\^|\*\*)\s*[({]?\s*[-−]?\s*\d+|\(\d[\d, ]*\)`)
	soleGreater     = expr.Pattern(`[^>]>[^>]`)
)

// RefuseAmbiguous refuses what p says but probably does not mean, and tells how to write each meaning. LoadFree has given
// the ring and the generators. A result or a certificate is never ambiguous.
func RefuseAmbiguous[E any](p *Problem, r *free.Ring[E], generators []free.Poly[E]) error {
	switch {
	case p.isSaved():
		return nil
	case p.modeless:
		return bergmanMode(p, r, generators)
	}
	return cmp.Or(ambiguousLevel(p, r.Config().Order), ambiguousPath(p, r), ambiguousUnit(p, r, generators))
}

func ambiguousLevel(p *Problem, order free.Order) error {
	vars := p.keys["vars"]
	if at := soleGreater().FindStringIndex(vars.value); at != nil && order >= free.Wreath {
		return p.errorAt(vars.place(at[0]+strings.IndexByte(vars.value[at[0]:], '>')),
			"a single > is unclear in a wreath order; write >> between levels, and a comma between letters of one level")
	}
	return nil
}

// ambiguousPath refuses a summand that is 0 because its paths do not meet. A relation that says the same whichever way
// paths are read is not ambiguous: one that is 0 in both, or whose mirror image is a relation too, as in a list of all products of arrows.
func ambiguousPath[E any](p *Problem, r *free.Ring[E]) error {
	if len(r.Config().Quiver.Vertices) == 0 {
		return nil
	}
	words := asWords(r)
	notation, _ := LoadNotation(p, words.Ring) // the loader has checked it
	expand := func(t text) free.Poly[E] {
		f, _ := words.Evaluate(p.ctx, notation, t.value, nil) // one that is too large as words is not judged
		return f
	}
	vanishes := func(f free.Poly[E]) bool {
		return !f.IsZero() && !slices.ContainsFunc(poly.Raw(f), func(t poly.Term[free.Word, E]) bool { return isPath(r, t.Monomial) })
	}
	mirror := func(f free.Poly[E]) free.Poly[E] {
		return words.Poly(poly.Raw(polys.Map(f, func(w free.Word) free.Word { return reversePath(r, w) }))...)
	}
	spell := func(f free.Poly[E]) string { return words.Format(words.Monic(f)) }
	listed := map[string]bool{}
	var doubtful []text
	for _, t := range p.sections["relations"] {
		f := expand(t)
		listed[spell(f)] = true
		if slices.ContainsFunc(poly.Raw(f), func(t poly.Term[free.Word, E]) bool { return !isPath(r, t.Monomial) }) {
			doubtful = append(doubtful, t)
		}
	}
	for _, t := range doubtful {
		if f := expand(t); listed[spell(mirror(f))] || vanishes(f) && vanishes(mirror(f)) {
			continue
		}
		for _, side := range t.split("=") {
			for _, summand := range addends(side) {
				switch f := expand(summand); {
				case !vanishes(f):
				case vanishes(mirror(f)):
					return p.errorAt(summand.at, "%s is 0, since its paths do not meet from left to right, nor from right to left; "+
						"correct it, or leave it out", expr.Clip(summand.value))
				default:
					return p.errorAt(summand.at, "%s is 0, since paths read from left to right; write %s for the path, or leave it out if 0 is meant",
						expr.Clip(summand.value), expr.Clip(words.Format(mirror(f))))
				}
			}
		}
	}
	return nil
}

func isPath[E any](r *free.Ring[E], w free.Word) bool {
	for i := 1; i < w.Len(); i++ {
		if a, b := r.Arrow(w.At(i-1)), r.Arrow(w.At(i)); a.To != b.From && !a.Generator && !b.Generator {
			return false
		}
	}
	return true
}

// reversePath leaves the generator of a module at its end of the word.
func reversePath[E any](r *free.Ring[E], w free.Word) free.Word {
	letters := w.AppendLetters(nil)
	path := letters
	if len(path) > 0 && r.Arrow(path[0]).Generator {
		path = path[1:]
	} else if len(path) > 0 && r.Arrow(path[len(path)-1]).Generator {
		path = path[:len(path)-1]
	}
	slices.Reverse(path)
	return free.NewWord(letters...)
}

// ambiguousUnit refuses a relation between units that is written as one of a group, but means something else under vars.
// The other systems' formats have one meaning for a word, and no other way to write it.
func ambiguousUnit[E any](p *Problem, r *free.Ring[E], generators []free.Poly[E]) error {
	if header, _ := p.Header(); !p.native || p.Writing() != "" || header.Side != free.TwoSided {
		return nil
	}
	isUnit, params := units(r, generators), (&reading{Problem: p}).names(p.keys["params"])
	for i, t := range p.sections["relations"] {
		f := generators[i]
		if f.IsZero() || r.Degree(f) == 0 || slices.ContainsFunc(poly.Raw(f), func(t poly.Term[free.Word, E]) bool { return !isUnit(t.Monomial) }) {
			continue
		}
		signs, ofGroup := groupSigns(t.value, params)
		switch equation := strings.Contains(signs, "="); {
		case ofGroup && !equation && f.Len() == 1:
			return p.errorAt(t.at, "a bare word is 0 here, and this one is a unit, so the algebra would be 0; "+
				"for a relator add = 1, or declare the letters with group:; if 0 is meant, add = 0")
		case ofGroup && equation && strings.Contains(signs, "["):
			return p.errorAt(t.at, "here [a, b] is a*b - b*a, though its letters are units; for the commutator of a group, "+
				"declare the letters with group: or write it as a word; for that of a ring, write a*b - b*a")
		}
	}
	return nil
}

// groupSigns returns the signs = and [ of a relation, or false if it has a sum or a scalar, and so is none of a group.
func groupSigns(relation string, params []string) (signs string, ofGroup bool) {
	s := exponentOrIndex().ReplaceAllString(relation, " ")
	for token, end := expr.Next(s, 0); token.Kind != expr.End; token, end = expr.Next(s, end) {
		switch {
		case token.Kind == '+', token.Kind == '-', token.Kind == expr.Number && token.Text != "1", slices.Contains(params, token.Text):
			return "", false
		case token.Kind == '=' || token.Kind == '[':
			signs += token.Text
		}
	}
	return signs, true
}

// Relations is [Polys] for the relations of a problem. It writes w = 0 for a word that is a unit, since [RefuseAmbiguous] refuses that bare.
func Relations[E any](r *free.Ring[E], fs []free.Poly[E]) format.Section {
	section, isUnit := Polys[free.Word, E]("relations", r, fs), units(r, fs)
	section.Append = func(dst []byte, i int) []byte {
		if dst = r.Append(dst, fs[i]); fs[i].Len() == 1 && r.Degree(fs[i]) > 0 && isUnit(fs[i].Lead().Monomial) {
			dst = append(dst, " = 0"...)
		}
		return dst
	}
	return section
}

// units returns a test for the words that are plainly invertible. A letter is so if it has a declared
// inverse, or if it begins one word that is set equal to a unit, and ends another or the same.
func units[E any](r *free.Ring[E], generators []free.Poly[E]) func(free.Word) bool {
	const passes = 8 // each follows a chain of such equations one step further at least
	begins, ends := map[free.Letter]bool{}, map[free.Letter]bool{}
	isUnit := func(w free.Word) bool {
		return !slices.ContainsFunc(w.AppendLetters(nil), func(x free.Letter) bool { return !begins[x] || !ends[x] })
	}
	equations := slices.DeleteFunc(slices.Concat(rings.InverseRelations(r), generators), func(f free.Poly[E]) bool { return f.Len() != 2 })
	for pass, known := 0, -1; pass < passes && known < len(begins)+len(ends); pass++ {
		known = len(begins) + len(ends)
		for _, f := range equations {
			for i, side := range poly.Raw(f) {
				if w := side.Monomial; w.Len() > 0 && isUnit(poly.Raw(f)[1-i].Monomial) {
					begins[w.At(0)], ends[w.At(w.Len()-1)] = true, true
				}
			}
		}
	}
	return isUnit
}

// noteIdleKeys notes what has no effect in a file that is neither a result nor a certificate.
func (p *Problem) noteIdleKeys() {
	if !p.isSaved() {
		for _, key := range []string{"over", "begun", "problem", "checksum", "size"} {
			if t, given := p.keys[key]; given {
				p.noteAt(t.at, "the key "+key+" belongs to a result, and has no effect in a problem")
			}
		}
	}
	if t := p.keys["params"]; strings.Contains(t.value, ">") {
		p.noteAt(t.at, "parameters have no order and no blocks, so > has no effect here")
	}
}
