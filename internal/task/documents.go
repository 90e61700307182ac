package task

import (
	"fmt"
	"io"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/poly"
)

func degreeKey(b engine.Bound) format.Key {
	if d, ok := b.Get(); ok {
		return format.Number("degree", d)
	}
	return format.Number("degree", -1)
}

// resultDocument lays out a result. Sections holds the pending relations and the basis.
func resultDocument(ring format.Keys, degree engine.Bound, status string, proved engine.Certainty, problem string, extra format.Keys, pending, basis format.Section) format.Document {
	d := format.Document{Keys: slices.Concat(format.Keys{format.Number("format", format.Version)}, ring, format.Keys{
		degreeKey(degree), format.Text("status", status), format.Text("certainty", proved.String()), format.Text("problem", problem),
	}, extra, format.Keys{format.Number("size", basis.Len())})}
	if pending.Len() > 0 {
		d.Sections = append(d.Sections, pending)
	}
	d.Sections = append(d.Sections, basis)
	return d
}

func (t *typed[M, E]) Result(s engine.Summary) format.Document {
	r := s.(*engine.Result[M, E])
	return resultDocument(t.info.Ring, r.Degree(), r.Status().String(), r.Certainty(), t.Fingerprint(), t.NonZero(r),
		format.Polys("relations", t.ring, r.Pending()), format.Polys("basis", t.ring, r.Basis()))
}

func (t *typed[M, E]) NonZero(s engine.Summary) format.Keys {
	k, ok := t.ring.Field().(field.Parametric[E])
	if !ok {
		return nil
	}
	divisors := s.(*engine.Result[M, E]).NonZero()
	var texts []string
	if t.info.Saved != nil {
		for _, text := range t.info.Saved.NonZero {
			if f, err := t.ring.Parse(text); err == nil {
				divisors = append(divisors, f.Lead().Coef)
			} else {
				texts = append(texts, text)
			}
		}
	}
	for _, d := range k.Factors(divisors) {
		text := field.Format[E](k, d)
		if text[0] == '(' {
			text = text[1 : len(text)-1]
		}
		texts = append(texts, text)
	}
	if texts == nil {
		return nil
	}
	return format.Keys{format.List("nonzero", texts)}
}

func (t *typed[M, E]) Presentation() format.Document {
	return format.Document{
		Keys:     append(slices.Clone(t.info.Ring), format.Number("degree", t.info.Degree)),
		Sections: []format.Section{format.Polys("relations", t.ring, t.generators)},
	}
}

func (t *typed[M, E]) Export(w io.Writer, to string, s engine.Summary) error {
	d := t.Presentation()
	if s != nil {
		d = t.Result(s)
	}
	switch {
	case to == "native":
		return d.Write(w)
	case to == "latex":
		return d.WriteLaTeX(w)
	case !slices.Contains(format.Writers(), to):
		return fmt.Errorf("unknown format %s%s", to, expr.Suggest(to, format.Writers()))
	case t.free == nil:
		return fmt.Errorf("ring: %s can be written only as native or latex", t.info.Kind)
	}
	script := t.free.script(s)
	for _, k := range d.Keys {
		if slices.Contains([]string{"degree", "status", "certainty", "nonzero", "size"}, k.Name) && s != nil {
			script.Notes = append(script.Notes, k)
		}
	}
	return script.Write(w, to)
}

func (t *typed[M, E]) SameBasis(s engine.Summary, printed []string) (bool, error) {
	ours, theirs := t.free.script(nil).Names()
	for i, name := range ours {
		ours[i] = "(" + name + ")"
	}
	var got, want []string
	for _, text := range printed {
		f, err := t.query(format.Rename(text, theirs, ours))
		if err != nil {
			return false, err
		}
		if !f.IsZero() {
			got = append(got, t.ring.Format(t.ring.Monic(f)))
		}
	}
	for _, f := range s.(*engine.Result[M, E]).Basis() {
		want = append(want, t.ring.Format(f))
	}
	slices.Sort(got)
	slices.Sort(want)
	return slices.Equal(got, want), nil
}

func (t *typed[M, E]) Degrees(s engine.Summary) []int {
	return list.Map(s.(*engine.Result[M, E]).Basis(), func(f poly.Poly[M, E]) int { return max(t.degree(f.Lead().Monomial), 0) })
}
