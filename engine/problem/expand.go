package problem

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Term is a coefficient times some letters, each as often as it occurs. An inverse is spelt a^-1, or (1 - a*b)^-1.
type Term struct {
	Coefficient string
	Letters     []string
}

// Polynomials are a list of elements of the ring of a problem, which are spelt only as they are asked for. The section has their texts.
type Polynomials struct {
	format.Section
	// Terms returns those of one element, or nil for one that is not known.
	Terms func(i int) []Term
	// Letters bounds the number of letters in those terms. With large exponents they may not fit in memory.
	Letters func(i int) uint64
	// Degree returns that of the leading monomial of one element, or 0 for 0.
	Degree func(i int) int
}

// withTerms returns the elements whose texts a section has. Element says which polynomial each is, if that is known.
func (t *typed[M]) withTerms(s format.Section, element func(i int) (f complete.Poly[M], known bool)) Polynomials {
	terms := func(i int) []Term {
		if f, known := element(i); known {
			return t.terms(f)
		}
		return nil
	}
	letters := func(i int) uint64 {
		f, _ := element(i)
		return t.letters(f)
	}
	degree := func(i int) int {
		if f, _ := element(i); !f.IsZero() {
			return max(t.known.DegreeOf(f.Lead().Monomial), 0)
		}
		return 0
	}
	return Polynomials{s, terms, letters, degree}
}

// polynomials names a list. If it may, it writes a difference of two words as an equation.
func (t *typed[M]) polynomials(name string, fs []complete.Poly[M], equations bool) Polynomials {
	element := func(i int) (complete.Poly[M], bool) { return t.known.Expanded(fs[i]), true }
	list := t.withTerms(files.Polys(name, t.known.Ring, fs), element)
	if words, ok := any(fs).([]coef.Poly); ok && equations {
		list.Section = files.Equations(name, t.known.Free, words)
	}
	return list
}

func (t *typed[M]) terms(f complete.Poly[M]) []Term {
	terms := make([]Term, 0, f.Len())
	for term := range f.Terms() {
		letters := []string{}
		for name, n := range t.powers(term.Monomial) {
			letters = append(letters, slices.Repeat([]string{name}, n)...)
		}
		terms = append(terms, Term{field.Format(t.field(), term.Coef), letters})
	}
	return terms
}

func (t *typed[M]) letters(f complete.Poly[M]) (count uint64) {
	for term := range f.Terms() {
		if word, ok := any(term.Monomial).(free.Word); ok {
			count += uint64(word.Len()) + 1
			continue
		}
		for _, n := range t.powers(term.Monomial) {
			count = min(count+uint64(n), math.MaxInt64)
		}
	}
	return count
}

// A text is an engine.Expression, in the notation of a file.
type text[M any] struct {
	ctx      context.Context
	ring     *poly.Ring[M, coef.Value]
	notation *poly.Notation
	source   string
}

func (t text[M]) Expand(reduce func(complete.Poly[M]) (complete.Poly[M], error)) (complete.Poly[M], error) {
	f, err := t.ring.Evaluate(t.ctx, t.notation, t.source, reduce)
	if err != nil {
		return f, fmt.Errorf("in %q, %w", expr.Clip(t.source), err)
	}
	return f, nil
}

// elementNotation returns that of elements. In a group, a word there stands for itself, and not for a relator.
func (p *Problem) elementNotation() *poly.Notation {
	notation := *p.notation
	notation.Elements = true
	return &notation
}

// Expand works out expressions in the ring, without the relations. Equal ones get the same text. A fault is an *engine.QueryError.
func (p *Problem) Expand(ctx context.Context, texts []string) (Polynomials, error) {
	return idealOf(p).expand(ctx, p, texts)
}

func (t *typed[M]) expand(ctx context.Context, p *Problem, texts []string) (Polynomials, error) {
	fs, err := t.elements(ctx, p, texts)
	return t.polynomials("polynomials", list.Map(fs, t.known.Expanded), false), err
}

func (t *typed[M]) elements(ctx context.Context, p *Problem, texts []string) ([]complete.Poly[M], error) {
	pool, release := par.New(ctx, p.settings.Threads)
	defer release()
	notation, fs, faults := p.elementNotation(), make([]complete.Poly[M], len(texts)), make([]error, len(texts))
	pool.For(len(texts), 256, func(_, i int) { fs[i], faults[i] = text[M]{ctx, t.known.Ring, notation, texts[i]}.Expand(nil) })
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 && ctx.Err() == nil {
		return nil, &engine.QueryError{Index: i, Err: faults[i]}
	}
	return fs, context.Cause(ctx)
}

// powers yields the factors of a monomial as its ring spells them, each with its exponent.
func (t *typed[M]) powers(m M) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		monomial := t.known.Ring.Format(poly.Wrap([]poly.Term[M, coef.Value]{{Monomial: m, Coef: t.field().Int(1)}}))
		for monomial != "" {
			var factor string
			factor, monomial = cutOutsideBrackets(monomial, '*')
			name, exponent := cutOutsideBrackets(factor, '^')
			n, _ := strconv.Atoi(cmp.Or(exponent, "1"))
			if n < 0 {
				name, n = name+"^-1", -n
			}
			if name != "1" && !yield(name, n) {
				return
			}
		}
	}
}

// cutOutsideBrackets is strings.Cut for a text that may have a letter such as (1 - a*b)^-1.
func cutOutsideBrackets(s string, separator byte) (before, after string) {
	for i, depth := 0, 0; i < len(s); i++ {
		switch {
		case s[i] == '(':
			depth++
		case s[i] == ')':
			depth--
		case s[i] == separator && depth == 0:
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}
