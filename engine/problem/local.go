package problem

import (
	"context"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// local reports whether the problem is in a completed algebra.
func (p *Problem) local() bool { return p.config.free != nil && p.config.free.Local }

// Endless reports whether the problem is in a completed algebra, has no bound, and is plainly of infinite dimension. Unless its relations are homogeneous a run then never ends.
func (p *Problem) Endless(ctx context.Context) bool {
	f := p.ideal.algebra()
	return p.local() && p.header.Degree < 0 && f.inhomogeneous() >= 0 && f.infinite(ctx)
}

// endlessDegree is where a question about such a problem gives up.
const endlessDegree = 8

// patiently returns options under which the run of a question ends.
func (p *Problem) patiently(ctx context.Context, opts engine.Options) engine.Options {
	if tell := opts.OnDegree; p.Endless(ctx) {
		opts.OnDegree = func(s engine.Summary) bool {
			degree, _ := s.Degree().Get()
			return (tell == nil || tell(s)) && degree < endlessDegree
		}
	}
	return opts
}

// modulo returns the note for an answer from a truncated basis in a completed algebra, or "".
func (r *Result) modulo() string {
	if degree, bounded := r.Degree().Get(); bounded && r.problem.local() && r.Status() != engine.Complete {
		return fmt.Sprint("modulo all words above degree ", degree)
	}
	return ""
}

// plainMember returns the answer yes if the relations give a query without any limit, up to its own degree, and else nil.
// That takes a basis in the free algebra, which is none of this problem. So the answer has the given result, and the divisors of both.
func (p *Problem) plainMember(ctx context.Context, query string, given *Result, divisors []string, opts engine.Options) *Answer {
	t := p.ideal.algebra().(inFree)
	if known := p.past.known; known != nil && known.Degree != (engine.Bound{}) {
		t = t.withoutApproximations(known.Size).algebra().(inFree)
	}
	f, err := t.query(ctx, p.notation, query)
	if err != nil {
		return nil
	}
	global := t.free.Global()
	sorted := func(f coef.Poly) coef.Poly { return global.Poly(poly.Raw(f)...) }
	opts.Known = &engine.Known{Generators: true, Certainty: p.Certainty()}
	opts.Degree, opts.OnDegree, opts.OnStructure = engine.UpTo(max(global.Degree(f), p.header.Degree)), nil, nil
	verdict, result, err := engine.Member(ctx, sorted(f), opts, func(opts engine.Options) (*engine.Result[free.Word, coef.Value], error) {
		return engine.FreeGBasis(ctx, global, list.Map(t.generators, sorted), opts)
	})
	if err != nil || verdict != engine.Yes {
		return nil
	}
	a := newAnswer(given, format.Text("member", "yes"))
	a.probable = result.Certainty() != engine.Proved
	return a.qualified(slices.Concat(divisors, t.divisors(result.NonZero()))...)
}
