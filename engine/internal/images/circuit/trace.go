// Package circuit records a computation over rational functions as a straight-line program, and runs that at many points.
//
// The computation is done once, over a [Tracer]. What it spends on words and tables is then never spent again,
// and arithmetic that repeats, or that no result needs, is left out.
package circuit

import (
	"math/big"
	"strconv"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/zippel"
)

// A Value is a rational function, known by its residues at two random points. It is the product of two
// registers, so that a sum can take it in with one instruction.
type Value = coef.Value

func product(a, b register) Value { return coef.OfResidue(field.Residue(a) | field.Residue(b)<<32) }

func factors(x Value) (a, b register) { return register(x.Residue()), register(x.Residue() >> 32) }

// at returns the residues of x.
func (t *Tracer) at(x Value) fingerprint {
	a, b := factors(x)
	u, v := t.values[a], t.values[b]
	if b == one {
		return u
	}
	return fingerprint{t.p.Mul(u[0], v[0]), t.p.Mul(u[1], v[1])}
}

type (
	fingerprint [2]uint64
	register    = int32
)

// The first registers hold constants. An instruction with a negative factor is an input or an inverse.
const (
	zero register = iota
	one
	minusOne
	input   register = -1
	inverse register = -2
)

// An instruction gives a register the value a·b + c, or input number a, or the inverse of a.
type instruction struct{ a, b, c register }

// A Tracer is a field that notes its arithmetic. It takes two functions for equal if their residues are. It is for one thread.
type Tracer struct {
	p            zippel.Field
	instructions []instruction
	values       []fingerprint
	table        []register // a hash table of the values; 0 is an empty cell
	inputs       register
	inverted     []Value
	unlucky      bool
}

// NewTracer returns a tracer over a finite field, which is not GF(2).
func NewTracer(p zippel.Field) *Tracer {
	t := &Tracer{p: p, instructions: make([]instruction, 1), values: make([]fingerprint, 1), table: make([]register, 1<<10)}
	t.record(fingerprint{1, 1}, instruction{})
	// In characteristic 2 the last constant is a second name for 1.
	minus := fingerprint{p.Sub(0, 1), p.Sub(0, 1)}
	if t.record(minus, instruction{}) == product(one, one) {
		t.values, t.instructions = append(t.values, minus), append(t.instructions, instruction{})
	}
	return t
}

// cell returns the place of a value in the table, or the empty one where it belongs.
func (t *Tracer) cell(at fingerprint) *register {
	for i := (at[0]*0x9E3779B97F4A7C15 + at[1]) >> 20; ; i++ {
		if cell := &t.table[i&uint64(len(t.table)-1)]; *cell == zero || t.values[*cell] == at {
			return cell
		}
	}
}

// record returns the register that has a value, and makes it by the instruction if there is none.
func (t *Tracer) record(at fingerprint, how instruction) Value {
	if at == (fingerprint{}) {
		return Value{}
	}
	if 2*len(t.values) > len(t.table) {
		t.table = make([]register, 4*len(t.table))
		for r := one; int(r) < len(t.values); r++ {
			if cell := t.cell(t.values[r]); *cell == zero {
				*cell = r
			}
		}
	}
	cell := t.cell(at)
	if *cell == zero {
		*cell, t.values, t.instructions = register(len(t.values)), append(t.values, at), append(t.instructions, how)
	}
	return product(*cell, one)
}

// register returns the one that holds x.
func (t *Tracer) register(x Value) register {
	a, b := factors(x)
	if b != one {
		a, _ = factors(t.record(t.at(x), instruction{a, b, zero}))
	}
	return a
}

// Input returns the next input, which has these residues at the two points.
func (t *Tracer) Input(first, second uint64) Value {
	t.inputs++
	return t.record(fingerprint{first, second}, instruction{t.inputs - 1, input, zero})
}

// Inverted returns all that has been divided by, in order, and false if some of it vanished at a point.
func (t *Tracer) Inverted() ([]Value, bool) { return t.inverted, !t.unlucky }

// Int returns n, made from 1 by doubling.
func (t *Tracer) Int(n int64) Value {
	switch n {
	case 0:
		return Value{}
	case 1:
		return product(one, one)
	case -1:
		return product(minusOne, one)
	}
	half := t.Int(n / 2)
	return t.Add(t.Add(half, half), t.Int(n%2))
}

// BigInt returns n.
func (t *Tracer) BigInt(n *big.Int) Value {
	if n.IsInt64() {
		return t.Int(n.Int64())
	}
	high, low := new(big.Int).QuoRem(n, big.NewInt(1<<62), new(big.Int))
	return t.Add(t.Mul(t.BigInt(high), t.Int(1<<62)), t.BigInt(low))
}

// Add returns x + y.
func (t *Tracer) Add(x, y Value) Value {
	if _, b := factors(y); b == one {
		x, y = y, x
	}
	c, v := t.register(x), t.at(y)
	a, b := factors(y)
	return t.record(fingerprint{t.p.Add(t.values[c][0], v[0]), t.p.Add(t.values[c][1], v[1])}, instruction{a, b, c})
}

// Sub returns x - y.
func (t *Tracer) Sub(x, y Value) Value { return t.Add(x, t.Neg(y)) }

// Neg returns -x.
func (t *Tracer) Neg(x Value) Value { return t.Mul(x, t.Int(-1)) }

// Mul returns x·y.
func (t *Tracer) Mul(x, y Value) Value {
	a, b := t.register(x), t.register(y)
	if min(a, b) == zero {
		return Value{}
	}
	return product(max(a, b), min(a, b))
}

// Inv returns 1/x.
func (t *Tracer) Inv(x Value) Value {
	at := t.at(x)
	if at[0] == 0 || at[1] == 0 {
		t.unlucky = true
		return t.Int(1)
	}
	t.inverted = append(t.inverted, x)
	return t.record(fingerprint{t.p.Inv(at[0]), t.p.Inv(at[1])}, instruction{t.register(x), inverse, zero})
}

// IsZero reports whether x is 0.
func (*Tracer) IsZero(x Value) bool { return x == Value{} }

// IsOne reports whether x is 1.
func (t *Tracer) IsOne(x Value) bool { return t.at(x) == fingerprint{1, 1} }

// Size returns 1.
func (*Tracer) Size(Value) int { return 1 }

// Append appends the residue at the first point.
func (t *Tracer) Append(dst []byte, x Value) []byte { return strconv.AppendUint(dst, t.at(x)[0], 10) }

// Characteristic returns that of the finite field.
func (t *Tracer) Characteristic() uint64 { return t.p.Characteristic() }

// Distinct returns the values without repeats, and the place that each has among those.
func (t *Tracer) Distinct(values []Value) (distinct []Value, places []int) {
	seen := map[fingerprint]int{}
	for _, x := range values {
		place, ok := seen[t.at(x)]
		if !ok {
			place, seen[t.at(x)], distinct = len(distinct), len(distinct), append(distinct, x)
		}
		places = append(places, place)
	}
	return distinct, places
}
