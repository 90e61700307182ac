package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/memory"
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
	switch t := idealOf(p).words(); {
	case p.source.IsCertificate() && t != nil:
		shown, err = checkCertificate(ctx, p, t, against)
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
		a := newAnswer(files.Text("verified", "unknown"))
		a.unknown(err.Error())
		return a, nil
	}
	a := newAnswer(files.Text("verified", "yes"), files.Sentences("shown", shown))
	if open != nil {
		a.Keys = append(a.Keys, files.Sentences("not-shown", open))
	}
	if err != nil {
		if a, err = Unverified(ctx, err); err != nil {
			return nil, err
		}
	}
	if certainty != engine.Proved && a.Verdict != engine.Unknown {
		a.Keys = append(a.Keys, files.Text("certainty", certainty.String()))
	}
	return a, nil
}

// unchecked lists what the check of a result leaves open.
func (p *Problem) unchecked(against *Problem) (open []string) {
	if against == nil {
		open = append(open, "that the ideal is that of any given problem (use --against)")
	}
	if against != nil && p.braided() && !slices.Equal(linesOf(p.braiding()), linesOf(against.braiding())) {
		open = append(open, "that the ideal is that of its own braiding (leave out --against)")
	}
	if solve.IsParametric(idealOf(p).field()) {
		open = append(open, "that the result holds for special values of the parameters")
	}
	if p.past.edited {
		open = append(open, "that the file is as lpgb wrote it, since its checksum does not match")
	}
	return open
}

// Unverified returns the answer of Verify for a file that Load has refused with this error. That is no if
// the file is not whole, and unknown if a limit was reached. Any other error it returns as it is.
func Unverified(ctx context.Context, err error) (*Answer, error) {
	_, refuted := errors.AsType[refutation](err)
	switch {
	case ctx.Err() != nil || errors.Is(err, memory.ErrLimit):
		a := newAnswer(files.Text("verified", "unknown"))
		a.stopped(nil, &engine.LimitError{Cause: cmp.Or(context.Cause(ctx), err)})
		return a, nil //nolint:nilerr // a stop is an answer
	case !refuted && !errors.Is(err, files.ErrSize):
		return nil, err
	}
	if place, ok := errors.AsType[*format.Error](err); ok {
		err = place
	}
	return &Answer{Verdict: engine.No, Keys: format.Keys{files.Text("verified", "no"), files.Text("fault", err.Error())}, Fault: err}, nil
}

// verifyResult checks a result in itself, and then both inclusions between its ideal and that of a problem.
func (p *Problem) verifyResult(ctx context.Context, against *Problem) ([]string, engine.Certainty, error) {
	if cmp.Or(against, p).braided() {
		return p.verifyBraided(ctx, against)
	}
	check, certainty := verifyBasis, engine.Proved
	if p.past.saved.Over != "" {
		check = verifyStructure
	}
	result, shown, err := check(ctx, p, against)
	undecided := errors.Is(err, engine.ErrUndecided)
	if e, ok := errors.AsType[*poly.RelationError](err); ok && against != nil {
		err, certainty = refutation{against.source.ErrorAt(e.Index, e.Cause)}, against.Info().Certainty
	}
	if err = p.place(err); undecided {
		err = doubt{fmt.Errorf("%w; that shows no fault, since a truncated basis need not decide it", err)}
	}
	if against == nil || err != nil && !undecided {
		return shown, certainty, err
	}
	same := "the ideal is that of the problem"
	if result.outcome().Status() != engine.Complete {
		same += " up to degree " + result.outcome().Degree().String()
	}
	if err == nil && result.contained(ctx, against) {
		return append(shown, same), against.Info().Certainty, nil
	}
	// Whatever has stayed undecided, an element outside the ideal of the problem is a fault.
	certainty, converse := result.within(ctx, p, against)
	return append(shown, same), certainty, cmp.Or(converse, err)
}

