package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/nichols"
	"github.com/lpgb/lpgb/engine/internal/invariants/grading"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// This file has what is special to a problem with a braiding. Its relations are only those that add to the Nichols ideal.

// loadBraiding gives the ideal of p the braiding of its file, if there is one.
func loadBraiding(ctx context.Context, p *Problem, source *files.Problem, r *coef.Ring) error {
	if !source.IsBraided() {
		return nil
	} else if p.settings.Homogenize {
		return source.BraidingError(0, "a problem with a braiding cannot be homogenized")
	}
	images, lines, err := files.LoadBraiding(source, r)
	if err != nil {
		return err
	}
	pool, release := par.New(ctx, 1)
	defer release()
	c, fault := nichols.New(pool, must.Get(free.New(fields.Until(r.Field(), pool.Stopped), r.Config())), list.Map(images, complete.Detached))
	if pool.Stopped() {
		return pool.Err()
	} else if fault == nil {
		idealOf(p).words().known.Braiding = c
		return nil
	}
	w := fault.Word
	lineAt := func(i int) int { return lines[int(w.At(i))*r.Letters()+int(w.At(i+1))] }
	spelt := strings.Join(list.Map(w.AppendLetters(nil), func(x free.Letter) string { return r.FormatWord(free.NewWord(x)) }), "*")
	if w.Len() == 2 {
		return source.BraidingError(lineAt(0), "the braiding has no inverse: the image of "+spelt+" is 0, or a combination of those of other products")
	}
	return source.BraidingError(max(lineAt(0), lineAt(1)), "this is no braiding: the braid equation fails on the word "+spelt)
}

// braided reports whether p has a braiding.
func (p *Problem) braided() bool {
	t := idealOf(p).words()
	return t != nil && t.known.Braiding != nil
}

// needsRelations refuses something that takes all relations as given, if p has a braiding.
func (p *Problem) needsRelations(what string) error {
	if !p.braided() {
		return nil
	}
	return fmt.Errorf("%s %w", what, solve.ErrBraiding)
}

// braiding returns its section, if p has one.
func (p *Problem) braiding() []format.Section {
	if !p.braided() {
		return nil
	}
	known := idealOf(p).words().known
	return []format.Section{files.Braiding(known.Free, known.Braiding.Images)}
}

// savedBraiding is braiding for a result. A complete one of a smaller algebra is only a presentation, and no longer needs it.
func (p *Problem) savedBraiding() []format.Section {
	if p.braided() && idealOf(p).words().known.Complete && len(idealOf(p).words().known.All()) > 0 {
		return nil
	}
	return p.braiding()
}

// linesOf returns those of some sections, for a checksum or a fingerprint.
func linesOf(sections []format.Section) (lines []string) {
	for _, s := range sections {
		lines = append(lines, list.Map(list.UpTo(s.Len), s.Line)...)
	}
	return lines
}

// pending returns the relations that a result lists beside its basis. With a braiding they include those within its degree,
// for a reader could not tell otherwise that the basis is not that of the Nichols ideal.
func (t *typed[M]) pending() []complete.Poly[M] {
	r := t.known
	if r.Braiding == nil || r.Complete {
		return r.Waiting
	}
	return append(slices.DeleteFunc(r.All(), func(f complete.Poly[M]) bool { return t.isAbove(f, r.Degree) }), r.Waiting...)
}

func (t *typed[M]) isAbove(f complete.Poly[M], degree int) bool {
	_, high := t.known.Span(f)
	return high > degree
}

// besideBasis returns the ideal of the braiding and of all lines but the first so many, which are a saved basis.
func besideBasis(t *inWords, size int) *inWords {
	return t.presenting(append(make([]coef.Poly, size), t.lines[size:]...))
}

// Derive is [Problem.Reduce] for skew derivatives in a Nichols algebra. It applies the derivations by a list of letters such as "x, y"
// to each polynomial, the first letter first.
// For a diagonal braiding that by x takes u·v to u·∂(v) + q·∂(u)·v, where x·v is braided to q·v·x.
func (p *Problem) Derive(ctx context.Context, letters string, queries []string, opts engine.Options) (*Answer, error) {
	if !p.braided() {
		return nil, errors.New("a skew derivation needs a problem with the section braiding")
	}
	t := idealOf(p).words()
	if len(t.known.All()) > 0 {
		return nil, errors.New("the skew derivations are those of the Nichols algebra, and need not respect the relations that are added to it")
	}
	names := t.known.Free.Config().Vars
	var by []free.Letter
	for _, name := range grading.Items(letters) {
		x := slices.Index(names, strings.TrimSpace(name))
		if x < 0 {
			return nil, fmt.Errorf("there is no derivation by %q, which is not a letter%s", expr.Clip(name), expr.Suggest(name, names))
		}
		by = append(by, free.Letter(x))
	}
	notation := p.elementNotation()
	fs := list.Map(queries, func(query string) engine.Expression[free.Word, coef.Value] {
		return derivative{text[free.Word]{ctx, t.known.Ring, notation, query}, t.known, by}
	})
	return t.normalForms(ctx, p, queries, fs, p.options(opts))
}

