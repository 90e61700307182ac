package files

import (
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// An assignment is one entry of the key set, such as q = 2.
type assignment struct {
	text
	name  string
	right text
}

// assignments returns those of the key set, each after those whose parameters its value names.
func (r *reading) assignments() (sorted []assignment) {
	var given []assignment
	params := r.names(r.keys["params"])
	for _, t := range r.keys["set"].items(",;") {
		name, _, equation := strings.Cut(t.value, "=")
		switch a := (assignment{text: t, name: strings.TrimSpace(name)}); {
		case !equation:
			r.fail(t, "expected a parameter with its value, such as q=2, found %q", expr.Clip(t.value))
		case !slices.Contains(params, a.name):
			r.fail(t, "%s is not under params:, so it cannot be set", expr.Clip(a.name))
		default:
			a.right = t.from(len(name) + 1)
			given = append(given, a)
		}
	}
	names := list.Map(given, func(a assignment) string { return a.name })
	begun, done := make([]bool, len(given)), make([]bool, len(given))
	var place func(i int)
	place = func(i int) {
		if begun[i] && !done[i] {
			r.fail(given[i].text, "the value of %s depends on %[1]s itself; leave one parameter of the cycle without a value", names[i])
		} else if !begun[i] {
			begun[i] = true
			for _, j := range expr.Named(given[i].right.value, names) {
				place(j)
			}
			done[i], sorted = true, append(sorted, given[i])
		}
	}
	for i := range given {
		place(i)
	}
	return sorted
}

// checkValues refuses a value under set that is no scalar of the ring.
func checkValues[M, E any](p *Problem, ring *poly.Ring[M, E]) error {
	earlier := new(poly.Notation)
	for _, a := range (&reading{Problem: p}).assignments() {
		f, err := ring.Evaluate(p.ctx, earlier, a.right.value, nil)
		if e, ok := errors.AsType[*poly.SyntaxError](err); ok {
			return p.errorAt(a.right.place(e.Offset), "in the value of %s, %s", a.name, e.Cause)
		}
		if !isScalar(ring, f) {
			return p.errorAt(a.at, "the value of %s must be a scalar", a.name)
		}
		if err := ring.Define(earlier, a.value); err != nil {
			return p.placed(a.text, err)
		}
	}
	return nil
}

func isScalar[M, E any](ring *poly.Ring[M, E], f poly.Poly[M, E]) bool {
	return f.IsZero() || f.Len() == 1 && ring.Compare(f.Lead().Monomial, *new(M)) == 0
}

// withValues returns an expression with the value of each parameter that is set in its place.
func (r *reading) withValues(t text) string {
	const longest = 1 << 24
	for _, a := range slices.Backward(r.assignments()) {
		if len(t.value)*len(a.right.value) > longest {
			r.fail(t, "with the values that are set, this is past the limit of what is expanded")
			break
		}
		t.value = expr.Rename(t.value, []string{a.name}, []string{"(" + a.right.value + ")"})
	}
	return t.value
}
