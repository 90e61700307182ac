package problem

import (
	"cmp"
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
// result for what it claims to be, whatever its checksum.
//
// Against may be nil, or a problem in the same ring. The answer for a result is then yes only if both have the same ideal, up to the
// bound of the result. That takes a run of the problem, and the key certainty says if the answer rests on random numbers of that run.
func (p *Problem) Verify(ctx context.Context, against *Problem) (*Answer, error) {
	if against != nil && !slices.Equal(against.ring, p.ring) {
		return nil, errors.New("the problem has another field, other variables or another order; the flags --field, --vars and --order apply to it")
	}
	var shown, open []string
	var err error
	certainty := engine.Proved
	switch f := p.ideal.algebra(); {
	case p.IsCertificate() && f != nil:
		shown, err = f.checkCertificate(ctx, p, against)
		if against == nil {
			open = []string{"that the relations are those of any given problem (use --against)"}
		}
	case p.past.saved != nil && unbegun(p.past.saved):
		err = doubt{errors.New("the run stopped before it had finished a degree, so this result claims nothing")}
	case p.past.saved != nil && p.past.saved.Valid:
		shown, certainty, err = p.verifyResult(ctx, against)
		open = p.unchecked(against)
	default:
		err = errors.New("this is neither a result nor a certificate")
	}
	if _, undecided := errors.AsType[doubt](err); undecided && ctx.Err() == nil {
		a := newAnswer(nil, format.Text("verified", "unknown"))
		a.unknown(err.Error())
		return a, nil
	}
	a := newAnswer(nil, format.Text("verified", "yes"), format.Sentences("shown", shown))
	if open != nil {
		a.Keys = append(a.Keys, format.Sentences("not-shown", open))
	}
	if err != nil {
		if a, err = Unverified(ctx, err); err != nil {
			return nil, err
		}
	}
	if certainty != engine.Proved && a.Verdict != engine.Unknown {
		a.Keys = append(a.Keys, format.Text("certainty", certainty.String()))
	}
	return a, nil
}

// unchecked lists what the check of a result leaves open.
func (p *Problem) unchecked(against *Problem) (open []string) {
	if against == nil {
		open = append(open, "that the ideal is that of any given problem (use --against)")
	}
	if len(p.header.Params) > 0 && !p.header.Algebraic {
		open = append(open, "that the result holds for special values of the parameters")
	}
	if p.past.edited {
		open = append(open, "that the file is as lpgb wrote it, since its checksum does not match")
	}
	return open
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

// verifyResult checks a result in itself, and then both inclusions between its ideal and that of a problem.
func (p *Problem) verifyResult(ctx context.Context, against *Problem) ([]string, engine.Certainty, error) {
	check, certainty := p.verifyBasis, engine.Proved
	if p.past.saved.Over != "" {
		check = p.verifyStructure
	}
	result, shown, err := check(ctx, against)
	undecided := errors.Is(err, engine.ErrUndecided)
	if e, ok := errors.AsType[*engine.RelationError](err); ok && against != nil {
		err, certainty = refutation{against.source.ErrorAt(e.Index, e.Cause)}, against.Certainty()
	}
	if err = p.place(err); undecided {
		err = doubt{fmt.Errorf("%w; that shows no fault, since a truncated basis need not decide it", err)}
	}
	if against == nil || err != nil && !undecided {
		return shown, certainty, err
	}
	// Whatever has stayed undecided, an element outside the ideal of the problem is a fault.
	certainty, converse := p.ideal.within(ctx, result, against)
	same := "the ideal is that of the problem"
	if result.Status() != engine.Complete {
		same += " up to degree " + result.Degree().String()
	}
	return append(shown, same), certainty, cmp.Or(converse, err)
}

// verifyBasis checks a saved basis. It returns that as a result, with what has been shown.
func (p *Problem) verifyBasis(ctx context.Context, against *Problem) (*Result, []string, error) {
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
	overlaps, err := p.ideal.verify(ctx, result, against)
	form, reach := "monic and reduced", "of any degree"
	if result.Status() != engine.Complete {
		reach = "up to degree " + result.Degree().String()
		if p.Kind() == format.Operators {
			form = "monic"
		}
	}
	return result, []string{
		fmt.Sprintf("the %d elements are %s", result.Len(), form), fmt.Sprintf("all %d necessary overlaps %s reduce to zero", overlaps, reach),
	}, err
}

func (t *typed[M]) verify(ctx context.Context, r *Result, against *Problem) (int, error) {
	if against == nil {
		return t.result(r).Verify(ctx)
	}
	return t.result(r).Verify(ctx, t.relationsOf(against)...)
}

// relationsOf returns generators of the ideal of another problem in the ring. Each has the index of its line.
func (*typed[M]) relationsOf(p *Problem) []poly.Poly[M, coef.Value] {
	generators := p.ideal
	if known := p.past.known; p.local() && known != nil && known.Degree != (engine.Bound{}) {
		generators = p.ideal.algebra().withoutApproximations(known.Size)
	}
	return generators.(*typed[M]).withImplied()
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
