package problem

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// Document returns the problem as a file of relations.
func (p *Problem) Document() format.Document {
	return format.Document{
		Keys: append(p.Ring(), format.Number("degree", p.header.Degree)), Sections: []format.Section{p.ideal.relations()}, Threads: p.settings.Threads,
	}
}

// CanExport returns the error that Export would give for the ring alone.
func (p *Problem) CanExport(to string) error { return p.export(nil, to, nil) }

// Export writes the problem in one of format.Writers.
func (p *Problem) Export(w io.Writer, to string) error { return p.export(w, to, nil) }

// Export writes the result in one of format.Writers.
func (r *Result) Export(w io.Writer, to string) error { return r.problem.export(w, to, r) }

func (p *Problem) export(w io.Writer, to string, r *Result) error {
	document := p.Document
	if r != nil {
		document = r.Document
	}
	switch f := p.ideal.algebra(); {
	case !slices.Contains(format.Writers(), to):
		return fmt.Errorf("unknown format %s%s", expr.Clip(to), expr.Suggest(to, format.Writers()))
	case to != "native" && to != "latex" && f == nil:
		return fmt.Errorf("ring: %s can be written only as native or latex; this needs ring: free", p.Kind())
	case to != "native" && to != "latex":
		return f.export(w, to, p, r)
	case w == nil:
		return nil
	case to == "latex":
		return document().WriteLaTeX(w)
	}
	return document().Write(w)
}

func (t inFree) export(w io.Writer, to string, p *Problem, r *Result) error {
	script := format.Script[coef.Value]{Ring: t.free, Generators: t.generators, Side: p.header.Side, Degree: p.header.Degree}
	if w == nil {
		return script.Check(to)
	}
	if r == nil {
		return script.Write(w, to)
	}
	script.Generators, _ = t.result(r).Known()
	degree, bounded := r.Degree().Get()
	for i := 0; i < len(script.Generators) && !bounded; i++ {
		// No overlap of a complete basis is longer than two leading words.
		degree = max(degree, 2*t.free.Degree(script.Generators[i]))
	}
	script.Degree = degree
	script.Notes = slices.DeleteFunc(r.Document().Keys, func(k format.Key) bool {
		return !slices.Contains([]string{"degree", "status", "certainty", "nonzero", "size"}, k.Name)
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
		f, err := t.query(context.Background(), format.Rename(text, theirs, ours))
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
