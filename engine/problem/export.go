package problem

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/pbw"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// Document returns the problem as a file of relations.
func (p *Problem) Document() format.Document {
	generators := p.ideal
	if f, known := p.ideal.algebra(), p.past.known; f != nil && known != nil && known.Degree != (engine.Bound{}) {
		generators = f.withoutApproximations(known.Size)
	}
	if t, ok := generators.algebra().(inFree); ok && p.local() {
		generators = t.with(slices.DeleteFunc(slices.Clone(t.generators), coef.Poly.IsZero))
	}
	relations := generators.relations(p.notation.Words)
	if t, ok := generators.algebra().(inFree); ok && !p.notation.Words {
		relations = format.Relations(t.free, t.generators)
	}
	return format.Document{
		Keys:     slices.Concat(p.declarations(), p.inherited(), format.Keys{format.Number("degree", p.header.Degree)}),
		Sections: []format.Section{relations}, Threads: p.settings.Threads,
	}
}

// inherited returns the keys that say what the relations rest on, and which of them are missing.
func (p *Problem) inherited() format.Keys {
	keys := p.extent()
	if p.Certainty() != engine.Proved {
		keys = append(keys, format.Text("certainty", p.Certainty().String()))
	}
	return append(keys, conditions(p.past.nonZero)...)
}

// declarations returns the keys of the ring as the file would write them, and its definitions.
func (p *Problem) declarations() format.Keys {
	switch {
	case p.notation.Words:
		return append(p.source.WordKeys(p.ring), p.source.Definitions()...)
	case p.source.Writing() != "":
		return p.Ring() // a group has been homogenized, and its definitions would change their meaning
	}
	return append(p.Ring(), p.source.Definitions()...)
}

// CanExport returns the error that Export would give for the ring alone.
func (p *Problem) CanExport(to string) error { return p.export(nil, to, nil, false) }

// CanExportBasis is CanExport for [Result.ExportBasis].
func (p *Problem) CanExportBasis(to string) error { return p.export(nil, to, nil, true) }

// Export writes the problem in one of format.Writers.
func (p *Problem) Export(w io.Writer, to string) error { return p.export(w, to, nil, false) }

// Export writes the result in one of format.Writers.
func (r *Result) Export(w io.Writer, to string) error { return r.problem.export(w, to, r, false) }

// ExportBasis writes a file that another system loads as data: it defines the ring and lpgbBasis, and computes nothing.
func (r *Result) ExportBasis(w io.Writer, to string) error { return r.problem.export(w, to, r, true) }

func (p *Problem) export(w io.Writer, to string, r *Result, data bool) error {
	document := p.Document
	if r != nil {
		document = r.Document
	}
	switch f := p.ideal.algebra(); {
	case !slices.Contains(format.Writers(), to):
		return fmt.Errorf("unknown format %s%s", expr.Clip(to), expr.Suggest(to, format.Writers()))
	case to != "native" && to != "latex" && f == nil:
		return fmt.Errorf("ring: %s can be written only as native or latex; this needs ring: free", p.Kind())
	case to == "ms" && p.header.Partial:
		return fmt.Errorf("the relations above degree %d are missing, and the ms format has no way to say so", p.header.RelationsUpTo)
	case to != "native" && to != "latex":
		return f.export(w, to, p, r, data)
	case data:
		return fmt.Errorf("the basis alone cannot be written for %s", to)
	case w == nil:
		return nil
	case to == "latex":
		return document().WriteLaTeX(w)
	}
	return document().Write(w)
}

func (t inFree) export(w io.Writer, to string, p *Problem, r *Result, data bool) error {
	script := format.Script[coef.Value]{Ring: t.free, Generators: t.generators, Side: p.header.Side, Degree: p.header.Degree, Data: data}
	// Letterplace has no modules, and needs a bound.
	plural := to == "singular" && len(t.config().Module.Generators) > 0
	if r == nil {
		plural = plural || to == "singular" && p.header.Degree < 0 && p.header.Side == free.TwoSided
	} else {
		script.Generators, _ = t.result(r).Known()
		plural = plural || to == "singular" && r.Over() == structure.OverPBW
	}
	if plural {
		// A reduced basis in the free algebra may hide the rules that the problem shows.
		if script.Commutation, script.Generators = pbw.Commutation(t.free, script.Generators); script.Commutation == nil {
			script.Commutation, _ = pbw.Commutation(t.free, t.generators)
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
		script.Generators = t.result(r).Basis()
	}
	degree, bounded := r.Degree().Get()
	for i := 0; i < len(script.Generators) && !bounded; i++ {
		// No overlap of a complete basis is longer than two leading words.
		degree = max(degree, 2*t.free.Degree(script.Generators[i]))
	}
	script.Degree = degree
	script.Notes = slices.DeleteFunc(r.Document().Keys, func(k format.Key) bool {
		return !slices.Contains([]string{partialKey, "degree", "status", "over", "certainty", "nonzero", "size"}, k.Name)
	})
	return script.Write(w, to)
}

// SameBasis compares the basis with the polynomials that a script from [Problem.Export] printed.
func (r *Result) SameBasis(printed []string) (bool, error) {
	f, err := r.problem.free()
	if err != nil {
		return false, err
	}
	return f.sameBasis(r, printed)
}

func (t inFree) sameBasis(r *Result, printed []string) (bool, error) {
	ours, theirs := format.Script[coef.Value]{Ring: t.free}.Names()
	for i, name := range ours {
		ours[i] = "(" + name + ")"
	}
	var got []string
	for _, text := range printed {
		f, err := t.query(context.Background(), nil, format.Rename(text, theirs, ours))
		if err != nil {
			return false, err
		}
		if !f.IsZero() {
			got = append(got, t.ring.Format(t.ring.Monic(f)))
		}
	}
	want := list.Map(t.result(r).Basis(), t.ring.Format)
	slices.Sort(got)
	slices.Sort(want)
	return slices.Equal(got, want), nil
}
