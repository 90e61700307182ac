package tuned

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A sample has the number of elements that Singular 4.3.1 gives in deglex over Q.
type sample struct {
	name         string
	degree, size int
	relations    []string
}

var samples = []sample{
	{"braid3", 11, 726, []string{"yxy - zyz", "xyx - zxy", "zxz - yzx", "x^3 + y^3 + z^3 + xyz"}},
	{"braidXY", 8, 68, []string{"yxy - zyz", "xyx - zxy", "zxz - yzx", "x^3 - 2y^3 + 3z^3 - 4xyz + 5xz^2 - 6xy^2 + 7x^2z - 8x^2y"}},
	{"lp1", 10, 55, []string{"z^4 + yxyx - xy^2x - 3zyxz", "x^3 + yxy - xyx", "zyx - xyz + zxz"}},
	{"serre", 12, 53, []string{"[x,[x,y]]", "[y,[y,x]]", "[x,z]", "[y,[y,[y,z]]]", "[z,[z,[z,y]]]"}},
}

func complete[E any](r *free.Ring[E], relations []free.Poly[E], degree, threads int, opts Options[E]) (basis []string, work int64) {
	pool, release := par.New(context.Background(), threads)
	defer release()
	state := must.Get(Complete(run.Control[free.Word, E]{
		Pool: pool, Bound: degree, Resolved: -1, Progress: func(int, int, int) {}, Reached: func(run.State[free.Word, E]) bool { return true },
	}, r, relations, opts))
	for _, f := range state.Basis {
		basis = append(basis, r.Format(f))
	}
	return basis, pool.Spent()
}

// agree holds every method, on 1, 2 and 8 threads, against exact tables on one.
func agree[E any](t *testing.T, r *free.Ring[E], texts []string, degree int) []string {
	t.Helper()
	relations := must.Get(r.ParseAll(texts...))
	want, _ := complete(r, relations, degree, 1, Options[E]{Exact: true, Only: Tables})
	for i, opts := range []Options[E]{{Only: Tables}, {Only: Matrix}, {}, {Only: Matrix}, {Only: Matrix, Exact: true}, {Only: Tables}} {
		opts.Seed = uint64(i)
		got, _ := complete(r, relations, degree, []int{8, 1, 2, 8, 2, 2}[i], opts)
		require.Equal(t, want, got, "%v on %v", opts, texts)
	}
	return want
}

func TestMethodsAgreeOnSamples(t *testing.T) {
	for _, s := range samples {
		if testing.Short() && s.name == "braidXY" {
			continue // its exact run is slow under the race detector
		}
		require.Len(t, agree(t, must.Get(free.NewRing(field.Q{}, "x", "y", "z")), s.relations, s.degree), s.size, s.name)
		for _, p := range []uint64{3, 32003} {
			c := free.Config{Vars: []string{"x", "y", "z"}, Order: free.Order(p % 3 / 2)}
			agree(t, must.Get(free.New(must.Get(field.NewPrime(p)), c)), s.relations, s.degree-1)
		}
	}
}

func TestMethodsAgreeOnRandomIdeals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 60 {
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
		c := free.Config{Vars: []string{"x", "y", "z"}, Order: free.Order(round % 2)}
		agree(t, must.Get(free.New(field.Q{}, c)), relations, 6)
		agree(t, must.Get(free.New(must.Get(field.NewPrime(3)), c)), relations, 7)
	}
}

// BenchmarkMethods is behind the constants of contest.go, cheapWork, keptTables, the batches of encodeRats, and lift's patience and mostWaiting.
func BenchmarkMethods(b *testing.B) {
	r := must.Get(free.NewRing(field.Q{}, "x", "y", "z"))
	for _, s := range samples {
		relations := must.Get(r.ParseAll(s.relations...))
		for _, degree := range []int{s.degree - 2, s.degree, s.degree + 2} {
			for _, only := range []Method{Tables, Matrix, ""} {
				b.Run(fmt.Sprintf("%s-%d/only=%s", s.name, degree, only), func(b *testing.B) {
					var work int64
					for b.Loop() {
						_, work = complete(r, relations, degree, 1, Options[field.Rat]{Only: only})
					}
					if only != "" {
						b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(work+1), "ns/work")
					}
				})
			}
		}
	}
}

// BenchmarkLongCoefficients is behind pace, and lift's manyPrimes and patience. Small matrices give coefficients of 5000 digits.
func BenchmarkLongCoefficients(b *testing.B) {
	r := must.Get(free.NewRing(field.Q{}, "x", "y", "z"))
	relations := must.Get(r.ParseAll("12345yz - 6789zy + 1013xx", "12345zx - 6789xz + 1013yy", "12345xy - 6789yx + 1013zz"))
	for b.Loop() {
		complete(r, relations, 12, 0, Options[field.Rat]{})
	}
}

// spelt solves every round by rewriting words, not keys.
type spelt[E any] struct {
	Solver[E]
	ring *free.Ring[E]
}

func (s spelt[E]) Solve(b *Batch[E]) []free.Poly[E] {
	return newRewriting(s.ring, par.Serial(), b).solve(func(int) {})
}

// BenchmarkRewriting is behind signed.go, and the constant together.
func BenchmarkRewriting(b *testing.B) {
	r := must.Get(free.NewRing(field.Q{}, "a", "b", "c", "d"))
	relations := must.Get(r.ParseAll("aba - bab", "bcb - cbc", "cdc - dcd", "dad - ada", "ac - ca", "bd - db"))
	for name, solver := range map[string]Solver[field.Rat]{"keys": nil, "words": spelt[field.Rat]{ring: r}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				complete(r, relations, 18, 1, Options[field.Rat]{Solver: solver})
			}
		})
	}
}

// twice solves every round two times on the same tables, as a contest does after a try was cut short.
type twice[E any] struct {
	Solver[E]
	tables *sparse[E]
	pool   *par.Pool
}

func (s twice[E]) Solve(b *Batch[E]) (found []free.Poly[E]) {
	for range 2 {
		found, _ = s.tables.solve(s.pool, b, func(int) {})
	}
	return found
}

func TestARepeatedRoundKeepsItsNormalFormsProvisional(t *testing.T) {
	r, braid := must.Get(free.NewRing(field.Q{}, "x", "y", "z")), samples[0]
	pool, release := par.New(t.Context(), 1)
	defer release()
	relations := must.Get(r.ParseAll(braid.relations...))
	got, _ := complete(r, relations, 9, 1, Options[field.Rat]{Solver: twice[field.Rat]{tables: newSparse(r, 1, true), pool: pool}})
	want, _ := complete(r, relations, 9, 1, Options[field.Rat]{Only: Matrix})
	require.Len(t, want, 145)
	require.Equal(t, want, got)
}
