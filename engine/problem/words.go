package problem

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/free"
)

// maxWords bounds a list, which is held in memory.
const maxWords = 20_000_000

// Words returns the normal words up to the bound as lines, ascending.
func (p *Problem) Words(ctx context.Context, opts engine.Options) (*Answer, error) {
	return p.askQuotient(ctx, opts, Answer{list: "words"}, func(ctx context.Context, a *algebra, answer *Answer) error {
		degree := a.shown()
		top, finite := a.TopDegree()
		if _, bounded := a.bound.Get(); !finite && !bounded && a.stopped {
			answer.unknown(a.hint)
			return nil
		} else if !finite && !bounded {
			return errors.New("the normal words are infinitely many; list those up to a --degree")
		}
		all := finite && top <= degree
		if err := a.checkCount(ctx, degree, all); err != nil {
			return err
		}
		if !all {
			answer.Notes = append(answer.Notes, fmt.Sprint("the list ends at degree ", degree))
		}
		a.judgeWords(answer)
		g, err := a.graph(ctx, degree)
		if err != nil {
			return err
		}
		for w := range g.WordsContext(ctx, degree) {
			answer.Lines = append(answer.Lines, a.spell(w))
		}
		return context.Cause(ctx)
	})
}

// checkCount refuses too long a list. All says that the degree leaves no word out.
func (a *algebra) checkCount(ctx context.Context, degree int, all bool) error {
	most, total := big.NewInt(maxWords), new(big.Int)
	if n, finite := a.Dimension(); finite && (all || n.Cmp(most) <= 0) {
		total = n
	} else {
		d := 0
		for count := range a.Counts() {
			if total.Add(total, count).Cmp(most) > 0 || d == degree || ctx.Err() != nil {
				break
			}
			d++
		}
		degree = d
	}
	if total.Cmp(most) > 0 {
		return fmt.Errorf("the words up to degree %d are past the limit of %d; hilbert and dim count them", degree, maxWords)
	}
	return context.Cause(ctx)
}

// judgeWords notes it if the words may not be all normal, or the run has stopped.
func (a *algebra) judgeWords(answer *Answer) {
	switch {
	case !a.exact && !a.exactUpTo(a.shown()):
		answer.unknown("these words span the quotient, but some may not be normal: " + a.hint)
	case a.stopped:
		answer.Verdict = engine.Unknown
	}
}

// WordGraph returns the graph of normal words, as lines for Graphviz.
func (p *Problem) WordGraph(ctx context.Context, opts engine.Options) (*Answer, error) {
	return p.askQuotient(ctx, opts, Answer{list: "graph"}, func(ctx context.Context, a *algebra, answer *Answer) error {
		g, err := a.graph(ctx, -1)
		if err != nil {
			return err
		}
		// Nothing needs an escape, because a name holds no quote and no backslash.
		lines := []string{"digraph normal_words {", "  rankdir=LR;", "  node [shape=circle];"}
		if !a.exact {
			lines = append(lines, fmt.Sprintf(`  label="from a basis that is %s at degree %s";`, a.result.Status(), a.result.Degree()))
		}
		for v := range g.Len() {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			edges, accepting := g.Vertex(v)
			if v == 0 {
				lines = append(lines, "  start [shape=point];", "  start -> 0;")
			}
			if accepting {
				lines = append(lines, fmt.Sprintf("  %d [shape=doublecircle];", v))
			}
			for _, e := range edges {
				lines = append(lines, fmt.Sprintf(`  %d -> %d [label="%s"];`, v, e.To, a.spell(free.NewWord(e.Letter))))
			}
		}
		answer.Lines = append(lines, "}")
		a.judgeWords(answer)
		return nil
	})
}
