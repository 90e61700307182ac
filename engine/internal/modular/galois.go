package modular

import (
	"math"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

type galoisElement = field.Algebraic[field.Residue]

// mostZech bounds the size of a field with tables.
const mostZech = 1 << 16

// A power is 0, or e + 1 for the e-th power of a generator of the units.
type power uint32

// zech is a small finite field, in which products are sums of exponents, and sums come from a table of Zech's logarithms.
type zech struct {
	k        *field.Extension[field.Residue]
	units    power
	elements []galoisElement // by power
	powers   []power         // by the number that has the coefficients as its digits
	plusOne  []power         // by power
	minusOne power
}

// newZech returns nil if k is too large.
func newZech(k *field.Extension[field.Residue]) *zech {
	p, degree := k.Characteristic(), len(k.Minimal())-1
	size := math.Pow(float64(p), float64(degree))
	if size > mostZech {
		return nil
	}
	z := &zech{k: k, units: power(size) - 1, powers: make([]power, int(size))}
	for n := uint64(z.units); len(z.elements) < len(z.powers); n-- {
		digits := make([]field.Residue, degree)
		for i, rest := 0, n; rest > 0; i, rest = i+1, rest/p {
			digits[i] = field.Residue(rest % p)
		}
		generator := k.Element(digits...)
		z.elements = append(z.elements[:0], k.Int(0), k.Int(1))
		for x := generator; !k.IsOne(x); x = k.Mul(generator, x) {
			z.elements = append(z.elements, x)
		}
	}
	for i, a := range z.elements {
		z.powers[z.index(a)] = power(i)
	}
	z.plusOne, z.minusOne = list.Map(z.elements, func(a galoisElement) power { return z.of(k.Add(a, k.Int(1))) }), z.Int(-1)
	return z
}

func (z *zech) index(a galoisElement) (n uint64) {
	for _, c := range slices.Backward(z.k.Coefficients(a)) {
		n = n*z.Characteristic() + uint64(c)
	}
	return n
}

func (z *zech) of(a galoisElement) power          { return z.powers[z.index(a)] }
func (z *zech) Int(n int64) power                 { return z.of(z.k.Int(n)) }
func (z *zech) BigInt(n *big.Int) power           { return z.of(z.k.BigInt(n)) }
func (z *zech) Sub(a, b power) power              { return z.Add(a, z.Neg(b)) }
func (z *zech) Neg(a power) power                 { return z.Mul(a, z.minusOne) }
func (z *zech) Inv(a power) power                 { return z.wrap(z.units + 2 - a) }
func (*zech) IsZero(a power) bool                 { return a == 0 }
func (*zech) IsOne(a power) bool                  { return a == 1 }
func (*zech) Size(power) int                      { return 1 }
func (z *zech) Append(dst []byte, a power) []byte { return z.k.Append(dst, z.elements[a]) }
func (z *zech) Characteristic() uint64            { return z.k.Characteristic() }

// wrap takes a power that may have gone once round the units.
func (z *zech) wrap(a power) power { return min(a-1, a-1-z.units) + 1 }

func (z *zech) Mul(a, b power) power {
	if a == 0 || b == 0 {
		return 0
	}
	return z.wrap(a + b - 1)
}

// Add returns a·(1 + b/a).
func (z *zech) Add(a, b power) power {
	if a == 0 || b == 0 {
		return a + b
	}
	return z.Mul(a, z.plusOne[z.wrap(b+z.units+1-a)])
}

// complete is [tuned.Complete] in the tables.
func (z *zech) complete(ctl run.Control[free.Word, galoisElement], r *free.Ring[galoisElement], relations []free.Poly[galoisElement]) (run.State[free.Word, galoisElement], error) {
	to := func(fs []free.Poly[galoisElement]) []free.Poly[power] {
		return withCoefficients(fs, list.Map(coefficients(fs), z.of))
	}
	back := func(s run.State[free.Word, power]) run.State[free.Word, galoisElement] {
		from := func(fs []free.Poly[power]) []free.Poly[galoisElement] {
			return withCoefficients(fs, list.Map(coefficients(fs), func(a power) galoisElement { return z.elements[a] }))
		}
		return run.State[free.Word, galoisElement]{Basis: from(s.Basis), Waiting: from(s.Waiting), Degree: s.Degree, Complete: s.Complete, Probable: s.Probable, Steps: s.Steps}
	}
	s, err := tuned.Complete(run.Control[free.Word, power]{
		Pool: ctl.Pool, Bound: ctl.Bound, Known: to(ctl.Known), Resolved: ctl.Resolved, Probable: ctl.Probable, Progress: ctl.Progress, Census: ctl.Census,
		Reached: func(s run.State[free.Word, power]) bool { return ctl.Reached(back(s)) },
	}, must.Get(free.New[power](z, r.Config())), to(relations), tuned.Options[power]{Exact: true})
	return back(s), err
}
