package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/pbw"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

// A freeIdeal is what only an ideal of the free algebra can do.
type freeIdeal interface {
	quotient(ctx context.Context, r *Result) (*algebra, error)
	// infinite reports whether the quotient is plainly of infinite dimension.
	infinite(ctx context.Context) bool
	// cosets is quotient by enumeration. It returns nil if that does not apply or gives up.
	cosets(ctx context.Context) *algebra
	betti(ctx context.Context, r *Result, length int, opts engine.Options) (*engine.BettiTable, error)
	// inhomogeneous returns the index of the first such relation, which is past the last for inverses, or -1.
	inhomogeneous() int
	quadratic(r *Result) bool
	config() free.Config
	// presentsMonoid reports whether the relations are all given, have at most two terms each, and are not all homogeneous.
	presentsMonoid() bool
	// presentsPBW reports whether they say how each pair of letters commutes.
	presentsPBW() bool
	// certify derives a query or, if that is empty, every element of a result.
	certify(ctx context.Context, p *Problem, query string, r *Result) (format.Document, error)
	checkCertificate(ctx context.Context, p, against *Problem) (shown []string, err error)
	embed(p *Problem, into format.Kind) (format.Document, error)
	// export writes the problem, or a result of it, for another system. Without a writer it only checks the ring.
	export(w io.Writer, to string, p *Problem, r *Result, data bool) error
	// withAdjoints closes the generators under the involution, if there is one.
	withAdjoints() ideal
	// withoutApproximations sets so many first generators to 0, if they are a truncated basis in a completed algebra and so need not lie in the ideal.
	withoutApproximations(n int) ideal
	// vanishes reports whether a result shows that its module is 0.
	vanishes(r *Result) bool
	// tables returns the sections of a structure, and puts their lines in saved. Load undoes that.
	tables(s run.Structure, saved *format.Saved) []format.Section
	load(ctx context.Context, p *Problem) (run.Structure, error)
	// find looks for the structure of this name, and for no other.
	find(ctx context.Context, name string, threads int) (run.Structure, error)
	// quotients returns nil unless the relations present a monoid.
	quotients() *structure.Quotients
	sameBasis(r *Result, printed []string) (bool, error)
}

// inFree implements freeIdeal.
type inFree struct{ *typed[free.Word] }

func inFreeAlgebra(source *format.Problem, p *Problem, k coef.Field) error {
	r, fs, err := format.LoadFree(source, k)
	if err == nil {
		err = format.Slips(source, r, fs)
	}
	if err == nil && p.settings.Homogenize {
		if p.header.Side != free.TwoSided || r.Local() {
			return errors.New("only a two-sided ideal can be homogenized, and not in a completed algebra")
		}
		r, fs, err = r.Homogenize(fs)
	}
	if err != nil {
		return err
	}
	t := newTyped(r, r.Ring, fs, r.WordDegree, engine.FreeGBasis[coef.Value])
	p.ring, p.ideal, t.free, t.measure = format.FreeKeys(r, p.header.Side), t, r, growth
	p.config.free, t.partial = new(r.Config()), p.header.Partial
	return nil
}

func (t inFree) infinite(ctx context.Context) bool {
	if t.partial {
		return false
	}
	shown, _ := engine.Infinite(ctx, t.free, t.generators) // they are the ring's own
	return shown
}

func (t inFree) withAdjoints() ideal { return t.with(format.WithAdjoints(t.free, t.generators)) }

func (t inFree) withoutApproximations(n int) ideal {
	if !t.free.Local() || t.inhomogeneous() < 0 {
		return t.typed
	}
	return t.with(append(make([]coef.Poly, n), t.generators[n:]...))
}

func (t inFree) vanishes(r *Result) bool {
	c := t.config()
	left := len(c.Module.Generators) * max(len(c.Quiver.Vertices), 1)
	if left == 0 {
		return false
	}
	for _, f := range t.result(r).Basis() {
		if w := f.Lead().Monomial; w.Len() == 1 && t.free.InModule(w) {
			left--
		}
	}
	return left == 0
}

func (t inFree) config() free.Config { return t.free.Config() }

func (t inFree) inhomogeneous() int {
	return slices.IndexFunc(t.withImplied(), func(f coef.Poly) bool { return !t.free.Homogeneous(t.free.Parts(f)...) })
}

