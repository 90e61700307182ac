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

// verifyStructure checks the axioms of a saved structure. They cannot show that its equations follow from the relations, so
// it then finds the structure afresh, and compares.
func (p *Problem) verifyStructure(ctx context.Context, against *Problem) (shown, open []string, err error) {
	saved, known := p.past.saved, &engine.Known{Generators: true, Certainty: engine.Proved}
	if err := p.carry(ctx, known); err != nil {
		return nil, nil, refutation{err}
	}
	opts := engine.Options{Threads: p.settings.Threads, Known: known, OnStructure: func(engine.Summary) bool { return true }}
	var relations ideal
	if against != nil {
		relations = against.ideal
	}
	pairs := 0
	check := func() (*Result, error) {
		result, err := p.complete(ctx, opts)
		if err == nil && result.Status() == engine.Complete {
			pairs, err = p.ideal.verify(ctx, result, relations)
		}
		if e, ok := errors.AsType[*engine.RelationError](err); ok {
			err = refutation{against.source.ErrorAt(e.Index, e.Cause)}
		}
		return result, cmp.Or(context.Cause(ctx), p.place(err))
	}
	if saved.Over == structure.OverPBW {
		known.Size = saved.Size
		_, err = check()
		shown = []string{fmt.Sprintf("over the algebra of the relations, the %d elements are closed under the letters, and all %d necessary S-polynomials reduce to zero", saved.Size, pairs)}
		if against == nil {
			return shown, []string{"that the ideal is that of any given problem (use --against)"}, err
		}
		return append(shown, "every relation of the problem reduces to zero"), []string{"that the basis lies in the ideal of the problem (use gb --prove)"}, err
	}
	f, again := p.ideal.algebra(), new(format.Saved)
	if saved.Over == structure.Automatic {
		if _, err := check(); err != nil {
			return nil, nil, err
		}
		shown = []string{
			fmt.Sprintf("the multipliers are functions on the words that the %d states accept, and satisfy the relations", len(saved.Tables[0])),
			fmt.Sprintf("the %d word differences and their transitions follow from the relations", len(saved.Tables[2])),
		}
	} else {
		shown = []string{"the relations are those of a Coxeter group, or of its Hecke algebra"}
	}
	fresh, err := f.find(ctx, saved.Over, p.settings.Threads)
	if err != nil {
		return nil, nil, err
	} else if fresh == nil {
		return nil, nil, refutation{p.source.ErrorAt(0, "these relations do not have a structure of this kind")}
	}
	f.tables(fresh, again)
	ours, theirs := slices.Concat(again.Tables[:]...), slices.Concat(saved.Tables[:]...)
	for i := range max(len(ours), len(theirs)) {
		if i >= min(len(ours), len(theirs)) || !slices.Equal(strings.Fields(ours[i]), strings.Fields(theirs[i])) {
			return nil, nil, refutation{p.source.ErrorAt(p.ideal.inputs(-1)+min(i, len(theirs)-1), "the structure of these relations differs in this line")}
		}
	}
	if structure.Carry(known, fresh); saved.Over != structure.Automatic {
		_, err = check()
	}
	if against == nil {
		return shown, []string{"that the relations are those of any given problem (use --against)"}, err
	}
	return append(shown, "every relation of the problem reduces to zero"), []string{"that the relations of the structure follow from those of the problem"}, err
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