// A derivative is an engine.Expression. The derivations keep the ideal, so its text may be reduced as it is worked out.
type derivative struct {
	text[free.Word]
	in *solve.Result[free.Word]
	by []free.Letter
}

func (d derivative) Expand(reduce func(coef.Poly) (coef.Poly, error)) (coef.Poly, error) {
	f, err := d.text.Expand(reduce)
	if err != nil {
		return f, err
	}
	pool, release := par.New(d.ctx, 1)
	defer release()
	return d.in.Braiding.Derive(pool, d.in.Free, f, d.by), context.Cause(d.ctx)
}

// verifyBraided checks a result in itself, and compares it with the basis that a run finds for a problem with a braiding.
// Without a problem it takes the braiding of the result. A reduced basis is unique, so the ideals are the same just if the bases are.
func (p *Problem) verifyBraided(ctx context.Context, against *Problem) ([]string, engine.Certainty, error) {
	if p.past.saved.Over != "" {
		return nil, engine.Proved, doubt{errors.New("a structure cannot be compared with a braiding; compare it with what minimal prints")}
	}
	checked, shown, err := verifyBasis(ctx, p, nil)
	if err = p.place(err); errors.Is(err, engine.ErrUndecided) {
		err = doubt{err}
	}
	if err != nil {
		return nil, engine.Proved, err
	}
	whose, claimed := "the problem", checked.words().known
	if against == nil {
		own := besideBasis(idealOf(p).words(), p.past.saved.Size)
		own.known.Given, own.known.Conditions = solve.Conditions{}, solve.Conditions{}
		whose, against = "its braiding", knowing(p, own).Problem()
	}
	bound, err := boundForBraiding(ctx, checked.words(), p, against)
	if err != nil {
		return nil, engine.Proved, err
	}
	run, err := must.Get(against.WithBound(engine.UpTo(bound))).Run(ctx, engine.Options{Threads: p.settings.Threads, Prove: p.past.saved.Proved})
	if err != nil || run.Status() == engine.Stopped {
		return nil, engine.Proved, cmp.Or(err, run.Cause())
	}
	found := idealOf(run.problem).words().known
	decided := (claimed.Complete || claimed.Graded) && (found.Complete && claimed.Complete || found.Graded)
	switch err := compareBases(p, claimed, found, bound, whose); {
	case err != nil && decided:
		return nil, run.Certainty(), refutation{err}
	case err != nil:
		return nil, engine.Proved, doubt{fmt.Errorf("%w; that shows no fault, since the relations are not homogeneous", err)}
	case claimed.Complete && !found.Complete:
		return nil, engine.Proved, doubt{fmt.Errorf("the ideal is that of %s up to degree %d, but the braiding may give relations above that", whose, bound)}
	case claimed.Complete:
		return append(shown, "a run finds this basis for "+whose), run.Certainty(), nil
	}
	return append(shown, fmt.Sprintf("a run finds this basis for %s up to degree %d", whose, bound)), run.Certainty(), nil
}

// boundForBraiding returns the degree up to which a result is compared with a problem that has a braiding.
func boundForBraiding(ctx context.Context, t *inWords, saved, against *Problem) (int, error) {
	if !t.known.Complete {
		return t.known.Degree, nil
	}
	words, err := solve.QuotientOf(ctx, t.known)
	if err != nil {
		return 0, err
	}
	if top, finite := words.TopDegree(); finite && t.known.Graded {
		return top + 1, nil
	}
	const margin = 8
	highest := slices.Max(append(list.Map(t.lines, t.known.Free.Degree), 0))
	return max(2*highest+margin, saved.header.Degree, against.header.Degree), nil
}

// compareBases returns an error for the least element up to a degree that only one of them has. Two complete ones are compared whole.
func compareBases(p *Problem, claimed, found *solve.Result[free.Word], degree int, whose string) error {
	r := claimed.Free
	within := func(basis []coef.Poly) []coef.Poly {
		return slices.DeleteFunc(list.Map(basis, complete.Detached), func(g coef.Poly) bool {
			return r.Degree(g) > degree && (!claimed.Complete || !found.Complete)
		})
	}
	ours, theirs := within(claimed.Basis), within(found.Basis)
	for i := range max(len(ours), len(theirs)) {
		if i == len(ours) || i < len(theirs) && coef.ByLeadingWord(r)(theirs[i], ours[i]) < 0 {
			return fmt.Errorf("%s: the basis lacks %s, which is in the ideal of %s", p.source.Name(), expr.Abridge(r.Format(theirs[i])), whose)
		} else if i == len(theirs) || !r.Equal(ours[i], theirs[i]) {
			line := slices.IndexFunc(idealOf(p).words().lines, func(f coef.Poly) bool { return r.Equal(complete.Detached(f), ours[i]) })
			return p.source.ErrorAt(line, "this is not in the basis of "+whose)
		}
	}
	return nil
}
