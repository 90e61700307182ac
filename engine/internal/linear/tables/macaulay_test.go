package tables

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// A macaulay matrix has the multiples of some relations in one degree, in reduced echelon form modulo p, by their leading words.
// A column is a word in x and y, read in binary with x as 0. So the first column of a row is its leading word.
type macaulay struct {
	p, degree int
	rows      map[int][]int
}

func (m macaulay) include(row []int) {
	subtract := func(from []int, c int, other []int) {
		for j := range from {
			from[j] = (from[j] + (m.p-c)*other[j]) % m.p
		}
	}
	for lead, other := range m.rows {
		subtract(row, row[lead], other)
	}
	lead := slices.IndexFunc(row, func(c int) bool { return c != 0 })
	if lead < 0 {
		return
	}
	inverse := 1
	for inverse*row[lead]%m.p != 1 {
		inverse++
	}
	row = list.Map(row, func(c int) int { return c * inverse % m.p })
	for _, other := range m.rows {
		subtract(other, other[lead], row)
	}
	m.rows[lead] = row
}

// next multiplies the rows by each letter, on either side.
func (m macaulay) next() macaulay {
	next := macaulay{m.p, m.degree + 1, map[int][]int{}}
	for _, row := range m.rows {
		for letter := range 2 {
			left, right := make([]int, 2*len(row)), make([]int, 2*len(row))
			for w, c := range row {
				left[letter*len(row)+w], right[2*w+letter] = c, c
			}
			next.include(left)
			next.include(right)
		}
	}
	return next
}

func (m macaulay) word(w int) string {
	return strings.NewReplacer("0", "x", "1", "y").Replace(fmt.Sprintf("%0*b", m.degree, w))
}

func (m macaulay) text(row []int) (text string) {
	for w, c := range row {
		if c != 0 {
			text += fmt.Sprintf("%d*%s + ", c, m.word(w))
		}
	}
	return text + "0"
}

func TestBasesAndNormalFormsAreThoseOfTheMacaulayMatrix(t *testing.T) {
	const top = 7
	random, pool := rand.New(rand.NewPCG(1, 1)), sample.Pool(t, 2)
	for trial := range sample.Trials(24) {
		p := []int{2, 3, 1031, 32003}[trial%4]
		r, _ := sample.Ring(sample.Field(uint64(p)), "xy")
		parse := func(text string) coef.Poly { return must.Get(r.Parse(text)) }
		var relations []coef.Poly
		var want []string
		m := macaulay{p, 2, map[int][]int{}}
		for m.degree < top {
			lower := m
			m = m.next()
			for i := 0; m.degree <= 4 && i <= random.IntN(2); i++ {
				row := make([]int, 1<<m.degree)
				for range 2 + random.IntN(4) {
					row[random.IntN(len(row))] = 1 + random.IntN(p-1)
				}
				relations = append(relations, parse(m.text(row)))
				m.include(row)
			}
			for lead, row := range m.rows {
				if lower.rows[lead/2] == nil && lower.rows[lead%(1<<lower.degree)] == nil {
					want = append(want, r.Format(parse(m.text(row))))
				}
			}
		}
		chance := []*coef.Chance{nil, coef.NewChance(uint64(trial))}[trial/4%2]
		b := sample.Round(pool, r, relations, top+1, New(r, nil, chance))
		require.ElementsMatch(t, want, list.Map(b.Basis, r.Format), list.Map(relations, r.Format))

		words := list.Map(list.UpTo(1<<top), func(w int) coef.Poly { return parse(m.word(w)) })
		for w, got := range NewReducer(r, b)(pool, words) {
			require.Equal(t, r.Format(parse(m.word(w)+" - ("+m.text(m.rows[w])+")")), r.Format(got))
		}
	}
}
