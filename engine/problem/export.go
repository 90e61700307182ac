package problem

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

// Relations returns those of the problem. Of a saved result they are the basis and its pending relations.
// With a braiding they are only those that are added to its ideal.
func (p *Problem) Relations() Polynomials {
	t := idealOf(p).words()
	if t == nil {
		return idealOf(p).relations(false)
	}
	fs := t.withoutDeferred(t.known.Relations)
	if t.known.Local || p.braided() {
		fs = slices.DeleteFunc(slices.Clone(fs), coef.Poly.IsZero)
	}
	relations := t.polynomials("relations", fs, p.notation.Words)
	if !p.notation.Words {
		relations.Section = files.Relations(t.known.Free, fs)
	}
	return t.withDeferred(relations)
}

// Document returns the problem as a file of relations.
func (p *Problem) Document() format.Document {
	keys := slices.Concat(p.declarations(), p.inherited(), format.Keys{files.Number("degree", p.header.Degree)})
	sections := p.braiding()
	if relations := p.Relations().Section; sections == nil || relations.Len > 0 {
		sections = append(sections, relations)
	}
	return format.Document{Keys: keys, Sections: sections, Threads: p.settings.Threads}
}

// partialKey marks a presentation that lacks the relations above a degree.
const partialKey = "relations-up-to"

// extent returns that key, if the problem has it. It belongs to the presentation, and not to its ring.
func (p *Problem) extent() format.Keys {
	if !p.header.Partial {
		return nil
	}
	return format.Keys{files.Number(partialKey, p.header.RelationsUpTo)}
}

// inherited returns the keys that say what the relations rest on, and which of them are missing.
func (p *Problem) inherited() format.Keys {
	keys, given := p.extent(), idealOf(p).given()
	if given.Probable {
		keys = append(keys, files.Text("certainty", engine.Probable.String()))
	}
	return append(keys, conditions(spellDivisors(idealOf(p).field(), given.Divisors()))...)
}

// declarations returns the keys of the ring as the file would write them, and its definitions.
func (p *Problem) declarations() format.Keys {
	switch {
	case p.notation.Words:
		return append(p.source.WordKeys(p.ring), p.source.Definitions()...)
	case p.source.Writing() != "":
		return slices.Clone(p.ring) // a group has been homogenized, and its definitions would change their meaning
	}
	return append(slices.Clone(p.ring), p.source.Definitions()...)
}

// CanExport returns the error that [Result.Export] would give for the ring alone.
func (p *Problem) CanExport(to string, basisOnly bool) error {
	return p.export(nil, to, nil, basisOnly)
}

// Export writes the result as [Problem.Export] does. With basisOnly the other system loads the file as data: it defines the ring
// and lpgbBasis, and computes nothing.
func (r *Result) Export(w io.Writer, to string, basisOnly bool) error {
	return r.problem.export(w, to, r, basisOnly)
}

// Export writes the problem in a format that the command's flag --to takes.
func (p *Problem) Export(w io.Writer, to string) error { return p.export(w, to, nil, false) }

func (p *Problem) export(w io.Writer, to string, r *Result, data bool) error {
	document := p.Document
	if r != nil {
		document = r.Document
	}
	switch t := idealOf(p).words(); {
	case !slices.Contains(files.Writers(), to):
		return fmt.Errorf("unknown format %s%s", expr.Clip(to), expr.Suggest(to, files.Writers()))
	case to != "native" && to != "latex" && t == nil:
		return fmt.Errorf("ring: %s can be written only as native or latex; this needs ring: free", p.header.Kind)
	case to == "ms" && p.header.Partial:
		return fmt.Errorf("the relations above degree %d are missing, and the ms format has no way to say so", p.header.RelationsUpTo)
	case to != "native" && to != "latex" && p.braided() && r == nil && w != nil:
		return p.needsRelations("a file for " + to)
	case to == "ms" && p.braided() && (r == nil && p.header.Degree >= 0 || r != nil && r.Status() != engine.Complete):
		return errors.New("a basis for a braiding lacks relations unless it is complete, and the ms format has no way to say so")
	case to != "native" && to != "latex":
		return writeScript(p, w, to, t, r, data)
	case data:
		return fmt.Errorf("the basis alone cannot be written for %s", to)
	case w == nil:
		return nil
	case to == "latex":
		return document().WriteLaTeX(w)
	}
	return document().Write(w)
}