// verifyBasis checks a saved basis. It returns the ideal with that, and what has been shown.
func verifyBasis(ctx context.Context, p *Problem, against *Problem) (ideal, []string, error) {
	saved := p.past.saved
	if err := p.checkDeferred(); err != nil {
		return nil, nil, err
	}
	result, overlaps, err := idealOf(p).claiming(saved, nil).verify(ctx, p.settings.Threads, against)
	form, reach := "monic and reduced", "of any degree"
	pairs := "overlaps"
	if p.header.Integers != nil {
		form, pairs = "reduced", "pairs"
	}
	if saved.Status != engine.Complete.String() {
		if reach = fmt.Sprint("up to degree ", saved.Degree); p.header.Kind == files.Operators {
			form = "monic"
		}
	}
	return result, []string{
		fmt.Sprintf("the %d elements are %s", saved.Size, form), fmt.Sprintf("all %d necessary %s %s reduce to zero", overlaps, pairs, reach),
	}, err
}

func (t *typed[M]) verify(ctx context.Context, threads int, against *Problem) (ideal, int, error) {
	claimed, err := solve.Claimed(ctx, t.known, threads)
	if err != nil {
		return nil, 0, err
	}
	var relations []complete.Poly[M]
	if against != nil {
		if relations, err = idealOf(against).(*typed[M]).workedOut(ctx, claimed); err != nil {
			return t.with(claimed), 0, err
		}
	}
	overlaps, err := t.with(claimed).result().Verify(ctx, relations...)
	return t.with(claimed), overlaps, err
}

// withImplied returns the relations, each at the index of its line, and then those of inverses.
func (t *typed[M]) withImplied() []complete.Poly[M] {
	return slices.Concat(t.known.Relations, t.known.Implied)
}

// contained reports whether a count of dimensions proves that the ideal of a verified result lies in that of a problem, as far as the
// result reaches. That is cheaper than within, unless the problem comes with a basis.
func (t *typed[M]) contained(ctx context.Context, against *Problem) bool {
	r, other := t.known, idealOf(against).(*typed[M]).known
	// The pending relations of a truncated, graded result add nothing up to its bound.
	onlyBasis := r.Structure == nil && r.Graded && (!r.Complete || len(r.Waiting) == 0)
	if r.Contained == nil || !onlyBasis || against.past.saved != nil || other.Partial() {
		return false
	}
	degree := r.Degree
	if r.Complete {
		degree = run.Unbounded
	}
	pool, release := r.Machine.Pool(ctx)
	defer release()
	return r.Contained(pool, r.Basis, degree, other.All())
}

// within checks that the ideal of a saved result lies in that of a problem, and says whether that rests on chance.
func (t *typed[M]) within(ctx context.Context, saved, against *Problem) (engine.Certainty, error) {
	other := idealOf(against).(*typed[M])
	opts := engine.Options{Degree: t.boundToCompare(saved, against), Threads: saved.settings.Threads}
	inclusion, err := engine.Within(ctx, t.result(), other.towards(opts), opts)
	limit, limited := errors.AsType[*engine.LimitError](err)
	switch {
	case limited && errors.Is(limit, engine.ErrPartial):
		return engine.Proved, doubt{errors.New(against.lacking())}
	case limited:
		cause := fmt.Sprintf("up to degree %s it is not known whether this is in the ideal of the problem; try a higher --degree", limit.Degree)
		return engine.Proved, doubt{saved.source.ErrorAt(inclusion.Element, cause)}
	case err != nil:
		return engine.Proved, err
	case inclusion.Member == engine.No:
		err = refutation{saved.source.ErrorAt(inclusion.Element, "this is not in the ideal of the problem")}
	}
	return inclusion.Certainty, err
}

// boundToCompare returns how far to run a problem that a result is compared with: to the higher bound of the two files.
// A result without one that names this problem as its own came from a run that ended, and is given as long.
// With any other the run might never end, so it gets twice the highest degree in either file, and some more.
func (t *typed[M]) boundToCompare(saved, against *Problem) engine.Bound {
	const margin = 8
	s := saved.past.saved
	switch bounded := s.Degree >= 0 && s.Status != engine.Stopped.String(); {
	case !bounded && s.Problem == against.Fingerprint() && !saved.past.edited:
		return engine.Bound{}
	case bounded || against.header.Degree >= 0:
		return engine.UpTo(max(s.Degree, against.header.Degree))
	}
	highest := max(s.Degree, 0)
	for _, f := range slices.Concat(t.lines, idealOf(against).(*typed[M]).withImplied()) {
		_, degree := t.known.Span(f)
		highest = max(highest, degree)
	}
	for _, d := range idealOf(against).(*typed[M]).known.Deferred {
		highest = max(highest, d.Degree)
	}
	return engine.UpTo(2*highest + margin)
}
