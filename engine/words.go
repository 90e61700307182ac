package engine

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// These bound the lists that are held in memory.
const maxWords, maxMatrix = 20_000_000, 1 << 22

// An Algebra is the graph of the words that are normal so far, for the quotient by an ideal or for a module. They always
// span the quotient, so the dimension that the graph counts is an upper bound.
type Algebra[E any] struct {
	*quotient.Graph
	// Exact says that the graph has exactly the normal words of the ideal, in every degree.
	Exact bool
	// Filtered says that the degrees of the words give the growth of the algebra. In a block or wreath order a rule may lengthen a word.
	// The counts, the series and the growth of the graph are then only those of its words; [Hilbert] and [Dimension] give the algebra's.
	Filtered bool
	Grounds[free.Word, E]
}

func (a *Algebra[E]) read(ctx context.Context, r *wordResult) (err error) {
	if a.Graph, err = solve.Graph(ctx, r, -1); err == nil {
		a.Exact, a.Filtered = (&solve.Quotient{Result: r, Growth: a.Graph}).Exact(), solve.Filtered(r)
	}
	return err
}

// Quotient returns the graph of a result as it is, and computes no more of the basis.
func Quotient[E any](r *Result[free.Word, E]) (_ *Algebra[E], err error) {
	a := new(Algebra[E])
	a.Grounds, err = askAtOnce(context.Background(), r, Options{}, func(q *wordQuestion) error {
		q.restsOn(q.known.Conditions)
		return a.read(q.ctx, q.known)
	})
	return unlessFailed(a, err)
}

// WordGraph is Quotient as a question: it computes until the graph is exact, or the bound is reached. The graph is nil if there was no time to make it.
func WordGraph[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (_ *Algebra[E], err error) {
	a := new(Algebra[E])
	a.Grounds, err = ask(ctx, r, opts, func(q *wordQuestion) error {
		return readInOrder(q, false, func(*wordResult) bool { return false }, func(ctx context.Context, words *solve.Quotient) error {
			return cmp.Or(a.read(ctx, words.Result), judgeWords(q, words))
		})
	})
	return unlessFailed(a, err)
}

// judgeWords returns the limit if the words up to the degree that is shown may not all be normal, or the run has stopped short.
func judgeWords(q *wordQuestion, words *solve.Quotient) error {
	if stoppedShort(words) || !words.Exact() && !words.ExactUpTo(q.settings.Bound) {
		return q.limit(words.Result)
	}
	return nil
}

// NormalWords are the answer of [Words]. They span the quotient, and ascend.
type NormalWords[E any] struct {
	Words []free.Word
	// Normal says that they are all normal. UpTo is the degree at which the list ends, or none if no word is left out.
	Normal bool
	UpTo   Bound
	Grounds[free.Word, E]
}

// Words returns the normal words up to the bound. Without one the dimension must be finite.
func Words[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*NormalWords[E], error) {
	var l NormalWords[coef.Value]
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findWords(q, &l) })
	return unlessFailed(&NormalWords[E]{l.Words, l.Normal, l.UpTo, grounds}, err)
}

func findWords(q *wordQuestion, l *NormalWords[coef.Value]) error {
	return readInOrder(q, false, func(r *wordResult) bool { return r.Graded }, func(ctx context.Context, words *solve.Quotient) error {
		top, finite := words.TopDegree()
		if !finite && words.Degree < 0 {
			return q.limit(words.Result)
		} else if !finite && !q.bounded() && words.Exact() {
			return invalid("the normal words are infinitely many; list those up to a --degree")
		}
		degree := shownDegree(q, words, 0)
		if tooMany, at := moreThan(ctx, words.Growth, degree, maxWords); tooMany {
			return invalid("the words up to degree %d are past the limit of %d; hilbert and dim count them", at, maxWords)
		}
		graph, err := solve.Graph(ctx, words.Result, degree)
		if err != nil {
			return err
		}
		if l.Normal = words.Exact() || words.ExactUpTo(degree); !finite || top > degree {
			l.UpTo = UpTo(degree)
		}
		if l.Words = slices.Collect(graph.Words(ctx, degree)); ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return judgeWords(q, words)
	})
}

