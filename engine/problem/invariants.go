package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// This file has the questions about the structure of an algebra or a module.

type wordResult = engine.Result[free.Word, coef.Value]

// needingFinite says what to do about engine.ErrInfinite.
func needingFinite(a *Answer, err error, advice string) (*Answer, error) {
	if errors.Is(err, engine.ErrInfinite) {
		return nil, fmt.Errorf("%w%s", err, advice)
	}
	return a, err
}

// Centre returns a basis of the centre if the dimension is finite.
// With a bound it returns the central elements up to that degree, and how many each degree adds.
func (p *Problem) Centre(ctx context.Context, opts engine.Options) (*Answer, error) {
	a, err := inFreeAlgebra(ctx, p, engine.Centre, opts, func(t *inWords, c *engine.Subspace[coef.Value], err error) *Answer {
		a, bound := answerFrom(p, t, c.Grounds, err), p.header.Degree
		switch {
		case err != nil && bound < 0:
			a.add(unknownKey("dimension"))
			return a.qualified(false)
		case err != nil:
			a.add(unknownKey("coefficients"))
			return a.qualified(false)
		case c.Whole:
			a.addDimension(len(c.Basis))
		}
		if a.Elements = t.polynomials("basis", c.Basis, false); bound >= 0 {
			a.Coefficients = list.Map(c.Counts, func(n int) *big.Int { return big.NewInt(int64(n)) })
			a.add(numbersKey("coefficients", c.Counts))
		}
		return a.qualified(true)
	})
	return needingFinite(a, err, "; give a --degree, for the central elements up to that")
}

// Radical returns a basis of the Jacobson radical of an algebra of finite dimension, and its layers.
func (p *Problem) Radical(ctx context.Context, opts engine.Options) (*Answer, error) {
	a, err := inFreeAlgebra(ctx, p, engine.Radical, opts, func(t *inWords, j *engine.Subspace[coef.Value], err error) *Answer {
		a := answerFrom(p, t, j.Grounds, err)
		if err != nil {
			a.add(unknownKey("dimension"))
			return a.qualified(false)
		}
		layers, semisimple := j.Layers, engine.No
		if len(j.Basis) == 0 {
			semisimple = engine.Yes
		}
		if len(layers) == 0 {
			layers = []int{0}
		}
		a.Elements, a.Layers = t.polynomials("basis", j.Basis, false), j.Layers
		a.addDimension(len(j.Basis))
		a.add(numbersKey("layers", layers), files.Text("semisimple", semisimple.String()))
		return a.qualified(true)
	})
	return needingFinite(a, err, ", and radical needs one that is")
}

// Hochschild returns the dimensions of the Hochschild cohomology and homology of an algebra of finite dimension, in the degrees up to a length.
func (p *Problem) Hochschild(ctx context.Context, length int, opts engine.Options) (*Answer, error) {
	ask := func(ctx context.Context, r *wordResult, opts engine.Options) (*engine.HochschildTable[coef.Value], error) {
		return engine.Hochschild(ctx, r, length, opts)
	}
	a, err := inFreeAlgebra(ctx, p, ask, opts, func(t *inWords, h *engine.HochschildTable[coef.Value], err error) *Answer {
		a := answerFrom(p, t, h.Grounds, err)
		a.Cohomology, a.Homology = h.Cohomology, h.Homology
		a.add(numbersKey("cohomology", h.Cohomology), numbersKey("homology", h.Homology))
		return a.qualified(len(h.Cohomology) > 0)
	})
	return needingFinite(a, err, ", and hochschild needs one that is")
}

// Betti returns the graded Betti numbers of the module, or else of the ground field, for the terms up to a length.
// If the relations are not homogeneous, the algebra must be as for [engine.Ranks], and the table has only Ranks.
func (p *Problem) Betti(ctx context.Context, length int, opts engine.Options) (*Answer, error) {
	ask := func(ctx context.Context, r *wordResult, opts engine.Options) (*engine.Resolution[coef.Value], error) {
		return engine.Betti(ctx, r, length, opts)
	}
	a, err := inFreeAlgebra(ctx, p, ask, opts, speller(p, spellBetti))
	switch {
	case !errors.Is(err, engine.ErrInfinite):
		return a, err
	case inhomogeneous(idealOf(p).words()) < 0:
		return nil, errors.New("Betti numbers in a completed algebra need a finite dimension")
	}
	const cause = "Betti numbers need homogeneous relations, or an algebra of finite dimension; try weights: or --homogenize"
	return nil, p.source.ErrorAt(inhomogeneous(idealOf(p).words()), cause)
}

