package coef

import (
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/fields"
)

// Watched is a field of rational functions that notes what it inverts. If none of that
// vanishes at a point, the whole computation can be specialised there. It is for one thread.
type Watched struct {
	field.Parametric[Value]
	seen  map[string]bool
	noted []Value
	// Lost says that there are more divisors, which are not known.
	Lost bool
}

// Watch returns k itself and nil if k has no parameters.
func Watch(k Field) (Field, *Watched) {
	p, ok := k.(field.Parametric[Value])
	if !ok {
		return k, nil
	}
	w := &Watched{Parametric: p, seen: map[string]bool{}}
	return w, w
}

// Minpoly and Root are those of the field that is watched.
func (w *Watched) Minpoly() string       { return fields.Minpoly[Value](w.Parametric) }
func (w *Watched) Root() (string, Value) { return fields.Root[Value](w.Parametric) }

// Note notes the numerator of a as a divisor.
func (w *Watched) Note(a Value) {
	num, _ := w.Fraction(a)
	if text := field.Format[Value](w, num); !w.seen[text] && !w.IsOne(num) {
		w.seen[text], w.noted = true, append(w.noted, num)
	}
}

// Inv notes a, and returns 1/a.
func (w *Watched) Inv(a Value) Value {
	w.Note(a)
	return w.Parametric.Inv(a)
}

// Divisors returns what has been noted, as coprime polynomials if asked, which takes time. W may be nil.
func (w *Watched) Divisors(coprime bool) []Value {
	if w == nil {
		return nil
	}
	if coprime {
		w.noted = w.Factors(w.noted)
	}
	return slices.Clone(w.noted)
}
