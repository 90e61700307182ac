package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

// A refutation is an error which shows that a result or a certificate is wrong.
type refutation struct{ error }

func (r refutation) Unwrap() error { return r.error }

// A doubt is a check that has failed without showing that.
type doubt struct{ error }

// Verify checks a saved result or a certificate in exact arithmetic, and says what that has shown. It takes a
// result for what it claims to be, whatever its checksum. Against may be nil, or a problem in the same ring.
func (p *Problem) Verify(ctx context.Context, against *Problem) (*Answer, error) {
	if against != nil && !slices.Equal(against.ring, p.ring) {
		return nil, errors.New("the problem has another field, other variables or another order; the flags --field, --vars and --order apply to it")
	}
	var shown, open []string
	var err error
	switch f := p.ideal.algebra(); {
	case p.IsCertificate() && f != nil:
		shown, err = f.checkCertificate(ctx, p, against)
		if against == nil {
			open = []string{"that the relations are those of any given problem (use --against)"}
		}
	case p.past.saved != nil && unbegun(p.past.saved):
		err = doubt{errors.New("the run stopped before it had finished a degree, so this result claims nothing")}
	case p.past.saved != nil && p.past.saved.Valid && p.past.saved.Over != "":
		shown, open, err = p.verifyStructure(ctx, against)
	case p.past.saved != nil && p.past.saved.Valid:
		shown, open, err = p.verifyBasis(ctx, against)
	default:
		err = errors.New("this is neither a result nor a certificate")
	}
	if _, undecided := errors.AsType[doubt](err); undecided {
		a := newAnswer(nil, format.Text("verified", "unknown"))
		a.unknown(err.Error())
		return a, nil
	} else if err != nil {
		return Unverified(ctx, err)
	}
	a := newAnswer(nil, format.Text("verified", "yes"), format.Sentences("shown", shown))
	if open != nil {
		a.Keys = append(a.Keys, format.Sentences("not-shown", open))
	}
	return a, nil
}

// Unverified returns the answer of Verify for a file that Load has refused with this error. That is no if
// the file is not whole, and unknown if the context has ended. Any other error it returns as it is.
func Unverified(ctx context.Context, err error) (*Answer, error) {
	_, refuted := errors.AsType[refutation](err)
	switch {
	case ctx.Err() != nil:
		a := newAnswer(nil, format.Text("verified", "unknown"))
		a.stopped(ctx)
		return a, nil //nolint:nilerr // a stop is an answer
	case !refuted && !errors.Is(err, format.ErrSize):
		return nil, err
	}
	if place, ok := errors.AsType[*format.Error](err); ok {
		err = place
	}
	return &Answer{Verdict: engine.No, Keys: format.Keys{format.Text("verified", "no"), format.Text("fault", err.Error())}, Fault: err}, nil
}

func (p *Problem) verifyBasis(ctx context.Context, against *Problem) (shown, open []string, err error) {
	saved := p.past.saved
	opts := engine.Options{Side: p.header.Side, Known: claimed(saved), Threads: p.settings.Threads, OnDegree: func(engine.Summary) bool { return false }}
	opts.Degree = opts.Known.Degree
	o, err := p.ideal.complete(ctx, opts)
	if err != nil {
		return nil, nil, p.place(err)
	}
	result := &Result{problem: p, outcome: o}
	if result.Status() == engine.Stopped || result.Len() != saved.Size || len(result.Steps()) > 0 {
		return nil, nil, refutation{p.source.ErrorAt(saved.Size, "a relation within the degree is not part of the basis")}
	}
	var relations ideal
	open = []string{"that the basis belongs to any given problem (use --against)"}
	if against != nil {
		relations, shown = against.ideal, []string{"every relation of the problem reduces to zero, or is carried under relations:"}
		open = []string{"that the basis lies in the ideal of the problem (use gb --certificate or --prove)"}
		if p.local() {
			open = []string{"that the basis lies in the closed ideal of the problem (use gb --prove)"}
		}
	}
	if p.past.edited {
		open = append(open, "that the file is as lpgb wrote it, since its checksum does not match")
	}
	overlaps, err := p.ideal.verify(ctx, result, relations)
	if e, ok := errors.AsType[*engine.RelationError](err); ok && result.Status() != engine.Complete && !p.local() && p.ideal.rises(result) {
		return nil, nil, doubt{against.source.ErrorAt(e.Index, e.Cause+", but in this order a truncated basis has no unique remainders; try a higher degree")}
	} else if ok {
		return nil, nil, refutation{against.source.ErrorAt(e.Index, e.Cause)}
	}
	form, reach := "monic and reduced", "of any degree"
	if result.Status() != engine.Complete {
		reach = "up to degree " + result.Degree().String()
		if p.Kind() == format.Operators {
			form = "monic"
		}
	}
	return slices.Insert(shown, 0, fmt.Sprintf("the %d elements are %s", result.Len(), form),
		fmt.Sprintf("all %d necessary overlaps %s reduce to zero", overlaps, reach)), open, p.place(err)
}

func (t *typed[M]) verify(ctx context.Context, r *Result, against ideal) (int, error) {
	if against == nil {
		return t.result(r).Verify(ctx)
	}
	return t.result(r).Verify(ctx, against.(*typed[M]).withImplied()...)
}

// withImplied returns the generators, and then the relations of inverses.
func (t *typed[M]) withImplied() []poly.Poly[M, coef.Value] {
	if t.free == nil {
		return t.generators
	}
	return slices.Concat(t.generators, any(t.free.InverseRelations()).([]poly.Poly[M, coef.Value]))
}

func (t inFree) checkCertificate(ctx context.Context, p, against *Problem) (shown []string, err error) {
	c, err := format.LoadCertificate(p.source.Within(ctx, 1), t.free, t.generators)
	if err != nil {
		return nil, err
	}
	err = t.free.CheckContext(ctx, c, p.header.Side)
	if e, ok := errors.AsType[*free.CertificateError](err); ok {
		err = refutation{p.source.DerivationError(e.Derivation, "this line is wrong: "+e.Cause)}
	}
	if err != nil {
		return nil, err
	}
	what := fmt.Sprintf("each of the %d claims", len(c.Claims))
	if len(c.Claims) == 1 {
		what = expr.Abridge(t.ring.Format(c.Claims[0].Value))
	}
	shown = []string{fmt.Sprintf("%s lies in the %s ideal of the %d relations, by %d steps", what, p.header.Side, len(c.Relations), len(c.Steps))}
	if against == nil {
		return shown, nil
	}
	given := map[string]bool{}
	for _, f := range against.ideal.(*typed[free.Word]).withImplied() {
		given[t.ring.Format(t.ring.Monic(f))] = true
	}
	for i, f := range c.Relations {
		if !given[t.ring.Format(t.ring.Monic(f))] {
			return nil, refutation{p.source.ErrorAt(i, "this is not a relation of the problem")}
		}
	}
	return append(shown, "these are relations of the problem"), nil
}
