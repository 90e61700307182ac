package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/monoid/automatic"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// This file saves, loads and verifies the structures that stand for infinite bases.

func (t inFree) tables(s run.Structure, saved *format.Saved) (sections []format.Section) {
	tables, has := structure.Tables(s)
	if !has {
		return nil
	}
	spell := func(row []int) string { return strings.Join(list.Map(row, strconv.Itoa), " ") }
	saved.Tables = [3][]string{list.Map(tables.Acceptor, spell), list.Map(tables.Transitions, spell), list.Map(tables.Differences, t.free.FormatWord)}
	for i, name := range format.TableNames() {
		sections = append(sections, format.Lines(name, saved.Tables[i]))
	}
	return sections
}

func (t inFree) load(ctx context.Context, p *Problem) (run.Structure, error) {
	if size := p.past.saved.Size; p.past.saved.Over == structure.OverPBW {
		s, err := structure.LoadPBW(t.free, t.generators[:size], t.generators[size:])
		if fault, ok := errors.AsType[*run.Fault](err); ok {
			err = p.source.ErrorAt(fault.Elements[0], fault.Cause)
		}
		return s, err
	}
	var tables automatic.Tables
	lines, row := p.past.saved.Tables, len(t.generators)
	for i, rows := range []*[][]int{&tables.Acceptor, &tables.Transitions} {
		for _, line := range lines[i] {
			var numbers []int
			for text := range strings.FieldsSeq(line) {
				n, err := strconv.Atoi(text)
				if err != nil {
					return nil, p.source.ErrorAt(row, "expected whole numbers")
				}
				numbers = append(numbers, n)
			}
			*rows, row = append(*rows, numbers), row+1
		}
	}
	for i, line := range lines[2] {
		f, err := t.ring.EvaluateIn(ctx, &poly.Notation{}, line, nil)
		if err != nil || f.Len() != 1 || !t.ring.Field().IsOne(f.Lead().Coef) {
			return nil, cmp.Or(context.Cause(ctx), p.source.ErrorAt(row+i, "expected a word"))
		}
		tables.Differences = append(tables.Differences, f.Lead().Monomial)
	}
	s, err := structure.Load(t.free, tables)
	if e, ok := errors.AsType[*automatic.TableError](err); ok {
		err = p.source.ErrorAt(len(t.generators)+e.Row, e.Cause)
	}
	return s, err
}

// carry gives a known basis the saved structure, if there is one. That of a Coxeter group is only its relations, and is found again.
func (p *Problem) carry(ctx context.Context, known *engine.Known) error {
	f, err := p.free()
	if p.past.saved.Over == "" || err == nil && p.past.saved.Over == structure.Coxeter {
		return nil
	} else if err != nil {
		return err
	}
	s, err := f.load(ctx, p)
	structure.Carry(known, s)
	return err
}

// believe takes a result whose checksum matches for the basis that it claims to be, unless its product is not associative.
func (p *Problem) believe(ctx context.Context, s *format.Saved) error {
	known := claimed(s)
	if err := p.carry(ctx, known); err != nil {
		return err
	}
	if t, ok := p.ideal.algebra().(inFree); ok && s.Status == engine.Complete.String() && p.header.Side == free.TwoSided {
		pool, release := par.New(ctx, 1)
		defer release()
		if p.past.wrong = !structure.Associative(pool, t.free, structure.Of(known), t.generators[:s.Lines]); pool.Stopped() {
			return pool.Err()
		}
	}
	if p.past.wrong {
		p.notes = append(p.notes, p.Name()+" is wrong, since an overlap of three letters does not reduce to zero; it is taken as a list of relations")
		return nil
	}
	p.past.known, p.past.origin = known, s.Problem
	return nil
}

