package files

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
)

var spacedOperator = expr.Pattern(`\s*([-+*/^=])\s*`)

// entries returns those of a list under the key inverses or involution, each without spaces.
func (t text) entries() []string {
	return values(text{value: spacedOperator().ReplaceAllString(t.value, "$1")}.items(listSeparators))
}

// involution reads that key for a field with these parameters. It returns the conjugates of those that the key set has replaced by values.
func (r *reading) involution(c *free.Config, params []string) (ofValues [][2]string) {
	t, declared := r.keys["involution"], slices.Concat(r.names(r.keys["params"]), params)
	var letters []string
	var listed [][2]string
	for _, entry := range t.entries() {
		switch name, image, pair := strings.Cut(entry, "="); {
		case !slices.Contains(declared, name):
			letters = append(letters, entry)
		case !pair:
			r.fail(t, "the parameter %s needs its conjugate, such as %[1]s = %[1]s or %[1]s = 1/%[1]s", name)
		default:
			listed = append(listed, [2]string{name, image})
		}
	}
	// A value changes neither that s = t says t = s too, nor that a parameter is real unless it is listed.
	imply := func(name, image string) {
		if !slices.ContainsFunc(listed, func(pair [2]string) bool { return pair[0] == name }) {
			listed = append(listed, [2]string{name, image})
		}
	}
	for _, pair := range listed {
		if slices.Contains(declared, pair[1]) {
			imply(pair[1], pair[0])
		}
	}
	for _, a := range r.assignments() {
		if letters != nil && expr.Named(a.right.value, declared) != nil {
			imply(a.name, a.name)
		}
	}
	for _, pair := range listed {
		if slices.Contains(params, pair[0]) {
			c.Conjugates = append(c.Conjugates, [2]string{pair[0], r.withValues(text{pair[1], t.at})})
		} else {
			ofValues = append(ofValues, pair)
		}
	}
	if c.Involution = r.partners(c, "involution", letters, "%s'"); letters == nil && len(c.Conjugates)+len(ofValues) > 0 {
		r.fail(t, "the involution needs the adjoints of the letters too")
	}
	// A result lists each parameter that moves. Those of the releases whose involution was linear list none.
	if r.isSaved() && letters != nil && c.Conjugates == nil {
		c.Conjugates = list.Map(params, func(name string) [2]string { return [2]string{name, name} })
	}
	return ofValues
}

// checkConjugates refuses an involution that has no meaning on the scalars, or that a value under set does not obey.
func checkConjugates[E any](r *reading, ring *free.Ring[E], ofValues [][2]string) {
	_, err := ring.Conjugates()
	r.blame("involution", err)
	for i := 0; i < len(ofValues) && r.err == nil; i++ {
		name, image, t := ofValues[i][0], ofValues[i][1], r.keys["involution"]
		fs, err := parse(r.Problem, ring.Ring, []text{{"(" + name + ")' = " + image, t.at}})
		if r.err = err; err == nil && !fs[0].IsZero() {
			r.fail(t, "the value that is set for %s does not have the conjugate %s", name, expr.Clip(image))
		}
	}
}

// involutionKeys lists the adjoints of the letters, and the conjugate of each parameter that is algebraic or is not real.
func involutionKeys[E any](r *free.Ring[E]) format.Keys {
	c := r.Config()
	if len(c.Involution) == 0 {
		return nil
	}
	conjugates, err := r.Conjugates()
	if err != nil {
		conjugates = c.Conjugates // whoever reads them finds the fault
	}
	moved := slices.DeleteFunc(slices.Clone(conjugates), func(pair [2]string) bool { return pair[0] == pair[1] })
	key := List("involution", list.Map(slices.Concat(c.Involution, moved), equation))
	if root, _ := fields.Root(r.Field()); root != "" && slices.Contains(conjugates, [2]string{root, root}) {
		without := key.Value
		key = List("involution", list.Map(slices.Concat(c.Involution, [][2]string{{root, root}}, moved), equation))
		key.Hashed = without
	}
	return format.Keys{key}
}

func equation(pair [2]string) string { return pair[0] + " = " + pair[1] }

// WithAdjoints returns the relations, followed by those of their adjoints that are not among them.
// The adjoints must exist, as they do for the generators from LoadFree.
func WithAdjoints[E any](r *free.Ring[E], fs []free.Poly[E]) []free.Poly[E] {
	all, _ := withAdjoints(context.Background(), r, fs)
	return all
}

// withAdjoints returns what it has, and an error, if the context ends or a relation has no adjoint.
func withAdjoints[E any](ctx context.Context, r *free.Ring[E], fs []free.Poly[E]) ([]free.Poly[E], error) {
	if len(r.Config().Involution) == 0 {
		return fs, nil
	}
	fs, seen := slices.Clip(fs), map[string]bool{}
	for _, f := range fs {
		seen[r.Format(r.Monic(f))] = true
	}
	for _, f := range fs {
		adjoint, ok := r.Adjoint(f)
		if !ok || ctx.Err() != nil {
			return fs, cmp.Or(context.Cause(ctx), errors.New("the conjugate of a coefficient is past the limit of what is expanded"))
		}
		if text := r.Format(r.Monic(adjoint)); !seen[text] {
			seen[text], fs = true, append(fs, adjoint)
		}
	}
	return fs, nil
}
