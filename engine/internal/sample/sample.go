// Package sample holds the inputs that the tests of several methods share.
package sample

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// An Ideal of K⟨x, y, z⟩ has the number of elements that Singular 4.3.1 gives in deglex over Q.
type Ideal struct {
	Name         string
	Degree, Size int
	Relations    []string
}

// Ideals is only read.
var Ideals = []Ideal{
	{"braid3", 11, 726, []string{"yxy - zyz", "xyx - zxy", "zxz - yzx", "x^3 + y^3 + z^3 + xyz"}},
	{"braidXY", 8, 68, []string{"yxy - zyz", "xyx - zxy", "zxz - yzx", "x^3 - 2y^3 + 3z^3 - 4xyz + 5xz^2 - 6xy^2 + 7x^2z - 8x^2y"}},
	{"lp1", 10, 55, []string{"z^4 + yxyx - xy^2x - 3zyxz", "x^3 + yxy - xyx", "zyx - xyz + zxz"}},
	{"serre", 12, 53, []string{"[x,[x,y]]", "[y,[y,x]]", "[x,z]", "[y,[y,[y,z]]]", "[z,[z,[z,y]]]"}},
}

// Trials returns n, or a fifth of it under -short, which the race detector needs since it is ten times as slow.
func Trials(n int) int {
	if testing.Short() {
		return (n + 4) / 5
	}
	return n
}

// Cases returns the cases of a test, or under -short the first and the last.
func Cases[T any](all ...T) []T {
	if testing.Short() && len(all) > 2 {
		return []T{all[0], all[len(all)-1]}
	}
	return all
}

// Slow skips under -short a long test whose threaded paths other tests take too.
func Slow(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
}

// Word returns a random word.
func Word(random *rand.Rand, letters, length int) free.Word {
	w := make([]free.Letter, length)
	for i := range w {
		w[i] = free.Letter(random.IntN(letters))
	}
	return free.NewWord(w...)
}

// Pool returns a pool of n threads that lasts as long as the test.
func Pool(t testing.TB, n int) *par.Pool {
	pool, release := par.New(t.Context(), n)
	t.Cleanup(func() { release() })
	return pool
}

// Field returns Q for 0, and else a prime field.
func Field(p uint64) coef.Field {
	if p == 0 {
		return coef.Rationals{}
	}
	return coef.Residues{Prime: must.Get(field.NewPrime(p))}
}

// Ring returns the free algebra on some names of one character, with some relations.
func Ring(k coef.Field, letters string, relations ...string) (*coef.Ring, []coef.Poly) {
	r := must.Get(free.NewRing(k, strings.Split(letters, "")...))
	return r, must.Get(r.ParseAll(relations...))
}

// Index returns the batch of a basis, without any work.
func Index(r *coef.Ring, basis []coef.Poly) *round.Batch {
	return &round.Batch{Basis: basis, Leads: automaton.New(r.Letters(), list.Map(basis, coef.LeadingWord))}
}

// Round returns that of a degree for homogeneous relations without weights. The method does the rounds before it.
func Round(pool *par.Pool, r *coef.Ring, relations []coef.Poly, degree int, m round.Method) *round.Batch {
	var basis []coef.Poly
	for d := 1; ; d++ {
		b := Index(r, basis)
		b.Degree, b.Graded, b.Relations = d, true, slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool { return r.Degree(f) != d })
		for i := range basis {
			b.Leads.Above(d-1, slices.Repeat([]int{1}, r.Letters())).From(i, b.Leads.Word(i).Len(), d, func(o automaton.Overlap, _ int) int {
				b.Overlaps = append(b.Overlaps, o)
				return d
			})
		}
		if d == degree {
			return b
		}
		if b.Rows() > 0 {
			basis = append(basis, m.Solve(pool, b)...)
		}
	}
}

// Reader turns problem.Read into a function that reads a text with the default settings, or fails the test.
// The caller passes problem.Read in, since it stands a floor above this package.
func Reader[Problem, Settings any](read func(context.Context, string, io.Reader, Settings) (Problem, error)) func(*testing.T, string) Problem {
	return func(t *testing.T, text string) Problem {
		t.Helper()
		var defaults Settings
		p, err := read(t.Context(), "text", strings.NewReader(text), defaults)
		require.NoError(t, err, text)
		return p
	}
}
