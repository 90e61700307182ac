package galois

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/univariate"
	"github.com/lpgb/lpgb/internal/zippel"
)

// An extension is the polynomials over a base, modulo an irreducible one. A word holds the coefficients side by side, from degree 0 in its low bits.
type extension struct {
	base    zippel.Arithmetic
	minimal []uint64 // monic
	tail    []uint64 // what its leading term equals
	width   uint     // the bits of a coefficient
	size    uint64
}

func newExtension(base zippel.Arithmetic, minimal []uint64) *extension {
	e := &extension{base: base, minimal: minimal, width: uint(bits.Len64(base.Element(base.Size() - 1))), size: 1}
	for _, c := range minimal[:len(minimal)-1] {
		e.tail, e.size = append(e.tail, base.Sub(0, c)), e.size*base.Size()
	}
	return e
}

// extend returns an extension of the least degree that gives LeastSize. It tries the polynomials with few terms first, since those cost less.
func extend(base zippel.Field) *extension {
	degree := 1
	for size := base.Size(); size < LeastSize; size *= base.Size() {
		degree++
	}
	r, random := univariate.Ring[uint64]{K: base, Stopped: func() bool { return false }}, rand.New(rand.NewPCG(1, 1))
	for trial := 0; ; trial++ {
		f := append(make([]uint64, degree), 1)
		for i := range min(1+trial/16, degree) {
			f[i] = base.Random(random)
		}
		for least := range r.ByDegree(f, new(big.Int).SetUint64(base.Size())) {
			if least == degree {
				return newExtension(base.Arithmetic, f)
			}
			break
		}
	}
}

func (e *extension) pack(coefs []uint64) (a uint64) {
	for _, c := range slices.Backward(coefs) {
		a = a<<e.width | c
	}
	return a
}

// unpack returns nil for a word that is too long.
func (e *extension) unpack(a uint64) []uint64 {
	if a>>(e.width*uint(len(e.tail))) != 0 {
		return nil
	}
	return list.Map(list.UpTo(len(e.tail)), func(i int) uint64 { return a >> (e.width * uint(i)) & (1<<e.width - 1) })
}

func (e *extension) MulAdd(a, b, c uint64) uint64 {
	var room [8]uint64
	sum, degree, mask := room[:], len(e.tail), uint64(1)<<e.width-1
	if 2*degree > len(room) {
		sum = make([]uint64, 2*degree)
	}
	for i := 0; c != 0; i, c = i+1, c>>e.width {
		sum[i] = c & mask
	}
	for i := 0; a != 0; i, a = i+1, a>>e.width {
		for j, rest := i, b; rest != 0 && a&mask != 0; j, rest = j+1, rest>>e.width {
			sum[j] = e.base.MulAdd(a&mask, rest&mask, sum[j])
		}
	}
	for i := degree - 2; i >= 0; i-- {
		for j, t := range e.tail {
			if t != 0 && sum[i+degree] != 0 {
				sum[i+j] = e.base.MulAdd(sum[i+degree], t, sum[i+j])
			}
		}
	}
	return e.pack(sum[:degree])
}

func (e *extension) Inv(a uint64) uint64 {
	if a>>e.width == 0 {
		return e.base.Inv(a)
	}
	r := univariate.Ring[uint64]{K: e.base}
	return e.pack(r.Inverse(r.Trim(e.unpack(a)), e.minimal))
}

func (e *extension) Element(i uint64) (a uint64) {
	for shift := uint(0); i > 0; shift, i = shift+e.width, i/e.base.Size() {
		a |= e.base.Element(i%e.base.Size()) << shift
	}
	return a
}

func (e *extension) Int(n int64) uint64                          { return e.base.Int(n) }
func (e *extension) Add(a, b uint64) uint64                      { return e.MulAdd(1, a, b) }
func (e *extension) Sub(a, b uint64) uint64                      { return e.MulAdd(e.base.Sub(0, 1), b, a) }
func (e *extension) Mul(a, b uint64) uint64                      { return e.MulAdd(a, b, 0) }
func (*extension) IsZero(a uint64) bool                          { return a == 0 }
func (e *extension) AddMul(dst []uint64, c uint64, src []uint64) { addMul(e, dst, c, src) }
func (e *extension) Dot(a, b []uint64) uint64                    { return dot(e, a, b) }
func (e *extension) Characteristic() uint64                      { return e.base.Characteristic() }
func (e *extension) Size() uint64                                { return e.size }
