package problem

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// This file has the questions about elements of the quotient.

// Member says whether a polynomial lies in the ideal, under the key member. It computes only as far as the answer needs.
func (p *Problem) Member(ctx context.Context, query string, opts engine.Options) (*Answer, error) {
	return idealOf(p).member(ctx, p, query, p.options(opts))
}

func (t *typed[M]) member(ctx context.Context, p *Problem, query string, opts engine.Options) (*Answer, error) {
	m, err := engine.Member[M](ctx, t.towards(opts), text[M]{ctx, t.known.Ring, p.notation, query}, opts)
	if failed(err) {
		return nil, p.place(err)
	}
	a := answerFrom(p, t, m.Grounds, err)
	if a.Verdict = m.Member; m.Modulo != (engine.Bound{}) {
		a.Notes = []string{"it is in the ideal modulo all words above degree " + m.Modulo.String() + "; try a higher --degree"}
	}
	if a.add(files.Text("member", m.Member.String())); m.Member == engine.Unknown {
		return a, nil
	}
	return a.qualified(true), nil
}

// Reduce returns a line with the normal form of each polynomial, or "unknown" where the basis does not determine it.
// In a completed algebra with a bound, a note says that they hold modulo the words above that.
func (p *Problem) Reduce(ctx context.Context, queries []string, opts engine.Options) (*Answer, error) {
	return idealOf(p).reduce(ctx, p, queries, p.options(opts))
}

func (t *typed[M]) reduce(ctx context.Context, p *Problem, queries []string, opts engine.Options) (*Answer, error) {
	ring, notation := t.known.Ring, p.elementNotation()
	fs := list.Map(queries, func(query string) engine.Expression[M, coef.Value] { return text[M]{ctx, ring, notation, query} })
	return t.normalForms(ctx, p, queries, fs, opts)
}

type expression[M any] = engine.Expression[M, coef.Value]

// normalForms reduces some expressions, which the notes call by the texts of the queries.
func (t *typed[M]) normalForms(ctx context.Context, p *Problem, queries []string, fs []expression[M], opts engine.Options) (*Answer, error) {
	ring := t.known.Ring
	found, err := engine.NormalForms(ctx, t.towards(opts), fs, opts)
	if failed(err) {
		return nil, p.place(err)
	}
	a := answerFrom(p, t, found.Grounds, err)
	a.list, a.Lines, a.Notes = "normal-forms", slices.Repeat([]string{"unknown"}, len(queries)), nil
	if found.Modulo != (engine.Bound{}) {
		a.Notes = append(a.Notes, "the normal forms hold modulo all words above degree "+found.Modulo.String())
	}
	const mostNotes, mostTerms = 20, 100
	known := a.Limit == nil
	for i, h := range found.Polys {
		switch query := expr.Clip(strings.TrimSpace(queries[i])); {
		case found.Normal[i]:
			a.Lines[i], known = ring.Format(h), true
		case len(a.Notes) == mostNotes:
			a.unknown("more normal forms are unknown")
		case len(a.Notes) > mostNotes:
		case !found.Reduced[i]:
			a.unknown(query + " was not reduced: " + p.hint(a.Limit))
		default:
			first := ring.Format(poly.Wrap(poly.Raw(h)[:min(mostTerms, h.Len())]))
			a.unknown(fmt.Sprintf("%s reduces to %s, which may reduce further: %s", query, expr.Abridge(first), p.hint(a.Limit)))
		}
	}
	a.Elements = t.withTerms(files.Lines(a.list, a.Lines), func(i int) (complete.Poly[M], bool) { return found.Polys[i], found.Normal[i] })
	return a.qualified(known), nil
}

// spelt returns words whose texts are known as polynomials.
func spelt(t *inWords, words []free.Word, texts []string) Polynomials {
	return t.withTerms(files.Lines("words", texts), func(i int) (coef.Poly, bool) {
		return poly.Wrap([]coef.Term{{Monomial: words[i], Coef: t.field().Int(1)}}), true
	})
}

// Words returns the normal words up to the bound as lines, ascending.
func (p *Problem) Words(ctx context.Context, opts engine.Options) (*Answer, error) {
	return inFreeAlgebra(ctx, p, engine.Words, opts, func(t *inWords, w *engine.NormalWords[coef.Value], err error) *Answer {
		a := answerFrom(p, t, w.Grounds, err)
		if a.list = "words"; !w.Normal && w.Words != nil {
			a.Notes[0] = "these words span the quotient, but some may not be normal: " + a.Notes[0]
		}
		if w.UpTo != (engine.Bound{}) {
			a.Notes = slices.Insert(a.Notes, 0, "the list ends at degree "+w.UpTo.String())
		}
		if known := idealOf(a.Result.problem).words().known; len(complete.Monic(known.Free, known.Basis)) < len(known.Basis) {
			a.Notes = append(a.Notes, "over Z these are the words that occur in normal forms, and they are not independent; dim and hilbert give the ranks")
		}
		ctx, cancel := solve.Grace(ctx)
		defer cancel()
		for i := 0; i < len(w.Words) && ctx.Err() == nil; i++ {
			a.Lines = append(a.Lines, t.known.Free.FormatWord(w.Words[i]))
		}
		if len(a.Lines) < len(w.Words) && a.Limit == nil {
			a.stopped(p, &engine.LimitError{Cause: context.Cause(ctx)})
		}
		a.Elements = spelt(t, w.Words, a.Lines)
		return a.qualified(w.Normal)
	})
}

