package coef

import (
	"math/big"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
)

// FieldOf returns k as a field of values, which [CodecOf] converts. Only Q and a field.Prime themselves get
// the methods that work modulo primes. A field that merely wraps one is boxed, and so is computed in exactly.
func FieldOf[E any](k field.Field[E]) Field {
	switch k := any(k).(type) {
	case Field:
		return k
	case field.Q:
		return Rationals{}
	case field.Prime:
		return Residues{k}
	case field.Z:
		return Integers{Z: k}
	}
	b := &boxed[E]{k, CodecOf[E]()}
	if p, ok := k.(field.Parametric[E]); ok {
		return b.withFunctions(p)
	}
	return b
}

// Unwrap undoes FieldOf, and Watch. It returns nil if the elements have another type.
func Unwrap[E any](k Field) (out field.Field[E]) {
	switch k := k.(type) {
	case *Watched:
		return Unwrap[E](k.Parametric)
	case *boxedFunctions:
		return Unwrap[E](k.boxedField)
	case Rationals:
		out, _ = any(k.q).(field.Field[E])
	case Residues:
		out, _ = any(k.Prime).(field.Field[E])
	case Integers:
		out, _ = any(k.Z).(field.Field[E])
	case interface{ unwrap() field.Field[E] }:
		out = k.unwrap()
	}
	return out
}

// Residues is a prime field.
type Residues struct{ Prime field.Prime }

func (k Residues) Int(n int64) Value                 { return OfResidue(k.Prime.Int(n)) }
func (k Residues) BigInt(n *big.Int) Value           { return OfResidue(k.Prime.BigInt(n)) }
func (k Residues) Add(a, b Value) Value              { return OfResidue(k.Prime.Add(a.Residue(), b.Residue())) }
func (k Residues) Sub(a, b Value) Value              { return OfResidue(k.Prime.Sub(a.Residue(), b.Residue())) }
func (k Residues) Mul(a, b Value) Value              { return OfResidue(k.Prime.Mul(a.Residue(), b.Residue())) }
func (k Residues) Neg(a Value) Value                 { return OfResidue(k.Prime.Neg(a.Residue())) }
func (k Residues) Inv(a Value) Value                 { return OfResidue(k.Prime.Inv(a.Residue())) }
func (Residues) IsZero(a Value) bool                 { return a.word == 0 }
func (Residues) IsOne(a Value) bool                  { return a.word == 1 }
func (Residues) Size(Value) int                      { return 1 }
func (k Residues) Append(dst []byte, a Value) []byte { return k.Prime.Append(dst, a.Residue()) }
func (k Residues) Characteristic() uint64            { return k.Prime.Characteristic() }

// Rationals is Q.
type Rationals struct{ q field.Q }

func (k Rationals) Int(n int64) Value                 { return OfRat(k.q.Int(n)) }
func (k Rationals) BigInt(n *big.Int) Value           { return OfRat(k.q.BigInt(n)) }
func (k Rationals) Add(a, b Value) Value              { return OfRat(k.q.Add(a.Rat(), b.Rat())) }
func (k Rationals) Sub(a, b Value) Value              { return OfRat(k.q.Sub(a.Rat(), b.Rat())) }
func (k Rationals) Mul(a, b Value) Value              { return OfRat(k.q.Mul(a.Rat(), b.Rat())) }
func (k Rationals) Neg(a Value) Value                 { return OfRat(k.q.Neg(a.Rat())) }
func (k Rationals) Inv(a Value) Value                 { return OfRat(k.q.Inv(a.Rat())) }
func (Rationals) IsZero(a Value) bool                 { return a == Value{} }
func (Rationals) IsOne(a Value) bool                  { return a == Value{word: 1} }
func (k Rationals) Size(a Value) int                  { return k.q.Size(a.Rat()) }
func (k Rationals) Append(dst []byte, a Value) []byte { return k.q.Append(dst, a.Rat()) }
func (Rationals) Characteristic() uint64              { return 0 }

// boxed is any other field. It passes on the optional methods too.
type boxed[E any] struct {
	k field.Field[E]
	Codec[E]
}

func (b *boxed[E]) unwrap() field.Field[E]            { return b.k } //nolint:unused // Unwrap finds it by an interface
func (b *boxed[E]) Int(n int64) Value                 { return b.In(b.k.Int(n)) }
func (b *boxed[E]) BigInt(n *big.Int) Value           { return b.In(b.k.BigInt(n)) }
func (b *boxed[E]) Add(x, y Value) Value              { return b.In(b.k.Add(b.Out(x), b.Out(y))) }
func (b *boxed[E]) Sub(x, y Value) Value              { return b.In(b.k.Sub(b.Out(x), b.Out(y))) }
func (b *boxed[E]) Mul(x, y Value) Value              { return b.In(b.k.Mul(b.Out(x), b.Out(y))) }
func (b *boxed[E]) Neg(x Value) Value                 { return b.In(b.k.Neg(b.Out(x))) }
func (b *boxed[E]) Inv(x Value) Value                 { return b.In(b.k.Inv(b.Out(x))) }
func (b *boxed[E]) IsZero(x Value) bool               { return b.k.IsZero(b.Out(x)) }
func (b *boxed[E]) IsOne(x Value) bool                { return b.k.IsOne(b.Out(x)) }
func (b *boxed[E]) Size(x Value) int                  { return b.k.Size(b.Out(x)) }
func (b *boxed[E]) Append(dst []byte, x Value) []byte { return b.k.Append(dst, b.Out(x)) }
func (b *boxed[E]) Characteristic() uint64            { return b.k.Characteristic() }
func (b *boxed[E]) Params() []string                  { return fields.Independent(b.k) }
func (b *boxed[E]) Param(i int) Value                 { return b.In(b.k.(fields.Generated[E]).Param(i)) }
func (b *boxed[E]) Minpoly() string                   { return fields.Minpoly(b.k) }
func (b *boxed[E]) Until(stopped func() bool) Field   { return FieldOf(fields.Until(b.k, stopped)) }

func (b *boxed[E]) Root() (string, Value) {
	if name, root := fields.Root(b.k); name != "" {
		return name, b.In(root)
	}
	return "", Value{}
}

// boxedFunctions is a boxed field.Parametric. It is not generic, since Go would compile each method that it embeds four more times.
type boxedFunctions struct {
	boxedField
	shift    func(x Value, i int, by int64) Value
	derive   func(x Value, i int) Value
	fraction func(Value) (num, den Value)
	factors  func([]Value) []Value
}

type boxedField interface {
	Field
	fields.Generated[Value]
	fields.Algebraic[Value]
	fields.Interruptible[Value]
}

func (b *boxed[E]) withFunctions(p field.Parametric[E]) Field {
	return &boxedFunctions{b,
		func(x Value, i int, by int64) Value { return b.In(p.Shift(b.Out(x), i, by)) },
		func(x Value, i int) Value { return b.In(p.Derive(b.Out(x), i)) },
		func(x Value) (_, _ Value) { num, den := p.Fraction(b.Out(x)); return b.In(num), b.In(den) },
		func(xs []Value) []Value { return list.Map(p.Factors(list.Map(xs, b.Out)), b.In) },
	}
}

func (b *boxedFunctions) Shift(x Value, i int, by int64) Value { return b.shift(x, i, by) }
func (b *boxedFunctions) Derive(x Value, i int) Value          { return b.derive(x, i) }
func (b *boxedFunctions) Fraction(x Value) (num, den Value)    { return b.fraction(x) }
func (b *boxedFunctions) Factors(xs []Value) []Value           { return b.factors(xs) }
