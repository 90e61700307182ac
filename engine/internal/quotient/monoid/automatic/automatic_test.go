package automatic_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/knuthbendix"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/automatic"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

var inverses = []string{"aA - 1", "Aa - 1", "bB - 1", "Bb - 1"}

// find makes an attempt with the rules up to a degree. It also returns the presentation, and rewriting by the rules up to a higher one.
func find(t *testing.T, letters string, degree int, relations ...string) (*automatic.Structure, monoid.Presentation, func(monoid.Word) monoid.Word) {
	r, fs := sample.Ring(sample.Field(0), letters, relations...)
	pool, p := sample.Pool(t, 2), monoid.Of(r, fs)
	upTo := func(degree int) ([]coef.Poly, func(monoid.Word) monoid.Word) {
		s := must.Get(knuthbendix.Complete(run.Quiet[free.Word](pool, degree, nil), r, fs))
		return s.Basis, rewrite.NewReducer(r, sample.Index(r, s.Basis)).Words(pool)
	}
	basis, reduce := upTo(degree)
	a := automatic.NewAttempt(pool, p.Units(pool.Stopped), reduce)
	for _, rule := range monoid.Of(r, basis).Relations {
		a.Learn(rule)
	}
	require.True(t, a.Complete(func() {}))
	_, reduce = upTo(degree + 12)
	return a.Prove(pool, p), p, reduce
}

func TestNormalFormsAgreeWithLongerRewriting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for letters, relations := range map[string][]string{
		"BbAa": append(inverses, "aba - bab"), "BAba": append(inverses, "ab - ba"), "bBaA": append(inverses, "a^3 - 1", "b^3 - 1", "(ab)^3 - 1"),
		"ab": {"a^2 - 1", "b^3 - 1", "(ab)^6 - 1"}, "gh": {"g^6 - 1", "gh^3g - 1"}, "ba": {"a^2 - 1", "b^3 - 1", "(ab)^5 - 1"},
	} {
		s, p, reduce := find(t, letters, 16, relations...)
		loaded := must.Get(automatic.Load(p.Letters, s.Tables()))
		require.NoError(t, loaded.Check(par.Serial(), p), letters)
		require.Equal(t, s.Tables(), loaded.Tables())
		for range 500 {
			w := sample.Word(random, p.Letters, random.IntN(13)).AppendLetters(nil)
			for _, structure := range []*automatic.Structure{s, loaded} {
				normal, ok := structure.Reducer(par.Serial())(w)
				require.True(t, ok)
				require.Equal(t, fmt.Sprint(reduce(w)), fmt.Sprint(normal), letters)
			}
		}
	}
}

func TestTheTablesDoNotDependOnTheRules(t *testing.T) {
	few, _, _ := find(t, "BbAa", 7, append(inverses, "aba - bab")...)
	many, _, _ := find(t, "BbAa", 20, append(inverses, "aba - bab")...)
	require.Equal(t, few.Tables(), many.Tables())
}

// The short rules are those of a free product, whose multipliers are functions.
func TestARelationThatTheRulesLackFailsTheProof(t *testing.T) {
	s, _, _ := find(t, "BbAa", 5, append(inverses, "a^2 - 1", "b^3 - 1", "(ab)^7 - 1")...)
	require.Nil(t, s)
}

func TestEveryChangeOfTheAcceptorFailsTheAxioms(t *testing.T) {
	s, p, _ := find(t, "BbAa", 8, append(inverses, "aba - bab")...)
	for i, row := range s.Tables().Acceptor {
		for x := range row {
			tables := s.Tables()
			tables.Acceptor[i][x] = 1 - min(row[x], 1)
			require.Error(t, must.Get(automatic.Load(p.Letters, tables)).Check(par.Serial(), p))
		}
	}
	tables := s.Tables()
	tables.Transitions[1][2] = 999
	_, err := automatic.Load(p.Letters, tables)
	require.ErrorContains(t, err, "two letters and a difference")
}
