package problem_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/must"
)

type question = func(context.Context, *problem.Problem) (*problem.Answer, error)

type sizedCase struct {
	name, text string
	ask        question
}

func family(words string) string {
	args := strings.Fields(words)
	return must.Get(bench.Example(args[0], args[1:], false))
}

// sized has each question at two sizes, of which the second has about ten times the normal words or relations.
func sized() (all []sizedCase) {
	var none engine.Options
	add := func(command string, ask question, cases ...string) {
		for pair := range slices.Chunk(cases, 2) {
			all = append(all, sizedCase{command + "/" + pair[0], pair[1], ask})
		}
	}
	origin := func(n int) (text string) {
		for i := range n {
			for j := range i {
				text += fmt.Sprintf("[x(%d), x(%d)]\n", i, j)
			}
			text += fmt.Sprintf("x(%d)*v\n", i)
		}
		return fmt.Sprintf("vars: x(0..%d)\nmodule: v\nrelations:\n%s", n-1, text)
	}
	add("centre", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) { return p.Centre(ctx, none) }, "F4", family("coxeter F4"), "H4", family("coxeter H4"))
	add("radical", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) { return p.Radical(ctx, none) },
		"H3", "field: 3\n"+family("coxeter H3"), "F4", "field: 3\n"+family("coxeter F4"))
	add("simples", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) { return p.Simples(ctx, none) },
		"H3", "field: 3\n"+family("coxeter H3"), "F4", "field: 3\n"+family("coxeter F4"))
	add("basic", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) { return p.Basic(ctx, none) },
		"H3", "field: 3\n"+family("coxeter H3"), "F4", "field: 3\n"+family("coxeter F4"))
	add("hochschild", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) {
		return p.Hochschild(ctx, 4, none)
	},
		"G2", "field: 2\n"+family("coxeter G2"), "A4", "field: 2\n"+family("coxeter A4"))
	add("betti", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) { return p.Betti(ctx, 8, none) },
		"I2(32)", "field: 2\n"+family("coxeter I2(32)"), "I2(512)", "field: 2\n"+family("coxeter I2(512)"))
	add("grading", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) {
		return p.GradedHilbert(ctx, "f1 = s, f2 = t", none)
	}, "G2-100", "degree: 100\n"+family("serre G2"), "G2-320", "degree: 320\n"+family("serre G2"))
	add("kernel", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) {
		return p.Kernel(ctx, []string{"a", "b", "c"}, []string{"s1*s2", "s2*s3", "s3*s4"}, none)
	}, "F4", family("coxeter F4"), "H4", family("coxeter H4"))
	add("syzygies", func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) { return p.Syzygies(ctx, none) }, "20", origin(20), "63", origin(63))
	return append(all, homologyCases()...)
}

func BenchmarkStructure(b *testing.B) {
	for _, c := range sized() {
		b.Run(c.name, func(b *testing.B) {
			p := must.Get(problem.Read(b.Context(), c.name, strings.NewReader(c.text), problem.Settings{}))
			debug.FreeOSMemory()
			peak := memory.Watch()
			for b.Loop() {
				require.Equal(b, engine.Yes, must.Get(c.ask(b.Context(), p)).Verdict)
			}
			b.ReportMetric(float64(peak()>>20), "peak-MB")
		})
	}
}

// A question that is stopped at any moment has no error, and says nothing that the whole run does not.
func TestAStoppedQuestionIsUnknownOrRight(t *testing.T) {
	for pair := range slices.Chunk(sized(), 2) {
		c := pair[0]
		p := read(t, c.text)
		whole := must.Get(c.ask(t.Context(), p))
		for wait := time.Microsecond; wait < 50*time.Millisecond; wait *= 2 {
			ctx, cancel := context.WithTimeout(t.Context(), wait)
			a, err := c.ask(ctx, p)
			cancel()
			require.NoError(t, err, c.name)
			if a.Verdict != engine.Unknown {
				require.Equal(t, written(whole.Document().Write), written(a.Document().Write), c.name)
			}
			require.Equal(t, fmt.Sprint(whole.Cohomology[:len(a.Cohomology)]), fmt.Sprint(a.Cohomology), c.name)
			require.Equal(t, fmt.Sprint(whole.Homology[:len(a.Homology)]), fmt.Sprint(a.Homology), c.name)
			if a.Betti != nil {
				require.Equal(t, whole.Betti.Ranks[:len(a.Betti.Ranks)], a.Betti.Ranks, c.name)
			}
			require.Equal(t, a.Verdict == engine.Unknown, errors.Is(cmp.Or(a.Limit, &engine.LimitError{}), context.DeadlineExceeded), c.name)
		}
	}
}

// The normal words of the first potential grow as a polynomial, and those of the second exponentially.
func BenchmarkLocal(b *testing.B) {
	for _, c := range [][2]string{
		{"cubic-16", "degree: 16\nvars: x, y, z\npotential: xyz + 2xzy + x^3 + 3y^3 + 5z^3 + x^4 + 7xyxz + 3y^2z^2 + yzyx + 11z^5 + x^2yz^2"},
		{"quintic-17", "degree: 17\nvars: x, y\npotential: x^5 + 3x^2y^3 + 7xyxy^2 + 2y^5 + x^4y + x^3y^3 + 5xyxy^4"},
	} {
		b.Run(c[0], func(b *testing.B) {
			p := must.Get(problem.Read(b.Context(), c[0], strings.NewReader("field: 32003\nlocal: yes\n"+c[1]), problem.Settings{}))
			debug.FreeOSMemory()
			peak := memory.Watch()
			for b.Loop() {
				require.Equal(b, engine.Truncated, must.Get(p.Run(b.Context(), engine.Options{})).Status())
			}
			b.ReportMetric(float64(peak()>>20), "peak-MB")
		})
	}
}
