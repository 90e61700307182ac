package meataxe

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/univariate"
)

// A Field is a finite field. K computes in it, and may hold its elements otherwise than the Given field does.
type Field struct {
	K, Given coef.Field
	Size     *big.Int
	// In takes an element of the given field to K, and Out takes it back.
	In, Out func(coef.Value) coef.Value
	random  func(*rand.Rand) coef.Value
}

func same(a coef.Value) coef.Value { return a }

// Finite returns k as a finite field, or nil if it is not known to be one.
func Finite(k coef.Field) *Field {
	p := k.Characteristic()
	f := &Field{K: k, Given: k, Size: new(big.Int).SetUint64(p), In: same, Out: same}
	switch k := k.(type) {
	case coef.Residues:
		f.random = func(r *rand.Rand) coef.Value { return coef.OfResidue(field.Residue(r.Uint64N(p))) }
		return f
	case coef.Finite:
		f.Size.SetUint64(k.K.Size())
		f.random = func(r *rand.Rand) coef.Value {
			return coef.OfResidue(field.Residue(k.K.Element(r.Uint64N(k.K.Size()))))
		}
		return f
	}
	degree := len(coef.Minimal(k)) - 1
	if degree < 0 {
		return nil
	} else if coef.HasZech(k) {
		z := coef.NewZech(k)
		f = Finite(z.Finite)
		f.Given, f.In, f.Out = k, z.In, z.Out
		return f
	}
	f.Size.Exp(f.Size, big.NewInt(int64(degree)), nil)
	f.random = func(r *rand.Rand) coef.Value {
		return coef.Box(galois(k).Element(list.Map(list.UpTo(degree), func(int) field.Residue { return field.Residue(r.Uint64N(p)) })...))
	}
	return f
}

// galois returns nil unless k is an extension of a prime field.
func galois(k coef.Field) field.Extension[field.Residue] {
	e, _ := coef.Unwrap[coef.Galois](k).(field.Extension[field.Residue])
	return e
}

// Map returns what takes matrices to k, by a homomorphism.
func Map(k coef.Field, to func(coef.Value) coef.Value) func([]linear.Vector) []linear.Vector {
	return func(rows []linear.Vector) []linear.Vector {
		return linear.Map(rows, func(c coef.Value) coef.Value {
			if c = to(c); k.IsZero(c) {
				return coef.Value{}
			}
			return c
		})
	}
}

// MostDegree bounds that of the extension which splits an algebra.
const MostDegree = 64

// ErrDegree says that the field would have to be extended further than was allowed.
var ErrDegree error = &field.ArgumentError{
	Cause: fmt.Sprintf("the field would have to be extended past the limit of degree %d, to split the simple modules", MostDegree),
}

// extend returns the extension of some degree, and the inclusion of K in its K. If a file can name the given field, it can name the new one.
func (a *axe) extend(degree int) (*Field, func(coef.Value) coef.Value, error) {
	_, overPrime := a.Given.(coef.Residues)
	old := galois(a.Given)
	if !overPrime && old == nil {
		return a.tower(degree)
	}
	minimal, name := []uint64{0, 1}, "z"
	if old != nil {
		if minimal = coef.Minimal(a.Given); slices.Contains(fields.Params[coef.Galois](old), name) {
			name = "w"
		}
	}
	if degree *= len(minimal) - 1; degree > MostDegree {
		return nil, nil, ErrDegree
	}
	prime := must.Get(field.NewPrime(a.K.Characteristic()))
	irreducible := newAxe(a.pool, Finite(coef.Residues{Prime: prime})).irreducible(degree)
	if a.pool.Stopped() {
		return nil, nil, a.pool.Err()
	}
	e := must.Get(coef.Extension(context.WithoutCancel(a.pool.Context()), coef.Residues{Prime: prime}, name, irreducible))
	larger := newAxe(a.pool, Finite(e))
	var root coef.Value
	for factor := range larger.factors(list.Map(minimal, func(c uint64) coef.Value { return larger.K.Int(int64(c)) })) {
		root = larger.K.Neg(factor[0])
		break
	}
	constant := func(c field.Residue) coef.Value { return larger.K.Int(int64(c)) }
	return larger.Field, func(c coef.Value) coef.Value {
		if overPrime {
			return constant(c.Residue())
		}
		return larger.ring.At(list.Map(old.Coefficients(coef.Unbox[coef.Galois](a.Out(c))), constant), root)
	}, a.pool.Err()
}

// irreducible returns a monic irreducible polynomial. Over a prime field it tries those with small coefficients first.
func (a *axe) irreducible(degree int) polynomial {
	_, prime := a.K.(coef.Residues)
	for trial := int64(0); !a.pool.Stopped(); trial++ {
		f := append(make(polynomial, degree), a.K.Int(1))
		for i := range degree {
			if f[i] = a.scalar(); prime {
				f[i] = a.K.Int(a.source.Int64N(2 + trial/8))
			}
		}
		for least := range a.factors(f) {
			if len(least) == len(f) {
				return f
			}
			break
		}
	}
	return nil
}

// tower is extend for a field that has no name.
func (a *axe) tower(degree int) (*Field, func(coef.Value) coef.Value, error) {
	k := &residueField{Field: a.K, ring: univariate.Ring[coef.Value]{K: a.K}, modulus: a.irreducible(degree)}
	larger := &Field{K: k, Given: k, Size: new(big.Int).Exp(a.Size, big.NewInt(int64(degree)), nil), In: same, Out: same}
	larger.random = func(r *rand.Rand) coef.Value {
		return k.of(list.Map(list.UpTo(degree), func(int) coef.Value { return a.random(r) })...)
	}
	return larger, func(c coef.Value) coef.Value { return k.of(c) }, a.pool.Err()
}

// A residueField is the polynomials over a field, modulo an irreducible one. Its elements are never printed.
type residueField struct {
	coef.Field
	ring    univariate.Ring[coef.Value]
	modulus polynomial
}

func coefs(a coef.Value) polynomial { return coef.Unbox[polynomial](a) }

func (k *residueField) of(f ...coef.Value) coef.Value { return coef.Box(k.ring.Trim(f)) }
func (k *residueField) Int(n int64) coef.Value        { return k.of(k.Field.Int(n)) }
func (k *residueField) BigInt(n *big.Int) coef.Value  { return k.of(k.Field.BigInt(n)) }
func (k *residueField) Add(a, b coef.Value) coef.Value {
	return k.of(k.ring.Add(coefs(a), coefs(b))...)
}
func (k *residueField) Sub(a, b coef.Value) coef.Value {
	return k.of(k.ring.Sub(coefs(a), coefs(b))...)
}
func (k *residueField) Neg(a coef.Value) coef.Value { return k.Sub(coef.Value{}, a) }
func (k *residueField) Inv(a coef.Value) coef.Value {
	return k.of(k.ring.Inverse(coefs(a), k.modulus)...)
}
func (*residueField) IsZero(a coef.Value) bool  { return len(coefs(a)) == 0 }
func (k *residueField) IsOne(a coef.Value) bool { return k.IsZero(k.Sub(a, k.Int(1))) }
func (*residueField) Size(coef.Value) int       { return 1 }

func (k *residueField) Mul(a, b coef.Value) coef.Value {
	return k.of(k.ring.Mod(k.ring.Mul(coefs(a), coefs(b)), k.modulus)...)
}
