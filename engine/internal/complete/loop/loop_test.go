package loop

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/rings"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// exact is the seed that forbids random choices.
const exact = 0

func complete(r *coef.Ring, relations []coef.Poly, degree, threads int, seed uint64, opts Options) (basis []string, work int64) {
	pool := par.Endless(threads)
	ctl := run.Quiet[free.Word](pool, degree, nil)
	if seed != exact {
		ctl.Chance = coef.NewChance(seed)
	}
	return list.Map(must.Get(Complete(ctl, r, relations, opts)).Basis, r.Format), pool.Spent()
}

// agree holds every method, on 1, 2 and 8 threads, against exact tables on one.
func agree(t *testing.T, r *coef.Ring, texts []string, degree int) []string {
	t.Helper()
	relations := must.Get(r.ParseAll(texts...))
	want, _ := complete(r, relations, degree, 1, exact, Options{Only: Tables})
	for i, opts := range []Options{{Only: Tables}, {Only: Matrix}, {}, {Only: Matrix}, {Only: Matrix}, {Only: Tables}} {
		got, _ := complete(r, relations, degree, []int{8, 1, 2, 8, 2, 2}[i], uint64(4-i), opts)
		require.Equal(t, want, got, "%v on %v", opts, texts)
	}
	return want
}

func TestMethodsAgreeOnSamples(t *testing.T) {
	for _, s := range sample.Cases(sample.Ideals...) {
		require.Len(t, agree(t, must.Get(free.NewRing(sample.Field(0), "x", "y", "z")), s.Relations, s.Degree), s.Size, s.Name)
		for _, p := range []uint64{3, 32003} {
			c := free.Config{Vars: []string{"x", "y", "z"}, Order: free.Order(p % 3 / 2)}
			agree(t, must.Get(free.New(sample.Field(p), c)), s.Relations, s.Degree-1)
		}
	}
}

func TestMethodsAgreeOnRandomIdeals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range sample.Trials(60) {
		var relations []string
		for range 2 + random.IntN(3) {
			text, length := "0", 2+random.IntN(2)
			for range 1 + random.IntN(4) {
				text += []string{" + 1", " - 1", " + 2"}[random.IntN(3)]
				for range length {
					text += "*" + string("xyz"[random.IntN(3)])
				}
			}
			relations = append(relations, text)
		}
		c := free.Config{Vars: []string{"x", "y", "z"}, Order: free.Order(n % 2)}
		agree(t, must.Get(free.New(sample.Field(0), c)), relations, 6)
		agree(t, must.Get(free.New(sample.Field(3), c)), relations, 7)
	}
}

// Near a memory limit rounds are done in pieces. A run may stop, but what it has must be the basis up to its degree.
func TestMethodsUnderSmallLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, n := range sample.Cases(list.UpTo(18)...) {
		s, r := sample.Ideals[random.IntN(len(sample.Ideals))], must.Get(free.NewRing(sample.Field([]uint64{0, 32003}[n%2]), "x", "y", "z"))
		texts, only := s.Relations, []Method{Matrix, Tables, ""}[n%3]
		if n >= 15 {
			texts, only = []string{"x^2 - 1", "y^3 - 1", "z - x*y", "z^7 - 1", "(x*y*x*y^2)^8 - 1"}, KnuthBendix
		}
		relations := must.Get(r.ParseAll(texts...))
		debug.FreeOSMemory()
		ctx, limit, cancel := memory.WithLimit(t.Context())
		limit.Set(memory.Held() + 1<<20 + random.Uint64N(12<<20))
		pool, release := par.New(ctx, 2)
		got, _ := Complete(run.Quiet[free.Word](pool, s.Degree, coef.NewChance(uint64(n+1))), r, relations, Options{Only: only})
		release()
		cancel()
		if got.Degree >= 0 {
			want, _ := complete(r, relations, got.Degree, 2, 1, Options{})
			require.Equal(t, want, list.Map(got.Basis, r.Format), "%s by %s", s.Name, only)
		}
	}
}

// Every piece has the degree of the whole round, and other relations.
func TestTheMatrixTakesOneDegreeInPieces(t *testing.T) {
	r, pool := must.Get(free.NewRing(sample.Field(7), "x", "y")), par.Serial()
	relations := must.Get(r.ParseAll("xx + 2xy + yy", "xy + 3yx + yy", "yx + 4yy"))
	c := newCompletion(run.Quiet[free.Word](pool, 2, nil), r, relations)
	b, _ := c.nextBatch()
	b.Graded = true
	var found []coef.Poly
	for i := range relations {
		found = c.matrix().Solve(pool, piece(b, i, i+1, found))
	}
	require.Equal(t, []string{"y*x - 3*y^2", "x*y + 3*y^2", "x^2 + 2*y^2"}, list.Map(found, r.Format))
}

