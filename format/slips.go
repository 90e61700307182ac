package format

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

var (
	commutatorEquation = expr.Pattern(`^[^=]*\[[^=]*,[^=]*=\s*[\pL1]`)
	sign               = expr.Pattern(`\+|(^|[^^({\s])\s*-`)
	soleGreater        = expr.Pattern(`[^>]>[^>]`)
)

// Slips returns notes on what p says but probably does not mean. LoadFree has given the ring and the generators.
func Slips[E any](p *Problem, r *free.Ring[E], generators []free.Poly[E]) []string {
	notes, c := ZeroProducts(p, r), r.Config()
	note := func(at int, text string) { notes = append(notes, p.errorAt(at, "%s", text).Error()) }
	if vars := p.keys["vars"]; c.Order >= free.Wreath && soleGreater().MatchString(vars.value) {
		note(vars.at, "a single > leaves these letters on one level of the wreath order; write >> between levels")
	}
	relations := p.sections["relations"]
	if _, result := p.sections["basis"]; result || p.Writing() != "" || r.Plain() != r {
		return notes
	}
	isUnit := units(r, generators)
	for i, t := range relations {
		switch f := generators[i]; {
		case f.IsZero() || f.Len() > 64 || f.Lead().Monomial.Len() == 0 || !isUnit(f.Lead().Monomial):
		case f.Len() == 1:
			note(t.at, "this sets a unit to 0, and so the whole algebra; for a relator add = 1, or declare the letters with group:")
			return notes
		case commutatorEquation().MatchString(t.value) && !sign().MatchString(t.value) && strings.HasSuffix(t.value, "1"):
			note(t.at, "here [a, b] is a*b - b*a; for the commutator of a group, declare the letters with group:")
			return notes
		}
	}
	return notes
}

// units returns a test for the words that are plainly invertible. A letter is so if it has a declared
// inverse, or if it begins one word that is set equal to a scalar, and ends another or the same.
func units[E any](r *free.Ring[E], generators []free.Poly[E]) func(free.Word) bool {
	begins, ends := map[free.Letter]bool{}, map[free.Letter]bool{}
	for _, f := range slices.Concat(r.InverseRelations(), generators) {
		if f.Len() == 2 && f.Tail().Lead().Monomial.Len() == 0 {
			w := f.Lead().Monomial
			begins[w.At(0)], ends[w.At(w.Len()-1)] = true, true
		}
	}
	return func(w free.Word) bool {
		return len(begins) > 0 && !slices.ContainsFunc(w.AppendLetters(nil), func(x free.Letter) bool { return !begins[x] || !ends[x] })
	}
}

// noteIdleKeys notes what has no effect in a file that is neither a result nor a certificate.
func (p *Problem) noteIdleKeys() {
	_, status := p.keys["status"]
	if _, basis := p.sections["basis"]; !status && !basis && !p.IsCertificate() {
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
