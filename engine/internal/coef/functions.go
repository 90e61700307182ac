package coef

import (
	"context"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// A Number is an element of a number field, and a Galois one of an extension of a prime field.
type (
	Number = field.Algebraic[field.Rat]
	Galois = field.Algebraic[field.Residue]
)

// Extension adjoins a root of a polynomial to Q or to a prime field, as field.NewExtension does.
func Extension(ctx context.Context, constants Field, root string, minimal []Value) (Field, error) {
	if k, prime := constants.(Residues); prime {
		return extension(ctx, k.Prime, root, minimal)
	}
	return extension(ctx, field.Q{}, root, minimal)
}

func extension[E any](ctx context.Context, constants field.Field[E], root string, minimal []Value) (Field, error) {
	k, err := field.NewExtension(ctx, constants, root, list.Map(minimal, CodecOf[E]().Out))
	if err != nil {
		return nil, err
	}
	return FieldOf(k), nil
}

// Functions returns the rational functions in some distinct names, over Q, a prime field, or an extension of one.
func Functions(constants Field, params []string) Field {
	if k, prime := constants.(Residues); prime {
		return FieldOf(must.Get(field.NewFunctions(k.Prime, params...)))
	} else if k := Unwrap[Number](constants); k != nil {
		return FieldOf(must.Get(field.NewFunctions(k, params...)))
	} else if k := Unwrap[Galois](constants); k != nil {
		return FieldOf(must.Get(field.NewFunctions(k, params...)))
	}
	return FieldOf(must.Get(field.NewFunctions(field.Q{}, params...)))
}

// Fractions is a field.Functions whose constants are values too, so that what takes functions apart is compiled once. It is not watched.
type Fractions struct {
	field.Parametric[Value]
	Constants Field
	Terms     func(Value) (num, den []field.Term[Value])
	// Polynomial takes only terms of this field.
	Polynomial func([]field.Term[Value]) Value
}

// FractionsOf returns k in that form, or nil unless its constants have the type of one of those that [Functions] takes.
func FractionsOf(k Field) *Fractions {
	for _, of := range []func(Field) *Fractions{fractionsOf[field.Rat], fractionsOf[field.Residue], fractionsOf[Number], fractionsOf[Galois]} {
		if f := of(k); f != nil {
			return f
		}
	}
	return nil
}

func fractionsOf[C any](k Field) *Fractions {
	f, ok := Unwrap[field.Function[C]](k).(field.Functions[C])
	if !ok {
		return nil
	}
	codec := CodecOf[C]()
	in := func(t field.Term[C]) field.Term[Value] {
		return field.Term[Value]{Exponents: t.Exponents, Coef: codec.In(t.Coef)}
	}
	out := func(t field.Term[Value]) field.Term[C] {
		return field.Term[C]{Exponents: t.Exponents, Coef: codec.Out(t.Coef)}
	}
	return &Fractions{
		Parametric: FieldOf[field.Function[C]](f).(field.Parametric[Value]),
		Constants:  FieldOf(f.Constants()),
		Terms: func(a Value) (_, _ []field.Term[Value]) {
			num, den := f.Terms(Unbox[field.Function[C]](a))
			return list.Map(num, in), list.Map(den, in)
		},
		Polynomial: func(terms []field.Term[Value]) Value { return Box(must.Get(f.Polynomial(list.Map(terms, out)))) },
	}
}