// BenchmarkMethods is behind the constants of rivals.go, smallWork, keptTables, the batches of encodeRats, and lift's mostFailures and mostWaiting.
func BenchmarkMethods(b *testing.B) {
	r := must.Get(free.NewRing(sample.Field(0), "x", "y", "z"))
	for _, s := range sample.Ideals {
		relations := must.Get(r.ParseAll(s.Relations...))
		for _, degree := range []int{s.Degree - 2, s.Degree, s.Degree + 2} {
			for _, only := range []Method{Tables, Matrix, ""} {
				b.Run(fmt.Sprintf("%s-%d/only=%s", s.Name, degree, only), func(b *testing.B) {
					var work int64
					for b.Loop() {
						_, work = complete(r, relations, degree, 1, 1, Options{Only: only})
					}
					if only != "" {
						b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(work+1), "ns/work")
					}
				})
			}
		}
	}
}

// BenchmarkLongCoefficients is behind lift.Pace, and lift's manyPrimes and mostFailures. Small matrices give coefficients of 5000 digits.
func BenchmarkLongCoefficients(b *testing.B) {
	r := must.Get(free.NewRing(sample.Field(0), "x", "y", "z"))
	relations := must.Get(r.ParseAll("12345yz - 6789zy + 1013xx", "12345zx - 6789xz + 1013yy", "12345xy - 6789yx + 1013zz"))
	for b.Loop() {
		complete(r, relations, 12, 0, 1, Options{})
	}
}

// BenchmarkRewriting is behind signed.go, and the constant together.
func BenchmarkRewriting(b *testing.B) {
	r := must.Get(free.NewRing(sample.Field(0), "a", "b", "c", "d"))
	relations := must.Get(r.ParseAll("aba - bab", "bcb - cbc", "cdc - dcd", "dad - ada", "ac - ca", "bd - db"))
	for name, solver := range map[string]round.Solver{"keys": nil, "words": forced{method: rewrite.New(r), times: 1, spelt: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				complete(r, relations, 18, 1, 1, Options{Solver: solver})
			}
		})
	}
}

// A rivalry solves a round twice on the same tables if a try was cut short.
func TestARepeatedRoundKeepsItsNormalFormsProvisional(t *testing.T) {
	r, braid := must.Get(free.NewRing(sample.Field(0), "x", "y", "z")), sample.Ideals[0]
	relations := must.Get(r.ParseAll(braid.Relations...))
	got, _ := complete(r, relations, 9, 1, 1, Options{Solver: forced{method: tables.New(r, nil, nil), times: 2}})
	want, _ := complete(r, relations, 9, 1, 1, Options{Only: Matrix})
	require.Len(t, want, 145)
	require.Equal(t, want, got)
}

// The tables are the reference. A factor 2 makes a round leave the packed keys for words.
func TestSignedRewritingAgreesWithTables(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for n := range 300 {
		letters := 2 + random.IntN(4)
		r := must.Get(free.New(sample.Field(0), free.Config{Vars: []string{"a", "b", "c", "d", "e"}[:letters], Order: free.Order(n % 2)}))
		var relations []coef.Poly
		for range letters {
			length, k := 2+random.IntN(3), sample.Field(0)
			relations = append(relations, r.Poly(
				coef.Term{Monomial: sample.Word(random, letters, length), Coef: k.Int(3)},
				coef.Term{Monomial: sample.Word(random, letters, length), Coef: k.Int([]int64{3, 3, 3, 3, -3, -3, -3, -3, -3, 0, 6}[random.IntN(11)])}))
		}
		want, _ := complete(r, relations, 9, 1, 1, Options{Solver: forced{method: tables.New(r, nil, nil), times: 2}})
		got, _ := complete(r, relations, 9, 4, 1, Options{})
		require.Equal(t, want, got, "%v", list.Map(relations, r.Format))
	}
}

// From x·y·x = -y·x·y, the element of each degree n > 4 is x·y^(n-3)·x·y ± y·x·y²·x^(n-4). A key holds 63 of these letters.
func TestRewritingPastTheLongestKey(t *testing.T) {
	r := must.Get(free.NewRing(sample.Field(0), "x", "y"))
	want := []string{"x*y*x + y*x*y"}
	for n := 5; n <= 66; n++ {
		want = append(want, r.Format(must.Get(r.Parse(fmt.Sprintf("x*y^%d*x*y - (-1)^%d*y*x*y^2*x^%d", n-3, n-5, n-4)))))
	}
	got, _ := complete(r, must.Get(r.ParseAll(want[0])), 66, 1, 1, Options{})
	require.Equal(t, want, got)
}

// forced solves every round of a graded ideal by one method, so many times over.
type forced struct {
	round.Solver
	method round.Method
	times  int
	// spelt hides that the round is graded, so that rewriting takes words and not keys.
	spelt bool
}

