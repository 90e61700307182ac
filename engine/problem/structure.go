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
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/automatic"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// This file saves, loads and verifies the structures that stand for infinite bases.

// tablesOf returns the sections of a structure, and puts their lines in saved.
func tablesOf(t *inWords, s run.Structure, saved *files.Saved) (sections []format.Section) {
	tables, has := structure.Tables(s)
	if !has {
		return nil
	}
	spell := func(row []int) string { return strings.Join(list.Map(row, strconv.Itoa), " ") }
	saved.Tables = [3][]string{list.Map(tables.Acceptor, spell), list.Map(tables.Transitions, spell), list.Map(tables.Differences, t.known.Free.FormatWord)}
	for i, name := range files.TableNames() {
		sections = append(sections, files.Lines(name, saved.Tables[i]))
	}
	return sections
}

// loadStructure undoes tablesOf. It returns nil for a basis, for an enumeration, and for a Coxeter group.
func loadStructure(ctx context.Context, p *Problem) (run.Structure, error) {
	t, err := wordsOf(p)
	if err == nil && p.past.saved.Over == solve.OverEnumeration && !solve.HasModule(t.known.Free) {
		err = fmt.Errorf("%s has over: enumeration, but no module", p.source.Name())
	}
	if over := p.past.saved.Over; over == "" || err == nil && (over == structure.Coxeter || over == solve.OverEnumeration) {
		return nil, nil //nolint:nilnil // there is none to load
	} else if err != nil {
		return nil, err
	}
	if size := p.past.saved.Size; p.past.saved.Over == structure.OverPBW {
		s, err := structure.LoadPBW(t.known.Free, t.lines[:size], t.lines[size:])
		if fault, ok := errors.AsType[*poly.Fault](err); ok {
			err = p.source.ErrorAt(fault.Elements[0], fault.Cause)
		}
		return s, err
	}
	var tables automatic.Tables
	lines, row := p.past.saved.Tables, len(t.lines)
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
		f, err := t.known.Ring.Evaluate(ctx, &poly.Notation{}, line, nil)
		if err != nil || f.Len() != 1 || !t.known.Ring.Field().IsOne(f.Lead().Coef) {
			return nil, cmp.Or(context.Cause(ctx), p.source.ErrorAt(row+i, "expected a word"))
		}
		tables.Differences = append(tables.Differences, f.Lead().Monomial)
	}
	s, err := structure.Load(t.known.Free, tables)
	if e, ok := errors.AsType[*automatic.TableError](err); ok {
		err = p.source.ErrorAt(len(t.lines)+e.Row, e.Cause)
	}
	return s, err
}

// believe takes a result whose checksum matches for the basis that it claims to be, unless its product is not associative.
func (p *Problem) believe(ctx context.Context, s *files.Saved) error {
	over, err := loadStructure(ctx, p)
	if err != nil {
		return err
	}
	ofAlgebra := s.Status == engine.Complete.String() && s.Over != solve.OverEnumeration
	if t := idealOf(p).words(); t != nil && !t.known.Integral() && ofAlgebra && p.header.Side == free.TwoSided {
		pool, release := par.New(ctx, 1)
		defer release()
		if p.past.wrong = !structure.Associative(pool, t.known.Free, over, t.lines[:s.Lines]); pool.Stopped() {
			return pool.Err()
		}
	}
	if p.past.wrong {
		p.notes = append(p.notes, p.source.Name()+" is wrong, since an overlap of three letters does not reduce to zero; it is taken as a list of relations")
		return nil
	}
	if p.braided() {
		p.held = besideBasis(idealOf(p).words(), s.Size)
	}
	p.held, p.past.origin = idealOf(p).claiming(s, over), s.Problem
	return nil
}

// verifyStructure checks a saved structure. It returns the ideal with that, and what has been shown.
func verifyStructure(ctx context.Context, p *Problem, against *Problem) (ideal, []string, error) {
	saved := p.past.saved
	over, err := loadStructure(ctx, p)
	if err != nil {
		return nil, nil, refutation{err}
	}
	if saved.Over == structure.Coxeter {
		if over, err = findAgain(ctx, p); err != nil {
			return nil, nil, err
		}
	}
	result, count, err := idealOf(p).claiming(saved, over).verify(ctx, p.settings.Threads, against)
	if err != nil {
		return result, nil, err
	}
	sample := fmt.Sprintf("%d overlaps of the first elements of its basis reduce to zero", count)
	switch saved.Over {
	case structure.OverPBW:
		const shown = "over the algebra of the relations, the %d elements are closed under the letters, and all %d necessary S-polynomials reduce to zero"
		return result, []string{fmt.Sprintf(shown, saved.Size, count)}, nil
	case solve.OverEnumeration:
		return result, []string{
			fmt.Sprintf("the %d elements are monic and reduced, and leave finitely many normal words", saved.Size),
			fmt.Sprintf("all %d products of these with the relations of the algebra reduce to zero", count),
		}, nil
	case structure.Coxeter:
		return result, []string{"the relations are those of a Coxeter group, or of its Hecke algebra", sample}, nil
	}
	// The axioms cannot show that the equations of the structure follow from the relations.
	_, err = findAgain(ctx, p)
	return result, []string{
		fmt.Sprintf("the multipliers are functions on the words that the %d states accept, and satisfy the relations", len(saved.Tables[0])),
		fmt.Sprintf("the %d word differences and their transitions follow from the relations", len(saved.Tables[2])), sample,
	}, err
}

// findAgain finds the saved kind of structure from the relations alone, and checks that it has the saved tables.
func findAgain(ctx context.Context, p *Problem) (run.Structure, error) {
	t, saved, again := idealOf(p).words(), p.past.saved, new(files.Saved)
	pool, release := par.New(ctx, p.settings.Threads)
	defer release()
	fresh := structure.Find(pool, t.known.Free, t.known.All(), saved.Over)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if fresh == nil {
		return nil, refutation{p.source.ErrorAt(0, "these relations do not have a structure of this kind")}
	}
	tablesOf(t, fresh, again)
	ours, theirs := slices.Concat(again.Tables[:]...), slices.Concat(saved.Tables[:]...)
	for i := range max(len(ours), len(theirs)) {
		if i >= min(len(ours), len(theirs)) || !slices.Equal(strings.Fields(ours[i]), strings.Fields(theirs[i])) {
			return nil, refutation{p.source.ErrorAt(len(t.lines)+min(i, len(theirs)-1), "the structure of these relations differs in this line")}
		}
	}
	return fresh, nil
}
