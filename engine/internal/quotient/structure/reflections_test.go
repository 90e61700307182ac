package structure_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

const rank = 4

// randomWeylGroup returns a generalised Cartan matrix, and the relations of its Weyl group.
func randomWeylGroup(random *rand.Rand) (cartan [rank][rank]int, relations []string) {
	for i := range rank {
		cartan[i][i] = 2
		relations = append(relations, fmt.Sprintf("%c^2 - 1", 'a'+i))
		for j := range i {
			bond := []int{0, 0, 0, 1, 1, 2, 3, 4}[random.IntN(8)]
			cartan[i][j], cartan[j][i] = -bond, -min(bond, 1)
			if bond < 4 {
				relations = append(relations, fmt.Sprintf("(%c%c)^%d - 1", 'a'+i, 'a'+j, []int{2, 3, 4, 6}[bond]))
			}
		}
	}
	return cartan, relations
}

// A Weyl group acts freely on the orbit of a regular weight. So the normal form of a word is the least word that takes it to the same place.
func TestCoxeterGroupsAgreeWithTheirReflections(t *testing.T) {
	const length = 5
	random, pool := rand.New(rand.NewPCG(1, 1)), sample.Pool(t, 2)
	for trial := range sample.Trials(30) {
		cartan, relations := randomWeylGroup(random)
		order := []free.Order{free.DegLex, free.DegRightLex}[trial%2]
		r, fs := ring(order, "abcd", relations...)
		s := structure.Find(pool, r, fs, structure.Coxeter)
		require.NotNil(t, s, relations)

		var words, want []coef.Poly
		least, sphere := map[[rank]int]coef.Poly{}, make([]int64, length+1)
		for queue := [][]free.Letter{nil}; len(queue[0]) <= length; queue = queue[1:] {
			w, weight := slices.Clone(queue[0]), [rank]int{1, 1, 1, 1}
			if order == free.DegRightLex {
				slices.Reverse(w)
			}
			for _, x := range w {
				height := weight[x]
				for j := range weight {
					weight[j] -= height * cartan[x][j]
				}
			}
			if _, seen := least[weight]; !seen {
				least[weight] = r.Word(w...)
				sphere[len(w)]++
			}
			words, want = append(words, r.Word(w...)), append(want, least[weight])
			for x := range free.Letter(rank) {
				queue = append(queue, append(slices.Clip(queue[0]), rank-1-x))
			}
		}
		require.Equal(t, list.Map(want, r.Format), list.Map(must.Get(s.NormalForms(pool, words)), r.Format), relations)

		counts, n := make([]int64, length+1), 0
		for count := range must.Get(structure.GrowthOf(t.Context(), r, s)).Counts() {
			if counts[n], n = count.Int64(), n+1; n > length {
				break
			}
		}
		require.Equal(t, sphere, counts, relations)
	}
}

func TestNoQuotientRefutesAMemberOfTheIdeal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range sample.Trials(20) {
		r, _ := ring(free.DegLex, "ab")
		word := func() coef.Poly { return r.Word(sample.Word(random, 2, 1+random.IntN(5)).AppendLetters(nil)...) }
		relations := slices.DeleteFunc([]coef.Poly{r.Sub(word(), word()), r.Sub(word(), word())}, coef.Poly.IsZero)
		var member coef.Poly
		for _, f := range relations {
			member = r.Add(member, must.Get(r.Mul(must.Get(r.Mul(word(), f)), r.Add(word(), word()))))
		}
		pool, release := par.Serial().Within(1, 1e5)
		_, found := structure.NewQuotients(r, relations).Witness(pool, member)
		release()
		require.False(t, found, list.Map(relations, r.Format))
	}
}
