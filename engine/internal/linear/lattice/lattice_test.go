package lattice

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

func dense(rows []Row, columns int) [][]*big.Int {
	return list.Map(rows, func(row Row) []*big.Int {
		entries := slices.Repeat([]*big.Int{new(big.Int)}, columns)
		for _, e := range row {
			entries[e.Column] = Integer(e.Value)
		}
		return entries
	})
}

func hermite(threads, columns int, rows []Row) []Row {
	e := New(par.Endless(threads), columns, nil)
	e.Insert(slices.Clone(rows), func(int) {})
	return e.Hermite(func(int32, field.Rat) bool { return true })
}

func oneByOne(groups []Cyclic) (orders []*big.Int) {
	for _, g := range groups {
		orders = append(orders, slices.Repeat([]*big.Int{g.Order}, int(g.Number.Int64()))...)
	}
	return orders
}

func aboveOne(factors []*big.Int) string {
	return fmt.Sprint(slices.DeleteFunc(factors, func(n *big.Int) bool { return n.BitLen() == 1 }))
}

func TestTheFormsAgreeWithDenseElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range sample.Trials(300) {
		columns, scale := 1+random.IntN(8), []int64{1, 2, 6}[random.IntN(3)]
		var rows []Row
		for range random.IntN(10) {
			var row Row
			for c := range int32(columns) {
				if n := random.Int64N(13) - 6; n != 0 && random.IntN(3) > 0 {
					row = append(row, Entry{c, z.Int(n * max(1, scale*random.Int64N(2)))})
				}
			}
			rows = append(rows, row)
		}
		form, want := hermite(1, columns, rows), sample.Smith(dense(rows, columns))
		// A lattice that holds another with the same invariant factors is the same.
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(sample.Smith(dense(form, columns))))
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(sample.Smith(dense(slices.Concat(form, rows), columns))))
		require.Equal(t, aboveOne(want), fmt.Sprint(oneByOne(Torsion(par.Serial(), columns, form))), rows)

		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		require.Equal(t, form, hermite(3, columns, rows), "the form belongs to the lattice")
	}
}

func TestInvariantFactorsOfManyGroups(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		groups := list.Map(list.UpTo(random.IntN(5)), func(int) Cyclic { return Cyclic{big.NewInt(1 + random.Int64N(72)), big.NewInt(random.Int64N(3))} })
		var diagonal []Row
		for i, order := range oneByOne(groups) {
			diagonal = append(diagonal, Row{{int32(i), z.BigInt(order)}})
		}
		require.Equal(t, aboveOne(sample.Smith(dense(diagonal, len(diagonal)))), fmt.Sprint(oneByOne(InvariantFactors(groups))))
	}
	huge := new(big.Int).Lsh(big.NewInt(1), 100)
	got := InvariantFactors([]Cyclic{{big.NewInt(4), huge}, {big.NewInt(6), big.NewInt(1)}})
	require.Equal(t, fmt.Sprintf("[{2 1} {4 %s} {12 1}]", new(big.Int).Sub(huge, big.NewInt(1))), fmt.Sprint(got))
}
