package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
)

// Syzygies presents the submodule that the relations of a module generate, as they were given. It has a generator for each of them, in its degree,
// and the relations of the algebra. A truncated run on inhomogeneous relations may lack syzygies of any degree, and so gives no basis.
func Syzygies[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*Presentation[E], error) {
	return presentationOf(ctx, r, opts, syzygies)
}

// generatorsFor returns a free module with a generator of a new name for each of the relations of a module.
func generatorsFor(r *coef.Ring, relations []coef.Poly) free.Module {
	c := r.Config()
	taken, stem := slices.Concat(c.Vars, c.Module.Generators, fields.Params(r.Field())), "w"
	for slices.ContainsFunc(taken, func(name string) bool { return strings.TrimRight(name, "0123456789") == stem }) {
		stem += "w"
	}
	fresh := free.Module{Side: c.Module.Side}
	for i, f := range relations {
		fresh.Generators, fresh.Degrees = append(fresh.Generators, fmt.Sprint(stem, i+1)), append(fresh.Degrees, r.Degree(f))
	}
	return fresh
}

// syzygies eliminates the old generators from the relations f_i = w_i.
func syzygies(q *wordQuestion) (*wordResult, error) {
	if err := cmp.Or(needsField(q, "syzygies"), needsOne(q, "syzygies")); err != nil {
		return nil, err
	}
	given, r := q.known, q.known.Free
	ofModule := func(f coef.Poly) bool { return !f.IsZero() && given.InModule(f) }
	fresh := generatorsFor(r, slices.DeleteFunc(slices.Clone(given.Relations), func(f coef.Poly) bool { return !ofModule(f) }))
	if len(fresh.Generators) == 0 {
		return nil, invalid("syzygies need a module with at least one relation; present a one-sided ideal as a module")
	}
	c := r.Config()
	old := c.Module
	c.Module = fresh
	ring, err := free.New(r.Field(), c)
	if err != nil {
		return nil, err
	}
	c.Module = free.Module{
		Generators: slices.Concat(old.Generators, fresh.Generators), Side: old.Side, Blocks: []int{len(old.Generators), len(fresh.Generators)},
		Degrees: slices.Concat(old.Degrees, make([]int, len(old.Generators)-len(old.Degrees)), fresh.Degrees),
	}
	// Over a PBW algebra, an elimination order is a monomial order only if the generators have one degree.
	whole := !q.bounded() || !rings.Homogeneous(r, slices.Concat(given.Relations, given.Implied)...)
	oneDegree := slices.Min(fresh.Degrees) == slices.Max(fresh.Degrees) && len(slices.Compact(old.Degrees)) <= 1
	flattened := whole && !oneDegree && pbw.Presents(r, given.Relations)
	if flattened {
		c.Module.Degrees = nil
	}
	both, err := free.New(r.Field(), c)
	if err != nil {
		return nil, err
	}
	graph, names := list.Map(given.Relations, solve.ByName(r, both).Apply), fresh.Generators
	for i, f := range given.Relations {
		if ofModule(f) {
			graph[i], names = both.Sub(graph[i], must.Get(both.Parse(names[0]))), names[1:]
		}
	}
	ideal := solve.NewIdeal(must.Get(complete.Words(both, free.TwoSided)), graph, given.Given)
	ideal.KnownUpTo = given.KnownUpTo
	// A module has no structure but a PBW basis.
	needs := solve.Question[free.Word]{Basis: true, Judge: untilComplete[free.Word]}
	if whole {
		needs.Structures = solve.AnyStructure
	}
	result, err := solve.Solve(q.ctx, solve.Begin(ideal), needs, q.settings)
	if err != nil {
		return nil, err
	}
	q.known = given.After(result)
	if q.restsOn(result.Conditions); !result.Complete && (result.Degree < 0 || flattened || !result.Graded) {
		return nil, q.limit(result)
	}
	back := solve.ByName(both, ring)
	withoutOld := func(fs []coef.Poly) []coef.Poly {
		return list.Map(slices.DeleteFunc(slices.Clone(fs), func(f coef.Poly) bool { return !back.Takes(f) }), back.Apply)
	}
	basis, degree := withoutOld(result.Basis), result.Degree
	size := len(basis)
	if flattened || result.Structure != nil {
		size = -1
	}
	if result.Complete {
		degree = run.Unbounded
	}
	found, err := presented(q, ring, append(basis, withoutOld(result.Waiting)...), size, degree)
	if err == nil && result.Cause != nil {
		err = q.limit(result)
	}
	return found, err
}
