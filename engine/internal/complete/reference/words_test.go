package reference

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A signedWord is a word in x and y, or its negative.
type signedWord struct {
	sign int
	word string
}

func (w signedWord) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%d*%s", w.sign, w.word), "*")
}

// randomRules returns reduced rules, which lower words in deglex.
func randomRules(random *rand.Rand, words []string) map[string]signedWord {
	for {
		rules := map[string]signedWord{}
		for range 1 + random.IntN(3) {
			lead := 3 + random.IntN(28)
			rules[words[lead]] = signedWord{1 - 2*random.IntN(2), words[random.IntN(lead)]}
		}
		reduced := true
		for lead := range rules {
			for other, tail := range rules {
				reduced = reduced && !strings.Contains(tail.word, lead) && (other == lead || !strings.Contains(other, lead))
			}
		}
		if reduced {
			return rules
		}
	}
}

// By the diamond lemma the overlaps resolve just if each word has one normal form. The oracle rewrites each word in every way.
func TestVerifyWordsAcceptsJustTheConfluentRules(t *testing.T) {
	const bound = 7
	words := []string{""} // ascending
	for i := 0; len(words[i]) < bound; i++ {
		words = append(words, words[i]+"y", words[i]+"x")
	}
	random, verdicts := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	r, _ := sample.Ring(coef.Rationals{}, "xy")
	parse := func(text string) coef.Poly { return must.Get(r.Parse(text)) }
	queries := list.Map(words, func(w string) coef.Poly { return parse(signedWord{1, w}.String()) })
	for range 400 {
		rules, normal, confluent := randomRules(random, words), map[string]signedWord{}, true
		for _, w := range words {
			forms := map[signedWord]bool{}
			normal[w] = signedWord{1, w}
			for at := range w {
				for lead, tail := range rules {
					if rest, ok := strings.CutPrefix(w[at:], lead); ok {
						lower := normal[w[:at]+tail.word+rest]
						normal[w] = signedWord{tail.sign * lower.sign, lower.word}
						forms[normal[w]] = true
					}
				}
			}
			confluent = confluent && len(forms) <= 1
		}
		basis := list.Map(slices.Sorted(maps.Keys(rules)), func(lead string) coef.Poly { return parse(fmt.Sprintf("%s - (%s)", lead, rules[lead])) })
		_, remainders, err := VerifyWords(par.Serial(), r, basis, bound, queries)
		require.Equal(t, confluent, err == nil, "%v: %v", rules, err)
		verdicts[confluent]++
		for i := 0; confluent && i < len(words); i++ {
			require.Equal(t, r.Format(parse(normal[words[i]].String())), r.Format(remainders[i]), rules)
		}
	}
	require.Greater(t, min(verdicts[true], verdicts[false]), 20)
}