// WordGraph returns the graph of normal words, as lines for Graphviz.
func (p *Problem) WordGraph(ctx context.Context, opts engine.Options) (*Answer, error) {
	return inFreeAlgebra(ctx, p, engine.WordGraph, opts, func(t *inWords, g *engine.Algebra[coef.Value], err error) *Answer {
		a := answerFrom(p, t, g.Grounds, err)
		if a.list = "graph"; g.Graph == nil {
			return a.qualified(false)
		}
		// Nothing needs an escape, because a name holds no quote and no backslash.
		lines := []string{"digraph normal_words {", "  rankdir=LR;", "  node [shape=circle];"}
		if !g.Exact {
			lines = append(lines, fmt.Sprintf(`  label="from a basis that is %s at degree %s";`, a.Result.Status(), a.Result.Degree()))
		}
		if g.Len() > 0 {
			lines = append(lines, "  start [shape=point];", "  start -> 0;")
		}
		ctx, cancel := solve.Grace(ctx)
		defer cancel()
		for v := range g.Len() {
			if ctx.Err() != nil {
				a.stopped(p, &engine.LimitError{Cause: context.Cause(ctx)})
				return a.qualified(false)
			}
			edges, accepting := g.Vertex(v)
			if accepting {
				lines = append(lines, fmt.Sprintf("  %d [shape=doublecircle];", v))
			}
			for _, e := range edges {
				lines = append(lines, fmt.Sprintf(`  %d -> %d [label="%s"];`, v, e.To, t.known.Free.FormatWord(free.NewWord(e.Letter))))
			}
		}
		a.Lines = append(lines, "}")
		return a.qualified(err == nil)
	})
}

// Matrices returns the action of each letter on the normal words of an algebra or a module of finite dimension.
func (p *Problem) Matrices(ctx context.Context, opts engine.Options) (*Answer, error) {
	return inFreeAlgebra(ctx, p, engine.Matrices, opts, func(t *inWords, r *engine.Representation[coef.Value], err error) *Answer {
		a := answerFrom(p, t, r.Grounds, err)
		if err != nil {
			a.add(unknownKey("dimension"))
			return a.qualified(false)
		}
		k, ring := t.field(), t.known.Free
		a.Matrices = &format.Matrices{
			Left: r.Left, Words: list.Map(r.Words, ring.FormatWord),
			Prime: k.Characteristic(), Params: fields.Params(k), Minpoly: fields.Minpoly(k),
		}
		for x, entries := range r.Matrices {
			matrix := list.Map(entries, func(e engine.Entry[coef.Value]) format.Entry {
				if r.Left {
					e.Row, e.Column = e.Column, e.Row
				}
				return format.Entry{Row: e.Row, Column: e.Column, Value: field.Format(k, e.Value)}
			})
			slices.SortFunc(matrix, func(a, b format.Entry) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) })
			a.Matrices.Letters = append(a.Matrices.Letters, ring.FormatWord(free.NewWord(free.Letter(x))))
			a.Matrices.Entries = append(a.Matrices.Entries, matrix)
		}
		a.Elements = spelt(t, r.Words, a.Matrices.Words)
		a.addDimension(len(r.Words))
		return a.qualified(true)
	})
}

// addDimension gives the answer a dimension, as its first key.
func (a *Answer) addDimension(n int) {
	a.Dimension, a.Finite = big.NewInt(int64(n)), engine.Yes
	a.add(files.Text("dimension", strconv.Itoa(n)))
}

// A wordQuestion is one of package engine about a quotient of the free algebra.
type wordQuestion[A any] func(context.Context, *engine.Result[free.Word, coef.Value], engine.Options) (*A, error)

// inFreeAlgebra asks such a question. Spell is given its answer, with nil or an *engine.LimitError.
func inFreeAlgebra[A any](ctx context.Context, p *Problem, ask wordQuestion[A], opts engine.Options, spell func(*inWords, *A, error) *Answer) (*Answer, error) {
	t, err := wordsOf(p)
	if err != nil {
		return nil, err
	}
	opts = p.options(opts)
	answer, err := ask(ctx, t.towards(opts), opts)
	if failed(err) {
		return nil, p.place(err)
	}
	return spell(t, answer, err), nil
}

// speller returns a function for inFreeAlgebra that spells the answers about p.
func speller[A any](p *Problem, spell func(*Problem, *inWords, *A, error) *Answer) func(*inWords, *A, error) *Answer {
	return func(t *inWords, answer *A, err error) *Answer { return spell(p, t, answer, err) }
}
