package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// An ideal is the part of a problem that depends on the type of its monomials: the relations, and all that is known of them.
type ideal interface {
	field() coef.Field
	// given returns what the relations rest on.
	given() solve.Conditions
	// words returns nil unless the ring is the free algebra.
	words() *inWords
	relations(equations bool) Polynomials
	expand(ctx context.Context, p *Problem, texts []string) (Polynomials, error)

	// These tell of the basis that is known.
	outcome() Outcome
	conditions() solve.Conditions
	sections(equations bool) (basis, pending Polynomials)
	begun() run.Begun

	// These call the engine.
	degrees(ctx context.Context, opts engine.Options) iter.Seq2[ideal, error]
	dimension(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error)
	hilbert(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error)
	member(ctx context.Context, p *Problem, query string, opts engine.Options) (*Answer, error)
	reduce(ctx context.Context, p *Problem, queries []string, opts engine.Options) (*Answer, error)
	// verify checks the basis, and reduces the relations of another problem of the ring if that is not nil.
	verify(ctx context.Context, threads int, against *Problem) (checked ideal, overlaps int, err error)
	contained(ctx context.Context, against *Problem) bool
	within(ctx context.Context, saved, against *Problem) (engine.Certainty, error)
	lift(pool *par.Pool, p *Problem, images []*Problem) (unlucky []field.Prime, err error)

	// These are for saved results.
	digestOfLines(threads int) []byte
	digestOfBasis(threads int) []byte
	claiming(s *files.Saved, over run.Structure) ideal
	resuming(checkpoint ideal) ideal
}

// An opaque is an ideal whose type names no generic one. Go compiles a generic type anew in each package that can reach it through the
// fields or the methods of a type, whether exported or not. So no exported type of this package has a field or a method that names one,
// and a program that imports it need not compile the engine again.
type opaque interface{ outcome() Outcome }

func idealOf(p *Problem) ideal { return p.held.(ideal) }

// typed implements ideal.
type typed[M any] struct {
	// lines are the polynomials as the file has them: its basis, if it has one, and then its relations.
	lines []complete.Poly[M]
	known *solve.Result[M]
}

// inWords is an ideal of the free algebra.
type inWords = typed[free.Word]

// fieldOf returns that of the coefficients.
func fieldOf(ctx context.Context, p *Problem) (coef.Field, error) {
	if p.header.Integers != nil {
		return coef.Integers{Z: *p.header.Integers}, nil
	}
	var constants coef.Field = coef.Rationals{}
	if p.header.Prime != (field.Prime{}) {
		constants = coef.Residues{Prime: p.header.Prime}
	}
	if p.header.Root != "" {
		adjoin := func(minimal []coef.Value) (coef.Field, error) {
			return coef.Extension(ctx, constants, p.header.Root, minimal)
		}
		var err error
		if constants, err = files.LoadExtension(p.source.Within(ctx, p.settings.Threads), constants, adjoin); err != nil {
			return nil, err
		}
	}
	independent := slices.DeleteFunc(slices.Clone(p.header.Params), func(name string) bool { return name == p.header.Root })
	if len(independent) == 0 {
		return constants, nil
	}
	return coef.Functions(constants, independent), nil
}

// expandInScript is the files.Expander.
func expandInScript(ctx context.Context, source *files.Problem, commutative bool) (string, error) {
	p, err := declare(source, Settings{Threads: 1})
	if err != nil {
		return "", err
	}
	k, err := fieldOf(ctx, p)
	if err != nil {
		return "", err
	}
	return files.Expand(source, k, commutative)
}

// load sets the ring and the ideal of p.
func load(ctx context.Context, p *Problem, k coef.Field) error {
	source, side := p.source.Within(ctx, p.settings.Threads), p.header.Side
	switch p.header.Kind {
	case files.Free:
		if p.settings.Homogenize {
			source = source.WritingOut()
		}
		r, fs, deferred, err := files.LoadFree(source, k)
		if err != nil {
			return err
		}
		given, err := loadContext(p, r.Ring)
		if err = cmp.Or(files.RefuseAmbiguous(source, r, fs), err); err != nil {
			return err
		}
		if err := setFree(p, r, fs, given); err != nil {
			return err
		}
		p.setDeferred(deferred)
		return loadBraiding(ctx, p, source, r)
	case files.Skew:
		r, fs, err := files.LoadSkew(source, k)
		if err != nil {
			return err
		}
		p.ring = files.SkewKeys(r, side)
		return loadIdeal(p, r, complete.Skew, fs)
	case files.Operators:
		r, fs, err := files.LoadOperators(source, k)
		if err != nil {
			return err
		}
		p.ring = files.OperatorKeys(r)
		return loadIdeal(p, r, complete.Operators, fs)
	}
	r, fs, err := files.LoadCommutative(source, k)
	if err != nil {
		return err
	}
	if p.ring = files.CommutativeKeys(r); p.header.Kind == files.Difference {
		return loadIdeal(p, r, complete.Differences, fs)
	}
	return loadIdeal(p, r, complete.Equivariant, fs)
}

