package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/engine/internal/monoid/coset"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrNoTable says that coset enumeration does not apply to a module, or has given up on it.
var ErrNoTable = errors.New("the module has no table of cosets within the limits")

// CosetModule finds a permutation module by Todd-Coxeter enumeration, on one thread. It has one generator, and all its relations
// are differences of words. It needs no basis of the algebra, which may be huge or infinite, and gives the same normal words as Quotient.
func CosetModule[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E]) (*Algebra[E], error) {
	t, values, err := twoSided(r, relations)
	if err != nil {
		return nil, err
	}
	result := new(Result[free.Word, E])
	coef.SetRing(result, r.Ring)
	result.outcome, err = cosetModule(ctx, t, values)
	if err != nil {
		return nil, err
	}
	return QuotientContext(ctx, result)
}

// twoSided returns the theory of two-sided ideals in the caller's ring, and the relations as the engine has them.
func twoSided[E any](r *free.Ring[E], relations []free.Poly[E]) (*theory[free.Word], []coef.Poly, error) {
	t, err := freeTheory(coef.FreeRing(r), free.TwoSided)
	if err != nil {
		return nil, nil, err
	}
	values, err := accept(t, r.Ring, relations, true)
	return t, values, err
}

func cosetModule(ctx context.Context, t *theory[free.Word], relations []coef.Poly) (none outcome[free.Word], err error) {
	// These bound the table, and the edges whose words are spelt. In a left module they share no prefixes.
	const mostBytes, mostEdges, mostLeftEdges = 1 << 29, 1 << 23, 1 << 19
	r := t.free
	c, all := r.Config(), t.split(slices.Concat(t.implied, relations)...)
	if len(c.Module.Generators) != 1 || len(c.Quiver.Vertices) > 0 || r.Letters() == 0 || !monoid.Presents(r, all) {
		return none, ErrNoTable
	}
	pool, release := par.New(ctx, 1)
	defer release()
	left := c.Module.Side == free.Left
	enumeration := enumerate(pool, r, all, left)
	var table *coset.Table
	for table == nil && err == nil && !pool.Stopped() && memory.Held() < pool.Limit()/2 {
		table, err = enumeration.Turn(int(min(pool.Limit()/4, mostBytes)))
	}
	if table == nil || table.Len()*r.Letters() > mostEdges || left && table.Len()*r.Letters() > mostLeftEdges {
		return none, cmp.Or(pool.Err(), ErrNoTable)
	}
	generator := free.NewWord(free.Letter(r.Letters()))
	basis := list.Map(coset.Edges(pool, r, table, left), func(f coef.Poly) coef.Poly {
		if left {
			return r.Sandwich(free.Word{}, f, generator)
		}
		return r.Sandwich(generator, f, free.Word{})
	})
	if pool.Stopped() {
		return none, pool.Err()
	}
	// The edges are a complete basis of the same module over the free algebra.
	state := run.State[free.Word]{Basis: basis, Complete: true}
	return outcome[free.Word]{theory: t, state: state, status: Complete, machine: machine{threads: 1}, reducer: new(atomic.Pointer[reducer[free.Word]])}, nil
}

// enumerate starts on the relations of a module, mirrored if that is a left one.
func enumerate(pool *par.Pool, r *coef.Ring, relations []coef.Poly, left bool) *coset.Enumeration {
	p := monoid.Of(r, relations)
	if left {
		p = p.Reversed()
	}
	var algebra, subgroup []monoid.Relation
	for i, relation := range p.Relations {
		if r.InModule(leadingWord(relations[i])) {
			subgroup = append(subgroup, monoid.Relation{relation[0][1:], relation[1][1:]})
		} else {
			algebra = append(algebra, relation)
		}
	}
	p.Relations = algebra
	return coset.New(p, subgroup, pool.Stopped)
}