func (forced) Name() string { return "forced" }

func (s forced) Solve(pool *par.Pool, b *round.Batch) (found []coef.Poly) {
	b.Graded = !s.spelt
	for range s.times {
		found = s.method.Solve(pool, b)
	}
	return found
}

// The random linear forms of the tables lose no element, and a plan repeats the run.
func TestInhomogeneousRunsAgreeWithExactTables(t *testing.T) {
	hecke := []string{"aa - 4a - 5", "bb - 4b - 5", "cc - 4c - 5", "dd - 4d - 5", "ababa - babab", "bcb - cbc", "cdc - dcd", "ac - ca", "ad - da", "bd - db"}
	cubic := []string{"a^3 - 5aa - 11a - 1", "b^3 - 5bb - 11b - 1", "c^3 - 5cc - 11c - 1", "aba - bab", "bcb - cbc", "ac - ca", "d - abc - 1"}
	for _, p := range sample.Cases[uint64](2, 1<<63-25, 32003) {
		r := must.Get(free.NewRing(sample.Field(p), "a", "b", "c", "d"))
		for _, texts := range [][]string{hecke, cubic} {
			relations, plan := must.Get(r.ParseAll(texts...)), new(images.Plan)
			want, _ := complete(r, relations, run.Unbounded, 1, exact, Options{Only: Tables})
			got := must.Get(inImage{r}.Record(run.Quiet[free.Word](sample.Pool(t, 4), run.Unbounded, coef.NewChance(1)), &images.Image{Field: r.Field(), Relations: relations}, plan))
			require.Equal(t, want, list.Map(got.Basis, r.Format))
			replayed, ok := inImage{r}.Replay(sample.Pool(t, 2), &images.Image{Field: r.Field(), Relations: relations})(plan)
			require.True(t, ok)
			require.Equal(t, want, list.Map(replayed, r.Format))
		}
	}
}

func TestTheChoiceOfMethod(t *testing.T) {
	gf4 := coef.FieldOf[field.Algebraic[field.Residue]](must.Get(field.NewExtension(t.Context(), must.Get(field.NewPrime(2)), "w", []field.Residue{1, 1, 1})))
	for _, c := range []struct {
		k            coef.Field
		relations    string
		large, exact bool
		want         Method
	}{
		{gf4, "ab - w*ba", false, false, Zech},
		{sample.Field(0), "a^2 - 1, b^3 - 1, (ab)^5 - 1", false, false, KnuthBendix},
		{sample.Field(0), "a^2 - 1, b^2 - 1, aba - bab", false, false, KnuthBendix},
		{sample.Field(0), "ab - 2ba", true, false, Rewriting},
		{sample.Field(0), "ab - ba - a", false, false, Small},
		{sample.Field(0), "ab - ba - a", true, false, Images},
		{sample.Field(7), "ab - ba - a", true, false, Tables},
		{sample.Field(0), "ab - ba - aa", true, false, MatrixFirst},
		{sample.Field(0), "ab - ba - aa", true, true, Tables},
		{sample.Field(1<<61 - 1), "ab - ba - aa", true, false, Tables},
	} {
		r, relations := sample.Ring(c.k, "ab", strings.Split(c.relations, ",")...)
		loop := newCompletion(run.Quiet[free.Word](par.Serial(), run.Unbounded, coef.NewChance(1)), r, relations)
		if c.exact {
			loop.Chance = nil
		}
		b, _ := loop.nextBatch()
		loop.large, b.Graded = c.large, rings.Homogeneous(r, relations...)
		require.Equal(t, c.want, loop.choose(b), c.relations)
	}
	// In GF(4), w^3 = 1, so a commutes with b^3.
	r, relations := sample.Ring(gf4, "ab", "ab - w*ba", "a*b^3 - b^3*a + b^4")
	got, _ := complete(r, relations, 6, 1, 1, Options{})
	require.Equal(t, []string{"a*b + w*b*a", "b^4"}, got)
}

// A long power in the quantum plane is slow in exact arithmetic, so its remainder is lifted.
func TestARemainderIsLiftedFromImages(t *testing.T) {
	r := must.Get(free.NewRing[coef.Value](coef.Rationals{}, "x", "y"))
	basis, f := must.Get(r.ParseAll("x*y - 2/3*y*x - x")), must.Get(r.Parse("(x + y)^6*(x^20*y^20)^2"))
	pool := par.Endless(2)
	b := &round.Batch{Basis: basis, Leads: automaton.Build(pool, 2, list.Map(basis, coef.LeadingWord), 0)}
	lifted, probable, err := Remainder(pool, coef.NewChance(1), r, b, f)
	require.NoError(t, err)
	require.True(t, probable)
	require.Equal(t, r.Format(NewReducer(r, b)(pool, []coef.Poly{f})[0]), r.Format(lifted))
}
