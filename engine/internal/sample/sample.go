// Package sample holds the inputs that the tests of several methods share.
package sample

import (
	"math/rand/v2"
	"testing"

	"github.com/lpgb/lpgb/free"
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
