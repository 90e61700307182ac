package task

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
)

func (t *typed[M, E]) Verify(ctx context.Context, against Task) (Answer, error) {
	var other *typed[M, E]
	if against != nil {
		var ok bool
		if other, ok = against.(*typed[M, E]); !ok || !slices.Equal(other.info.Ring, t.info.Ring) {
			return Answer{}, errors.New("the problem has another field, other variables or another order; the flags --field, --vars and --order apply to it")
		}
	}
	var shown, open []string
	var err error
	switch {
	case t.info.Problem.IsCertificate() && t.free != nil && other != nil:
		shown, open, err = t.free.verifyCertificate(other.free)
	case t.info.Problem.IsCertificate() && t.free != nil:
		shown, open, err = t.free.verifyCertificate(nil)
	case t.info.Saved != nil:
		shown, open, err = t.verifyBasis(ctx, other)
	default:
		err = errors.New("this is neither a result nor a certificate")
	}
	keys := format.Keys{format.Text("verified", "yes"), format.Sentences("shown", shown)}
	if open != nil {
		keys = append(keys, format.Sentences("not-shown", open))
	}
	return Answer{Keys: keys}, err
}

func (t *typed[M, E]) verifyBasis(ctx context.Context, against *typed[M, E]) (shown, open []string, err error) {
	opts := t.options(engine.Options{})
	opts.Degree = opts.Known.Degree
	opts.OnDegree = func(engine.Summary) bool { return false }
	result, err := t.algorithm(ctx, t.generators, opts)
	if err != nil {
		return nil, nil, t.place(err)
	}
	if result.Status() == engine.Stopped || result.Len() != t.info.Saved.Size || len(result.Steps()) > 0 {
		return nil, nil, Refutation{t.info.Problem.ErrorAt(t.info.Saved.Size, "a relation within the degree is not part of the basis")}
	}
	var overlaps int
	if against == nil {
		overlaps, err = result.Verify(ctx)
		open = append(open, "that the basis belongs to any given problem (use --against)")
	} else {
		overlaps, err = result.Verify(ctx, against.withImplied()...)
		shown = append(shown, "every relation of the problem reduces to zero, or is carried under relations:")
		open = append(open, "that the basis lies in the ideal of the problem (use gb --certificate or --prove)")
	}
	if e, ok := errors.AsType[*engine.RelationError](err); ok {
		return nil, nil, Refutation{against.info.Problem.ErrorAt(e.Index, e.Cause)}
	}
	reach := "of any degree"
	if result.Status() != engine.Complete {
		reach = "up to degree " + result.Degree().String()
	}
	return slices.Insert(shown, 0, fmt.Sprintf("the %d elements are monic and reduced", result.Len()),
		fmt.Sprintf("all %d necessary overlaps %s reduce to zero", overlaps, reach)), open, t.place(err)
}

func (t *freeTask[E]) verifyCertificate(against *freeTask[E]) (shown, open []string, err error) {
	p := t.info.Problem
	c, err := format.LoadCertificate(p, t.ring, t.generators)
	if err != nil {
		return nil, nil, err
	}
	if e, ok := errors.AsType[*free.CertificateError](t.ring.Check(c, t.info.Side)); ok {
		return nil, nil, Refutation{p.DerivationError(e.Derivation, "this line is wrong: "+e.Cause)}
	}
	what := fmt.Sprintf("each of the %d claims", len(c.Claims))
	if len(c.Claims) == 1 {
		what = t.ring.Format(c.Claims[0].Value)
	}
	shown = []string{fmt.Sprintf("%s lies in the %s ideal of the %d relations, by %d steps", what, t.info.Side, len(c.Relations), len(c.Steps))}
	if against == nil {
		return shown, []string{"that the relations are those of any given problem (use --against)"}, nil
	}
	given := map[string]bool{}
	for _, f := range against.withImplied() {
		given[t.ring.Format(t.ring.Monic(f))] = true
	}
	for i, f := range c.Relations {
		if !given[t.ring.Format(t.ring.Monic(f))] {
			return nil, nil, Refutation{p.ErrorAt(i, "this is not a relation of the problem")}
		}
	}
	return append(shown, "these are relations of the problem"), nil, nil
}