func spellBetti(p *Problem, t *inWords, b *engine.Resolution[coef.Value], err error) *Answer {
	a, known := answerFrom(p, t, b.Grounds, err), b.Numbers != nil || b.Ranks != nil
	if known {
		a.Betti = &b.BettiTable
	}
	for i, numbers := range b.Numbers {
		items := list.Map(slices.Sorted(maps.Keys(numbers)), func(d int) string { return fmt.Sprint(d, ":", numbers[d]) })
		key := files.List(fmt.Sprint("betti-", i), items)
		key.Value = cmp.Or(key.Value, "0")
		a.add(key)
	}
	for i, rank := range b.Ranks {
		a.add(files.Text(fmt.Sprint("betti-", i), strconv.Itoa(rank)))
	}
	ofField := t.known.Side == free.TwoSided && !solve.HasModule(t.known.Free)
	if ofField {
		a.add(sizeKey("global-dimension", b.Finite, strconv.Itoa(b.Dimension)))
	} else {
		a.add(sizeKey("projective-dimension", b.Finite, strconv.Itoa(b.Dimension)))
	}
	switch degree, bounded := b.Degree.Get(); {
	case b.Numbers == nil && !t.known.Local && inhomogeneous(t) < 0:
		a.add(unknownKey("degree"))
	case b.Numbers != nil && bounded:
		a.add(files.Number("degree", degree))
	case b.Numbers != nil:
		a.add(files.Number("degree", -1))
	}
	if ofField && b.Numbers != nil {
		a.add(files.Text("koszul", b.Koszul.String()))
	}
	return a.qualified(known)
}

// Kernel presents the subalgebra that some elements generate, each of which has a name. With a bound, the relations above that are missing.
func (p *Problem) Kernel(ctx context.Context, names, elements []string, opts engine.Options) (*Answer, error) {
	ask := func(ctx context.Context, r *wordResult, opts engine.Options) (*engine.Presentation[coef.Value], error) {
		fs, err := idealOf(p).words().elements(ctx, p, elements)
		if err != nil && ctx.Err() == nil {
			return nil, err
		}
		return engine.Kernel(ctx, r, names, fs, opts)
	}
	return inFreeAlgebra(ctx, p, ask, opts, speller(p, spellPresentation))
}

// Syzygies presents the submodule that the relations of a module generate. Generator i stands for relation i of the module.
// With a bound, the relations above that are missing.
func (p *Problem) Syzygies(ctx context.Context, opts engine.Options) (*Answer, error) {
	p, err := p.writtenOut(ctx)
	if err != nil {
		return nil, err
	}
	return inFreeAlgebra(ctx, p, engine.Syzygies, opts, speller(p, spellPresentation))
}

// asProblem returns a function for inFreeAlgebra that makes a presentation the Problem of the answer, with a bound.
// If none was found, the key is unknown.
func asProblem(p *Problem, key string, bound engine.Bound) func(*inWords, *engine.Presentation[coef.Value], error) *Answer {
	return func(t *inWords, found *engine.Presentation[coef.Value], err error) *Answer {
		a := answerFrom(p, t, found.Grounds, err)
		if found.Basis == nil {
			a.add(unknownKey(key))
			return a.qualified(false)
		}
		known, _ := solve.Get(found.Basis)
		q := must.Get(fromRing(known.Free, known.Relations, Settings{Threads: p.settings.Threads}))
		a.Problem = must.Get(knowing(q, idealOf(q).words().with(known)).Problem().WithBound(bound))
		a.Keys = a.Problem.Document().Keys
		return a
	}
}

// spellPresentation makes a presentation the result of a problem of its own.
func spellPresentation(p *Problem, t *inWords, found *engine.Presentation[coef.Value], err error) *Answer {
	a := answerFrom(p, t, found.Grounds, err)
	if found.Basis == nil {
		a.add(unknownKey("status"))
		return a.qualified(false)
	}
	if a.Limit != nil {
		a.Notes[0] = p.hint(a.Limit) // its degree is that of the new basis, and not of the old
	}
	known, _ := solve.Get(found.Basis)
	keys := map[string]string{}
	if known.Partial() {
		keys["degree"], keys[partialKey] = strconv.Itoa(known.KnownUpTo), strconv.Itoa(known.KnownUpTo)
	}
	q := must.Get(fromRing(known.Free, known.Relations, Settings{Threads: p.settings.Threads, Keys: keys}))
	a.Presentation = knowing(q, idealOf(q).words().with(known))
	if a.Keys = a.Presentation.Document().Keys; known.Partial() {
		a.Notes = slices.Insert(a.Notes, 0, q.lacking())
	}
	return a
}