// moreThan reports whether the words up to a degree are more than so many, and by which degree they are.
func moreThan(ctx context.Context, g structure.Growth, degree int, most int64) (tooMany bool, at int) {
	limit := big.NewInt(most)
	top, _ := g.TopDegree()
	if n, finite := g.Dimension(); finite && (top <= degree || n.Cmp(limit) <= 0) {
		return n.Cmp(limit) > 0, degree
	}
	total := new(big.Int)
	for count := range g.Counts() {
		if total.Add(total, count).Cmp(limit) > 0 || at == degree || ctx.Err() != nil {
			break
		}
		at++
	}
	return total.Cmp(limit) > 0, at
}

// An Entry is a non-zero entry of a matrix.
type Entry[E any] struct {
	Row, Column int
	Value       E
}

// A Representation is the action of the letters on the normal words.
type Representation[E any] struct {
	// Words are ascending. They and the Matrices are nil if they are not known.
	Words []free.Word
	// Matrices has one for each letter x, and then for each vertex of a quiver. Its row i is Words[i]·x, or x·Words[i] if the action is on the Left.
	Matrices [][]Entry[E]
	Left     bool
	Grounds[free.Word, E]
}

// Matrices returns the representation on a quotient of finite dimension.
func Matrices[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*Representation[E], error) {
	var m Representation[coef.Value]
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findMatrices(q, &m) })
	out := coef.CodecOf[E]().Out
	matrices := list.Map(m.Matrices, func(matrix []Entry[coef.Value]) []Entry[E] {
		return list.Map(matrix, func(e Entry[coef.Value]) Entry[E] { return Entry[E]{e.Row, e.Column, out(e.Value)} })
	})
	return unlessFailed(&Representation[E]{m.Words, matrices, m.Left, grounds}, err)
}

func findMatrices(q *wordQuestion, m *Representation[coef.Value]) error {
	if err := needsField(q, "matrices"); err != nil {
		return err
	}
	return readInOrder(q, true, func(*wordResult) bool { return false }, func(ctx context.Context, words *solve.Quotient) (err error) {
		top, finite := words.TopDegree()
		switch {
		case words.Exact() && !finite:
			return invalid("the dimension is infinite, so there are no matrices")
		case !words.Exact() || !words.ExactUpTo(top+heaviest(words.Free)):
			return q.limit(words.Result)
		}
		m.Left = actsOnLeft(words.Result)
		m.Words, m.Matrices, err = multiplication(ctx, words)
		return err
	})
}

// heaviest returns the greatest weight of a letter.
func heaviest(r *coef.Ring) int { return slices.Max(append(r.Config().Weights, 1)) }

func actsOnLeft(r *wordResult) bool {
	return r.Side == free.Left || r.Free.Config().Module.Side == free.Left
}

// multiplication returns the words and the matrices of an exact quotient of finite dimension.
func multiplication(ctx context.Context, a *solve.Quotient) ([]free.Word, [][]Entry[coef.Value], error) {
	if n, _ := a.Dimension(); n.Cmp(big.NewInt(maxMatrix)) > 0 {
		return nil, nil, invalid("the dimension %s is past the limit of %d for matrices", n, maxMatrix)
	}
	graph, err := solve.Graph(ctx, a.Result, -1)
	if err != nil {
		return nil, nil, err
	}
	top, _ := a.TopDegree()
	ring, words, left := a.Free, slices.Collect(graph.Words(ctx, top)), actsOnLeft(a.Result)
	compare := rings.Global(ring).Compare
	matrices := make([][]Entry[coef.Value], ring.Letters()+len(ring.Config().Quiver.Vertices))
	for x := range matrices {
		var products []coef.Poly
		var rows []int
		for i, w := range words {
			f, g := poly.Wrap([]coef.Term{{Monomial: w, Coef: ring.Field().Int(1)}}), ring.Word(free.Letter(x))
			if left {
				f, g = g, f
			}
			if product, err := ring.Mul(f, g); err != nil {
				return nil, nil, err
			} else if !product.IsZero() {
				products, rows = append(products, product), append(rows, i)
			}
		}
		if products, err = a.Reduce(ctx, products...); err != nil {
			return nil, nil, err
		}
		for i, f := range products {
			for t := range f.Terms() {
				column, _ := slices.BinarySearchFunc(words, t.Monomial, compare)
				matrices[x] = append(matrices[x], Entry[coef.Value]{rows[i], column, t.Coef})
			}
		}
	}
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	}
	return words, matrices, nil
}
