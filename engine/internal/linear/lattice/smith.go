package lattice

import (
	"maps"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/par"
)

// A Cyclic stands for the direct sum of so many cyclic groups of one order.
type Cyclic struct{ Order, Number *big.Int }

// Torsion returns the invariant factors of the torsion subgroup of Z^columns modulo some rows, which must lead in different columns.
// It means nothing once the pool has stopped.
//
// It takes the Hermite form of the transpose until the matrix is diagonal, as Kannan and Bachem do.
func Torsion(pool *par.Pool, columns int, rows []Row) []Cyclic {
	// With the last row first, the columns in which the rows lead are an echelon form of full rank. Every number then stays below a pivot.
	rows = slices.SortedFunc(slices.Values(rows), func(a, b Row) int { return int(b[0].Column - a[0].Column) })
	var pivots []Row
	others := transpose(rows, columns)
	for _, row := range rows {
		pivots, others[row[0].Column] = append(pivots, others[row[0].Column]), nil
	}
	for {
		columns = len(rows)
		e := New(pool, columns, pivots)
		e.Insert(slices.DeleteFunc(others, func(row Row) bool { return row == nil }), func(int) {})
		// A pivot 1 is alone in its column, and so splits off a trivial group.
		rows = e.Hermite(func(_ int32, lead field.Rat) bool { return !z.IsOne(lead) })
		if pool.Stopped() {
			return nil
		} else if !slices.ContainsFunc(rows, func(row Row) bool { return len(row) > 1 }) {
			break
		}
		pivots, others = nil, transpose(rows, columns)
	}
	var groups []Cyclic
	for _, row := range rows {
		groups = append(groups, Cyclic{Integer(row[0].Value), big.NewInt(1)})
	}
	return InvariantFactors(groups)
}

func transpose(rows []Row, columns int) []Row {
	transposed := make([]Row, columns)
	for i, row := range rows {
		for _, entry := range row {
			transposed[entry.Column] = append(transposed[entry.Column], Entry{int32(i), entry.Value})
		}
	}
	return transposed
}

// InvariantFactors returns those of a direct sum of cyclic groups: ascending orders above 1, of which each divides the next.
// The numbers may be far too large to go through the groups one by one.
func InvariantFactors(groups []Cyclic) []Cyclic {
	groups = byOrder(groups)
	// For each factor of a coprime base, this has the powers of it in the orders. The largest factor takes the largest power of each.
	var powers [][]Cyclic
	for _, b := range coprimeBase(groups) {
		var ofBase []Cyclic
		for _, g := range groups {
			power := new(big.Int).Exp(b, big.NewInt(int64(g.Order.BitLen())), g.Order)
			ofBase = append(ofBase, Cyclic{power.GCD(nil, nil, power, g.Order), g.Number})
		}
		powers = append(powers, byOrder(ofBase))
	}
	var factors []Cyclic
	for len(powers) > 0 {
		next := Cyclic{Order: big.NewInt(1)}
		for _, ofBase := range powers {
			largest := ofBase[len(ofBase)-1]
			if next.Order.Mul(next.Order, largest.Order); next.Number == nil || largest.Number.Cmp(next.Number) < 0 {
				next.Number = new(big.Int).Set(largest.Number)
			}
		}
		for i, ofBase := range powers {
			if left := ofBase[len(ofBase)-1].Number; left.Sub(left, next.Number).Sign() == 0 {
				powers[i] = ofBase[:len(ofBase)-1]
			}
		}
		factors, powers = append(factors, next), slices.DeleteFunc(powers, func(ofBase []Cyclic) bool { return len(ofBase) == 0 })
	}
	slices.Reverse(factors)
	return factors
}

// byOrder adds up the numbers of each order, in new integers. It drops the trivial groups, and sorts the others.
func byOrder(groups []Cyclic) []Cyclic {
	sums := map[field.Rat]Cyclic{}
	for _, g := range groups {
		key := z.BigInt(g.Order)
		if z.IsOne(key) || g.Number.Sign() == 0 {
			continue
		} else if sums[key].Order == nil {
			sums[key] = Cyclic{g.Order, new(big.Int)}
		}
		sums[key].Number.Add(sums[key].Number, g.Number)
	}
	return slices.SortedFunc(maps.Values(sums), func(a, b Cyclic) int { return a.Order.Cmp(b.Order) })
}

// coprimeBase returns pairwise coprime numbers above 1, of whose powers each order is a product. That needs no factoring.
func coprimeBase(groups []Cyclic) (base []*big.Int) {
	var open []*big.Int
	for _, g := range groups {
		open = append(open, g.Order)
	}
	for len(open) > 0 {
		n, gcd := open[len(open)-1], new(big.Int)
		open = open[:len(open)-1]
		if i := slices.IndexFunc(base, func(b *big.Int) bool { return gcd.GCD(nil, nil, n, b).BitLen() > 1 }); i >= 0 {
			open = append(open, gcd, new(big.Int).Quo(n, gcd), new(big.Int).Quo(base[i], gcd))
			base = slices.Delete(base, i, i+1)
		} else if n.BitLen() > 1 {
			base = append(base, n)
		}
	}
	return base
}