// writeScript writes the problem, or a result of it, for another system. Without a writer it only checks the ring.
func writeScript(p *Problem, w io.Writer, to string, t *inWords, r *Result, data bool) error {
	script := files.Script[coef.Value]{Ring: t.known.Free, Generators: t.known.Relations, Side: p.header.Side, Degree: p.header.Degree, Data: data}
	var typed []coef.Poly
	if w != nil && !data {
		var err error
		if typed, err = deferredPolynomials(p); err != nil {
			return err
		}
	}
	// Letterplace has no modules, and needs a bound.
	plural := to == "singular" && solve.HasModule(t.known.Free)
	if r == nil {
		plural = plural || to == "singular" && p.header.Degree < 0 && p.header.Side == free.TwoSided
	} else {
		script.Generators = slices.Concat(t.result().Basis(), t.result().Pending())
		plural = plural || to == "singular" && r.Over() == structure.OverPBW
	}
	script.Generators = slices.Concat(script.Generators, typed)
	if plural && !t.known.Integral() {
		// A reduced basis in the free algebra may hide the rules that the problem shows.
		if script.Commutation, script.Generators = pbw.Commutation(t.known.Free, script.Generators); script.Commutation == nil {
			script.Commutation, _ = pbw.Commutation(t.known.Free, t.known.Relations)
		}
	}
	switch {
	case w == nil:
		return script.Check(to)
	case r == nil:
		script.Notes = p.inherited()
		return script.Write(w, to)
	case data && r.Over() != "" && script.Commutation == nil:
		return fmt.Errorf("a result with over: %s has no basis in the free algebra to write", r.Over())
	case data:
		script.Generators = t.result().Basis()
	}
	degree, bounded := r.Degree().Get()
	for i := 0; i < len(script.Generators) && !bounded; i++ {
		// No overlap of a complete basis is longer than two leading words.
		degree = max(degree, 2*t.known.Free.Degree(script.Generators[i]))
	}
	if script.Degree = degree; !bounded && len(t.known.Free.Config().Quiver.Vertices) > 0 {
		script.Degree = -1 // QPA needs no bound, and takes none on inhomogeneous relations
	}
	script.Notes = slices.DeleteFunc(r.Document().Keys, func(k format.Key) bool {
		return !slices.Contains([]string{partialKey, "degree", "status", "over", "certainty", "nonzero", "size"}, k.Name)
	})
	if p.braided() && r.Status() != engine.Complete {
		script.Notes = slices.Insert(script.Notes, 0, files.Number(partialKey, max(t.known.Degree, 0)))
	}
	return script.Write(w, to)
}

// SameBasis compares the basis with the polynomials that a script from [Problem.Export] printed.
func (r *Result) SameBasis(printed []string) (bool, error) {
	t, err := wordsOf(r.problem)
	if err != nil {
		return false, err
	}
	ours, theirs := files.Script[coef.Value]{Ring: t.known.Free}.Names()
	for i, name := range ours {
		ours[i] = "(" + name + ")"
	}
	var got []string
	for _, line := range printed {
		f, err := text[free.Word]{context.Background(), t.known.Ring, nil, expr.Rename(line, theirs, ours)}.Expand(nil)
		if err != nil {
			return false, err
		}
		if !f.IsZero() {
			got = append(got, t.known.Ring.Format(t.known.Ring.Monic(f)))
		}
	}
	want := list.Map(t.result().Basis(), t.known.Ring.Format)
	slices.Sort(got)
	slices.Sort(want)
	return slices.Equal(got, want), nil
}

// Embed returns the relations of a free algebra under ι, for "skew", or under ι′, for "difference".
func (p *Problem) Embed(into string) (format.Document, error) {
	p, err := p.writtenOut(context.Background()) // the limits of the parser bound this
	if err != nil {
		return format.Document{}, err
	}
	t, err := wordsOf(p)
	switch {
	case into != files.Skew && into != files.Difference:
		err = fmt.Errorf("an embedding goes into skew or difference, not %q", into)
	case err != nil:
	case p.braided():
		err = p.needsRelations("embed")
	case p.header.Side != free.TwoSided:
		err = errors.New("only a two-sided ideal can be embedded")
	case t.known.Integral():
		err = errors.New("embed is not offered over Z")
	case t.known.Parts != nil || t.known.Local || p.header.Partial:
		err = errors.New("a module, a path algebra, a completed algebra or a presentation that lacks relations cannot be embedded")
	case inhomogeneous(t) >= 0:
		err = p.source.ErrorAt(inhomogeneous(t), "only homogeneous relations can be embedded; try --homogenize")
	}
	if err != nil {
		return format.Document{}, err
	}
	keys, images, err := embed(t.known.Free, t.known.Relations, into)
	keys = append(slices.Concat(keys, p.inherited()), files.Number("degree", p.header.Degree))
	return format.Document{Keys: keys, Sections: []format.Section{images}, Threads: p.settings.Threads}, err
}

func embed(r *coef.Ring, relations []coef.Poly, into string) (format.Keys, format.Section, error) {
	if into == files.Difference {
		e, err := letterplace.Embed(r)
		if err != nil {
			return nil, format.Section{}, err
		}
		return files.CommutativeKeys(e.Ring), files.Polys[letterplace.Monomial, coef.Value]("relations", e.Ring, list.Map(relations, e.Map)), nil
	}
	e, err := skew.Embed(r)
	if err != nil {
		return nil, format.Section{}, err
	}
	return files.SkewKeys(e.Ring, free.TwoSided), files.Polys[skew.Monomial, coef.Value]("relations", e.Ring, list.Map(relations, e.Map)), nil
}

// inhomogeneous returns the index of the first such relation, which is past the last for inverses, or -1.
func inhomogeneous(t *inWords) int {
	return slices.IndexFunc(t.withImplied(), func(f coef.Poly) bool { return !rings.Homogeneous(t.known.Free, t.known.Split(f)...) })
}