// loadContext sets the notation of p, and returns what the file says that its relations rest on.
func loadContext[M any](p *Problem, ring *poly.Ring[M, coef.Value]) (solve.Conditions, error) {
	notation, err := files.LoadNotation(p.source, ring)
	if err != nil {
		return solve.Conditions{}, err
	}
	p.notation = notation
	c, err := files.LoadConditions(p.source, ring)
	return solve.Conditions(c).Coprime(ring.Field()), err
}

func loadIdeal[R, M any](p *Problem, ring R, theoryOf func(R, free.Side) (*complete.Theory[M], error), fs []complete.Poly[M]) error {
	theory, err := theoryOf(ring, p.header.Side)
	if err != nil {
		return err
	}
	given, err := loadContext(p, theory.Ring)
	return cmp.Or(err, setIdeal(p, theory, fs, given))
}

// setFree gives p some relations in a free algebra.
func setFree(p *Problem, r *coef.Ring, fs []coef.Poly, given solve.Conditions) (err error) {
	if p.settings.Homogenize {
		if p.header.Side != free.TwoSided || r.Local() {
			return errors.New("only a two-sided ideal can be homogenized, and not in a completed algebra")
		} else if r, fs, err = rings.Homogenize(r, fs); err != nil {
			return err
		}
		// The definitions of a group would change their meaning.
		if p.notation = new(poly.Notation); p.source.Writing() == "" {
			p.notation, err = files.LoadNotation(p.source, r.Ring)
		}
	}
	theory, refused := complete.Words(r, p.header.Side)
	if err = cmp.Or(err, refused); err != nil {
		return err
	}
	p.ring = files.FreeKeys(r, p.header.Side)
	return setIdeal(p, theory, fs, given)
}

func setIdeal[M any](p *Problem, theory *complete.Theory[M], fs []complete.Poly[M], given solve.Conditions) error {
	if refusal, ok := errors.AsType[*poly.RelationError](theory.Accept(fs, true)); ok {
		return p.source.ErrorAt(refusal.Index, refusal.Cause)
	}
	presented := solve.NewIdeal(theory, fs, given)
	if p.header.Partial {
		presented.KnownUpTo = p.header.RelationsUpTo
	}
	p.held = &typed[M]{fs, solve.Begin(presented)}
	return nil
}

// wordsOf returns the ideal of a problem that must be in the free algebra.
func wordsOf(p *Problem) (*inWords, error) {
	if t := idealOf(p).words(); t != nil {
		return t, nil
	}
	return nil, fmt.Errorf("this needs ring: free, not ring: %s", p.header.Kind)
}

func (t *typed[M]) words() *inWords {
	words, _ := ideal(t).(*inWords)
	return words
}

// with returns the ideal with other knowledge.
func (t *typed[M]) with(known *solve.Result[M]) *typed[M] { return &typed[M]{t.lines, known} }

// presenting returns the ideal of other relations, of which nothing is known.
func (t *typed[M]) presenting(relations []complete.Poly[M]) *typed[M] {
	other := *t.known.Ideal
	other.Relations = relations
	return t.with(solve.Begin(&other))
}

// result returns what is known, as the engine takes it.
func (t *typed[M]) result() *engine.Result[M, coef.Value] {
	r := new(engine.Result[M, coef.Value])
	solve.Put(r, t.known, t.known.Ring)
	return r
}

// towards is result for a question, which has the bound of the options even if that is none.
func (t *typed[M]) towards(opts engine.Options) *engine.Result[M, coef.Value] {
	if _, bounded := opts.Degree.Get(); bounded {
		return t.result()
	}
	unbounded := *t.known
	unbounded.Bound = run.Unbounded
	return t.with(&unbounded).result()
}

// after undoes result.
func (t *typed[M]) after(r *engine.Result[M, coef.Value]) *typed[M] {
	known, _ := solve.Get(r)
	return t.with(known)
}

func (t *typed[M]) field() coef.Field            { return t.known.Ring.Field() }
func (t *typed[M]) given() solve.Conditions      { return t.known.Given }
func (t *typed[M]) outcome() Outcome             { return t.result() }
func (t *typed[M]) conditions() solve.Conditions { return t.known.Conditions }
func (t *typed[M]) begun() run.Begun             { return t.known.Begun }

func (t *typed[M]) degrees(ctx context.Context, opts engine.Options) iter.Seq2[ideal, error] {
	return func(yield func(ideal, error) bool) {
		for r, err := range engine.Degrees(ctx, t.result(), opts) {
			if err != nil {
				yield(nil, err)
			} else if !yield(t.after(r), nil) {
				return
			}
		}
	}
}

func (t *typed[M]) relations(equations bool) Polynomials {
	return t.withDeferred(t.polynomials("relations", t.withoutDeferred(t.known.Relations), equations))
}

func (t *typed[M]) sections(equations bool) (basis, pending Polynomials) {
	return t.polynomials("basis", t.known.Basis, equations), t.withDeferred(t.polynomials("relations", t.pending(), equations))
}