func (t inFree) presentsMonoid() bool {
	all := slices.Concat(t.generators, t.free.InverseRelations())
	return !t.partial && !t.free.Local() && !t.free.Homogeneous(all...) && !slices.ContainsFunc(all, func(f coef.Poly) bool { return f.Len() > 2 })
}

func (t inFree) presentsPBW() bool { return !t.free.Local() && pbw.Presents(t.free, t.generators) }

func (p *Problem) free() (freeIdeal, error) {
	if f := p.ideal.algebra(); f != nil {
		return f, nil
	}
	return nil, fmt.Errorf("this needs ring: free, not ring: %s", p.Kind())
}

// Certify writes a polynomial as a sum of multiples of the relations, in a file that Verify checks. It
// needs the free algebra. If the context ends or the bound is reached first, the error wraps engine.ErrNotShown.
func (p *Problem) Certify(ctx context.Context, query string) (format.Document, error) {
	f, err := p.free()
	if err != nil {
		return format.Document{}, err
	}
	return f.certify(ctx, p, cmp.Or(query, "0"), nil)
}

// CertifyBasis is Certify for every element of a result of the problem.
func (p *Problem) CertifyBasis(ctx context.Context, r *Result) (format.Document, error) {
	f, err := p.free()
	switch {
	case err != nil:
		return format.Document{}, err
	case r == nil || !slices.Equal(r.problem.ring, p.ring):
		return format.Document{}, &field.ArgumentError{Cause: "the result is not in the ring of the problem"}
	}
	return f.certify(ctx, p, "", r)
}

func (t inFree) certify(ctx context.Context, p *Problem, query string, r *Result) (format.Document, error) {
	var targets []coef.Poly
	if r != nil {
		targets = t.result(r).Basis()
	} else {
		f, err := t.query(ctx, p.notation, query)
		if err != nil {
			return format.Document{}, err
		}
		targets = append(targets, f)
	}
	c, err := engine.Certify(ctx, t.free, t.generators, targets, engine.Options{Degree: p.Bound(), Side: p.header.Side})
	if err != nil {
		return format.Document{}, err
	}
	d := format.Certificate(t.free, p.header.Side, c)
	d.Threads = p.settings.Threads
	return d, nil
}

// Embed returns the relations of a free algebra under ι, for format.Skew, or under ι′, for format.Difference.
func (p *Problem) Embed(into format.Kind) (format.Document, error) {
	f, err := p.free()
	switch {
	case into != format.Skew && into != format.Difference:
		return format.Document{}, fmt.Errorf("an embedding goes into skew or difference, not %q", into)
	case err != nil:
		return format.Document{}, err
	case p.header.Side != free.TwoSided:
		return format.Document{}, errors.New("only a two-sided ideal can be embedded")
	}
	d, err := f.embed(p, into)
	d.Keys, d.Threads = append(slices.Concat(d.Keys, p.inherited()), format.Number("degree", p.header.Degree)), p.settings.Threads
	return d, err
}

func (t inFree) embed(p *Problem, into format.Kind) (format.Document, error) {
	if t.free.Plain() != t.free || t.free.Local() || t.partial {
		return format.Document{}, errors.New("a module, a path algebra, a completed algebra or a presentation that lacks relations cannot be embedded")
	}
	if i := t.inhomogeneous(); i >= 0 {
		return format.Document{}, p.source.ErrorAt(i, "only homogeneous relations can be embedded; try --homogenize")
	}
	if into == format.Difference {
		e, err := letterplace.Embed(t.free)
		if err != nil {
			return format.Document{}, err
		}
		images := format.Polys[letterplace.Monomial, coef.Value]("relations", e.Ring(), list.Map(t.generators, e.Map))
		return format.Document{Keys: format.CommutativeKeys(e.Ring()), Sections: []format.Section{images}}, nil
	}
	e, err := skew.Embed(t.free)
	if err != nil {
		return format.Document{}, err
	}
	images := format.Polys[skew.Monomial, coef.Value]("relations", e.Ring(), list.Map(t.generators, e.Map))
	return format.Document{Keys: format.SkewKeys(e.Ring(), free.TwoSided), Sections: []format.Section{images}}, nil
}
