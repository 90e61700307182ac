package problem_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

var read = sample.Reader(problem.Read)

func run(t *testing.T, p *problem.Problem, opts engine.Options) *problem.Result {
	t.Helper()
	result, err := p.Run(t.Context(), opts)
	require.NoError(t, err)
	return result
}

func written(write func(io.Writer) error) string {
	var out strings.Builder
	must.Get(0, write(&out))
	return out.String()
}

func basis(r *problem.Result) []string { return list.Map(list.UpTo(r.Len()), r.Basis().Line) }

func Example() {
	ctx := context.Background()
	p, _ := problem.Read(ctx, "s3", strings.NewReader("vars: a, b\nrelations:\na^2 = 1, b^2 = 1, a*b*a = b*a*b"), problem.Settings{})
	result, _ := p.Run(ctx, engine.Options{})
	answer, _ := result.Problem().Dimension(ctx, engine.Options{})
	fmt.Println(result.Status(), answer.Get("dimension"), answer.Get("certainty"))
	// Output: complete 6 proved
}

const braid = "vars: x, y, z\ndegree: 11\nrelations:\nyxy = zyz, xyx = zxy, zxz = yzx, x^3 + y^3 + z^3 + xyz\n"

func TestAProbableResultStaysProbable(t *testing.T) {
	first := run(t, read(t, braid), engine.Options{})
	require.Equal(t, engine.Probable, first.Certainty())
	for _, p := range []*problem.Problem{read(t, written(first.Write)), read(t, written(first.Document().WriteJSON)), first.Problem()} {
		require.Empty(t, p.Info().Notes)
		require.Equal(t, written(first.Write), written(run(t, p, engine.Options{}).Write))
		require.Equal(t, "probable", must.Get(p.Hilbert(t.Context(), engine.Options{})).Get("certainty"))
		require.Contains(t, must.Get(p.Reduce(t.Context(), []string{"x"}, engine.Options{})).Notes[0], "probable")
	}
	// Exact arithmetic cannot take away the doubt in a file.
	again := run(t, read(t, written(first.Write)), engine.Options{Prove: true})
	require.Equal(t, engine.Probable, again.Certainty())
	_, err := read(t, braid).Resume(read(t, written(again.Write)), true)
	require.ErrorContains(t, err, "not proved")
}

func TestAResultKeepsItsField(t *testing.T) {
	saved := written(run(t, read(t, "vars: x, y\nrelations:\n7*x - y\n"), engine.Options{}).Write)
	over := func(k string) error {
		_, err := problem.Read(t.Context(), "saved", strings.NewReader(saved), problem.Settings{Keys: map[string]string{"field": k}})
		return err
	}
	require.ErrorContains(t, over("11"), "another field")
	require.NoError(t, over("QQ"))
}

var small = []string{
	"vars: x, y\ndegree: 4\nrelations:\nx^2 - y*x\nx^5 - y^5\n",
	"field: 7\nvars: x, y\ndegree: 8\nrelations:\nx^2 = 1, y^2 = 3*y + 2, xyx = yxy\n",
	"params: q\nvars: x, y\ndegree: 4\nside: left\nrelations:\n(q - 1)*x*y - y^2\nx^2*y - y*x^2\n",
	"ring: difference\nvars: x\ndegree: 4\nrelations:\nx(2)*x(0) - x(1)\n",
	"ring: operators\nvars: x\nderivations: D(t)\nautomorphisms: A(t), B\norder: simplex-pot\ndegree: 2\nrelations:\nD*B*x + t*B^-1*x\n2*D*x + B*x\n",
	"vars: x\ndegree: 2\nrelations:\n1\n",
}

func TestVerifyAcceptsEveryResult(t *testing.T) {
	for _, text := range small {
		p := read(t, text)
		for r, err := range p.Degrees(t.Context(), engine.Options{}) {
			require.NoError(t, err)
			answer := must.Get(read(t, written(r.Write)).Verify(t.Context(), p))
			require.Equal(t, "yes", answer.Get("verified"), "%s%v", written(r.Write), answer.Fault)
		}
	}
}

