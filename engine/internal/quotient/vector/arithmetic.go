package vector

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/nat"
)

// A laneSet has a bit for each of the vectors that lie side by side.
type laneSet = uint32

// An arithmetic works on several vectors at once. A C is a column, with one entry of each of them. An S is a coefficient of a rule.
type arithmetic[C, S any] interface {
	Width() int
	// Size returns the bytes of a column and those of a coefficient.
	Size() (column, coefficient int)
	Value(s S) coef.Value
	// Add adds to one entry of a column.
	Add(column *C, lane int, c coef.Value)
	IsZero(column *C) bool
	// Support returns the lanes in which a column is not 0.
	Support(column *C) laneSet
	// Keep sets all other lanes to 0.
	Keep(column *C, kept laneSet)
	// Eliminate subtracts that multiple of a rule which clears the column of its first node, and returns the work.
	Eliminate(columns []C, r rule[S]) (work int)
	// Entries appends those of a lane that are not 0, each with its index in place of a node.
	Entries(r rule[S], columns []C, lane int) rule[S]
	// Divide divides some coefficients by another, and returns the work.
	Divide(coefs []S, by S) (work int)
}

// inLanes is the arithmetic of sixteen vectors modulo an odd prime below 2^31. Its coefficients are encoded.
type inLanes struct {
	*lanes.Modulus
	k field.Prime
}

func (inLanes) Width() int                      { return lanes.Width }
func (inLanes) Size() (column, coefficient int) { return 4 * lanes.Width, 4 }
func (inLanes) IsZero(c *lanes.Column) bool     { return c.IsZero() }

func (a *inLanes) Value(s uint32) coef.Value { return coef.OfResidue(field.Residue(a.Decode(s))) }

func (a *inLanes) Add(column *lanes.Column, lane int, c coef.Value) {
	column[lane] = uint32(a.k.Add(field.Residue(column[lane]), c.Residue()))
}

func (inLanes) Support(column *lanes.Column) (s laneSet) {
	for lane, x := range column {
		s |= -x >> 31 << lane // an entry is below 2^31
	}
	return s
}

func (inLanes) Keep(column *lanes.Column, kept laneSet) {
	for lane := range column {
		column[lane] &= -(kept >> lane & 1)
	}
}

func (a *inLanes) Eliminate(columns []lanes.Column, r rule[uint32]) int {
	a.EliminateOne(columns, r.nodes, r.coefs)
	return len(r.nodes)
}

func (a *inLanes) Entries(r rule[uint32], columns []lanes.Column, lane int) rule[uint32] {
	for i := range columns {
		if x := columns[i][lane]; x != 0 {
			r.nodes, r.coefs = append(r.nodes, node(i)), append(r.coefs, a.Encode(x))
		}
	}
	return r
}

func (a *inLanes) Divide(coefs []uint32, by uint32) int {
	const inverseWork = 40
	// Scale divides by 2^32, which Encode makes up for.
	a.Scale(coefs, coefs, a.Encode(uint32(a.k.Neg(a.k.Inv(field.Residue(a.Decode(by)))))))
	return inverseWork + len(coefs)
}

// inField is the arithmetic of one vector over any field.
type inField struct{ k coef.Field }

func (inField) Width() int                               { return 1 }
func (inField) Value(s coef.Value) coef.Value            { return s }
func (a inField) IsZero(c *coef.Value) bool              { return *c == coef.Value{} || a.k.IsZero(*c) }
func (a inField) Add(c *coef.Value, _ int, b coef.Value) { *c = a.k.Add(*c, b) }

func (a inField) Size() (column, coefficient int) {
	const value, usualBox = 16, 64
	if _, prime := a.k.(coef.Residues); prime {
		return value, value
	}
	return value, value + usualBox
}

func (a inField) Support(c *coef.Value) laneSet {
	if a.IsZero(c) {
		return 0
	}
	return 1
}

func (inField) Keep(c *coef.Value, kept laneSet) {
	if kept == 0 {
		*c = coef.Value{}
	}
}

func (a inField) Eliminate(columns []coef.Value, r rule[coef.Value]) (work int) {
	factor, tail := a.k.Neg(columns[r.nodes[0]]), r.nodes[1:]
	columns[r.nodes[0]] = coef.Value{}
	if k, prime := a.k.(coef.Residues); prime {
		p := k.Characteristic()
		m := nat.NewMultiplier(uint64(factor.Residue()), p)
		for i, n := range tail {
			sum := uint64(columns[n].Residue()) + m.Times(uint64(r.coefs[i].Residue()), p)
			columns[n] = coef.OfResidue(field.Residue(nat.Reduce(sum, p)))
		}
		return len(r.nodes)
	}
	for i, n := range tail {
		columns[n] = a.k.Add(columns[n], a.k.Mul(factor, r.coefs[i]))
		work += linear.Work(a.k, columns[n])
	}
	return work
}

func (a inField) Entries(r rule[coef.Value], columns []coef.Value, _ int) rule[coef.Value] {
	for i := range columns {
		if !a.IsZero(&columns[i]) {
			r.nodes, r.coefs = append(r.nodes, node(i)), append(r.coefs, columns[i])
		}
	}
	return r
}

// Divide inverts its divisor even if there is nothing to divide, since a field with parameters takes note of that.
func (a inField) Divide(coefs []coef.Value, by coef.Value) int {
	inverse := a.k.Inv(by)
	for i, c := range coefs {
		coefs[i] = a.k.Mul(inverse, c)
	}
	return (1 + len(coefs)) * linear.Work(a.k, by)
}
