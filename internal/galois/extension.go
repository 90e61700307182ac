package galois

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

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
	tables  *Logarithms // the base, if it is of that kind
	scratch sync.Pool   // of *[]uint64
}

func newExtension(base zippel.Arithmetic, minimal []uint64) *extension {
	e := &extension{base: base, minimal: minimal, width: uint(bits.Len64(base.Element(base.Size() - 1))), size: 1}
	e.tables, _ = base.(*Logarithms)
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
	sum, width, mask := e.sums(room[:]), e.width&63, uint64(1)<<e.width-1
	for i := 0; c != 0; i, c = i+1, c>>width {
		sum[i] = c & mask
	}
	for i, z := 0, e.tables; a != 0; i, a = i+1, a>>width {
		for j, rest := i, b; rest != 0 && a&mask != 0; j, rest = j+1, rest>>width {
			if z != nil {
				sum[j] = plus(times(a&mask, rest&mask, z.units), sum[j], z.units, z.plusOne)
			} else {
				sum[j] = e.base.MulAdd(a&mask, rest&mask, sum[j])
			}
		}
	}
	return e.reduce(sum)
}

// sums returns zeros for the coefficients of a product, in the room if that is enough.
func (e *extension) sums(room []uint64) []uint64 {
	if 2*len(e.tail) > len(room) {
		return make([]uint64, 2*len(e.tail))
	}
	return room
}

// reduce returns the element of those coefficients.
func (e *extension) reduce(sum []uint64) uint64 {
	degree := len(e.tail)
	for i := degree - 2; i >= 0; i-- {
		for j, t := range e.tail {
			if t != 0 && sum[i+degree] != 0 {
				sum[i+j] = e.base.MulAdd(sum[i+degree], t, sum[i+j])
			}
		}
	}
	return e.pack(sum[:degree])
}

// apart takes two lists of one length apart, so that the base can work on whole lists. It hands over the coefficients of each power in turn.
func (e *extension) apart(a, b []uint64, use func(a, b []uint64)) {
	held, ok := e.scratch.Get().(*[]uint64)
	if !ok {
		held = new([]uint64)
	}
	n, mask := len(a)*len(e.tail), uint64(1)<<e.width-1
	*held = slices.Grow((*held)[:0], 2*n)[:2*n]
	for i := range e.tail {
		first, second, shift := (*held)[i*len(a):][:len(a)], (*held)[n+i*len(a):][:len(a)], e.width*uint(i)&63
		for j, x := range a {
			first[j], second[j] = x>>shift&mask, b[j]>>shift&mask
		}
	}
	use((*held)[:n], (*held)[n:])
	e.scratch.Put(held)
}

func (e *extension) Dot(a, b []uint64) uint64 {
	var room [8]uint64
	sum, n := e.sums(room[:]), len(a)
	e.apart(a, b, func(a, b []uint64) {
		for i := range e.tail {
			for j := range e.tail {
				sum[i+j] = e.base.Add(sum[i+j], e.base.Dot(a[i*n:][:n], b[j*n:][:n]))
			}
		}
	})
	return e.reduce(sum)
}

// AddMul applies the matrix of c, whose columns are c times the powers of the root.
func (e *extension) AddMul(dst []uint64, c uint64, src []uint64) {
	n, mask := len(src), uint64(1)<<e.width-1
	e.apart(src, dst, func(src, sums []uint64) {
		for j := range e.tail {
			for i, column := 0, c; column != 0; i, column = i+1, column>>e.width {
				e.base.AddMul(sums[i*n:][:n], column&mask, src[j*n:][:n])
			}
			c = e.Mul(1<<e.width, c)
		}
		clear(dst[:n])
		for i := range e.tail {
			for j, x := range sums[i*n:][:n] {
				dst[j] |= x << (e.width * uint(i) & 63)
			}
		}
	})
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

func (e *extension) Int(n int64) uint64     { return e.base.Int(n) }
func (e *extension) Add(a, b uint64) uint64 { return e.MulAdd(1, a, b) }
func (e *extension) Sub(a, b uint64) uint64 { return e.MulAdd(e.base.Sub(0, 1), b, a) }
func (e *extension) Mul(a, b uint64) uint64 { return e.MulAdd(a, b, 0) }
func (*extension) IsZero(a uint64) bool     { return a == 0 }
func (e *extension) Characteristic() uint64 { return e.base.Characteristic() }
func (e *extension) Size() uint64           { return e.size }