// edit makes one change of the kinds that people make.
func edit(random *rand.Rand, text string) string {
	lines := strings.SplitAfter(text, "\n")
	i := random.IntN(len(lines) - 1)
	swaps := [][2]string{
		{"x", "y"}, {" - ", " + "}, {" - ", " - 2*"}, {"truncated", "complete"}, {"degree: 4", "degree: 6"}, {"deglex", "degrightlex"}, {"x, y", "y, x"},
		{"field: Q", "field: 5"}, {"field: 7", "field: Q"}, {"left", "right"}, {"basis:", "relations:\nx^3\nbasis:"}, {" ", "  "}, {"\n", " # note\r\n"},
	}
	if swap := random.IntN(len(swaps) + 3); swap < len(swaps) {
		lines[i] = strings.Replace(lines[i], swaps[swap][0], swaps[swap][1], 1)
		return strings.Join(lines, "")
	}
	text = strings.Join(slices.Delete(lines, i, i+1), "")
	_, elements, _ := strings.Cut(text, "basis:")
	return regexp.MustCompile(`size: \d+`).ReplaceAllString(text, fmt.Sprint("size: ", strings.Count(elements, "\n")-1))
}

// asRelations strips a result of all that it claims.
func asRelations(text string) string {
	text = regexp.MustCompile(`(?m)^(format|status|certainty|problem|nonzero|checksum|size|basis|relations):.*\n`).ReplaceAllString(text, "")
	end := strings.LastIndex(text, ":")
	end += strings.Index(text[end:], "\n")
	return text[:end] + "\nrelations:" + text[end:]
}

func TestEditedResultsAndCheckpointsAreNotTrusted(t *testing.T) {
	random, ctx, trusted := rand.New(rand.NewPCG(1, 1)), t.Context(), 0
	for n := range sample.Trials(1500) {
		original := read(t, small[n%4])
		want := run(t, original, engine.Options{})
		text := edit(random, edit(random, written(want.Write)))
		edited, err := problem.Read(ctx, "edited", strings.NewReader(text), problem.Settings{})
		if err != nil || !strings.Contains(text, "degree:") {
			continue // it is refused, or has no bound and may never end
		}
		got, fresh := run(t, edited, engine.Options{}), run(t, read(t, asRelations(text)), engine.Options{})
		require.Equal(t, basis(fresh), basis(got), text)
		require.Equal(t, fresh.Status(), got.Status(), text)
		if resumed, err := original.Resume(edited, false); err == nil {
			require.Equal(t, basis(want), basis(run(t, resumed, engine.Options{})), text)
			trusted++
		}
	}
	require.Greater(t, trusted, sample.Trials(100), "spacing, comments and line ends are no edits")
}

// In the group algebra of S3, (u + v)² = 2 + u·v + v·u, whose eigenvalues are 4 and 1.
func TestPowersAreReducedAsTheyAreMultiplied(t *testing.T) {
	p := read(t, "vars: u, v\nrelations:\nu^2 = 1, v^2 = 1, u*v*u = v*u*v\n")
	answer := must.Get(p.Member(t.Context(), "(u + v)^2000 = 1 + (4^1000 - 1)/3*(1 + u*v + v*u)", engine.Options{}))
	require.Equal(t, "yes", answer.Get("member"))
	_, err := p.Member(t.Context(), "(u + v)^2000 + w", engine.Options{})
	require.Error(t, err)
}

// The basis generates the ideal, but the reduction of the last relation passes the bound and ends in another remainder than 0.
func TestVerifyDoesNotRefuteByARemainderThatIsNotUnique(t *testing.T) {
	const ring = "field: 2\nring: equivariant\nvars: x, y\ndegree: 2\nrelations:\n"
	p := read(t, ring+"y(1)*y(2)*x(2), x(1)*x(2) + x(1)*y(1), x(2)*x(1) + y(1) + y(2)*x(2)*x(1)")
	saved := read(t, written(run(t, p, engine.Options{}).Write))
	require.Equal(t, engine.Unknown, must.Get(saved.Verify(t.Context(), p)).Verdict)
	require.Equal(t, engine.Yes, must.Get(must.Get(saved.WithBound(engine.Bound{})).Member(t.Context(), "x(2)*x(1) + y(1) + y(2)*x(2)*x(1)", engine.Options{})).Verdict)
}

// K[[x, y]]/(x² - x³, y - xy) is K[x]/(x²), since 1 - x is a unit. Without the completion the quotient is far larger.
func TestMemberInACompletedAlgebraKeepsItsOwnBasis(t *testing.T) {
	a := must.Get(read(t, "degree: 1\nlocal: yes\nvars: x, y\nrelations:\n[x, y], x^2 - x^3, y - x*y").Member(t.Context(), "x^2 - x^3", engine.Options{}))
	require.Equal(t, engine.Yes, a.Verdict)
	require.Equal(t, "2", must.Get(must.Get(a.Result.Problem().WithBound(engine.Bound{})).Dimension(t.Context(), engine.Options{})).Get("dimension"))
	require.Equal(t, []string{"y"}, basis(a.Result))
}