// verifyStructure checks a saved structure. It returns that as a result, with what has been shown.
func (p *Problem) verifyStructure(ctx context.Context, against *Problem) (*Result, []string, error) {
	saved, known := p.past.saved, &engine.Known{Generators: true, Certainty: engine.Proved}
	if err := p.carry(ctx, known); err != nil {
		return nil, nil, refutation{err}
	}
	switch saved.Over {
	case structure.OverPBW:
		known.Size = saved.Size
	case structure.Coxeter:
		found, err := p.findAgain(ctx)
		if err != nil {
			return nil, nil, err
		}
		structure.Carry(known, found)
	}
	result, err := p.complete(ctx, engine.Options{Threads: p.settings.Threads, Known: known, OnStructure: func(engine.Summary) bool { return true }})
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, nil, err
	}
	count, err := p.ideal.verify(ctx, result, against)
	if err != nil {
		return result, nil, err
	}
	sample := fmt.Sprintf("%d overlaps of the first elements of its basis reduce to zero", count)
	switch saved.Over {
	case structure.OverPBW:
		const shown = "over the algebra of the relations, the %d elements are closed under the letters, and all %d necessary S-polynomials reduce to zero"
		return result, []string{fmt.Sprintf(shown, saved.Size, count)}, nil
	case structure.Coxeter:
		return result, []string{"the relations are those of a Coxeter group, or of its Hecke algebra", sample}, nil
	}
	// The axioms cannot show that the equations of the structure follow from the relations.
	_, err = p.findAgain(ctx)
	return result, []string{
		fmt.Sprintf("the multipliers are functions on the words that the %d states accept, and satisfy the relations", len(saved.Tables[0])),
		fmt.Sprintf("the %d word differences and their transitions follow from the relations", len(saved.Tables[2])), sample,
	}, err
}

// findAgain finds the saved kind of structure from the relations alone, and checks that it has the saved tables.
func (p *Problem) findAgain(ctx context.Context) (run.Structure, error) {
	f, saved, again := p.ideal.algebra(), p.past.saved, new(format.Saved)
	fresh, err := f.find(ctx, saved.Over, p.settings.Threads)
	if err != nil {
		return nil, err
	} else if fresh == nil {
		return nil, refutation{p.source.ErrorAt(0, "these relations do not have a structure of this kind")}
	}
	f.tables(fresh, again)
	ours, theirs := slices.Concat(again.Tables[:]...), slices.Concat(saved.Tables[:]...)
	for i := range max(len(ours), len(theirs)) {
		if i >= min(len(ours), len(theirs)) || !slices.Equal(strings.Fields(ours[i]), strings.Fields(theirs[i])) {
			return nil, refutation{p.source.ErrorAt(p.ideal.inputs(-1)+min(i, len(theirs)-1), "the structure of these relations differs in this line")}
		}
	}
	return fresh, nil
}

func (t inFree) find(ctx context.Context, name string, threads int) (run.Structure, error) {
	pool, release := par.New(ctx, threads)
	defer release()
	s := structure.Find(pool, t.free, t.withImplied(), name)
	return s, context.Cause(ctx)
}

func (t inFree) quotients() *structure.Quotients {
	return structure.NewQuotients(t.free, t.withImplied())
}

// quotientWork returns what the search for small quotients may spend after a result so far: a part of what that has cost, or
// a fifth of a second if a bound has ended the run.
func quotientWork(r *Result) int64 {
	work := 20_000 + 16*int64(r.letters())
	if r.Status() == engine.Truncated {
		work += 50_000_000
	}
	return work
}

// letters returns the sum of the degrees of the leading monomials.
func (r *Result) letters() (sum int) {
	for _, degree := range r.LeadDegrees() {
		sum += degree
	}
	return sum
}

// withStep returns r with the work of the search for small quotients, if there has been any.
func (r *Result) withStep(q *structure.Quotients) *Result {
	if q == nil || q.Step.New == 0 {
		return r
	}
	return &Result{r.problem, r.outcome, []engine.Step{engine.Step(q.Step)}}
}
