package orbit

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/letterplace/mono"
)

// A packing lays the monomials in some variables out in machine words, with a few bits for each field of the order. A product is then a sum of
// words, and the order is that of the words. The top bit of each field stays clear, so that an overflow shows.
type packing struct {
	variables []uint64 // descending
	bits      int      // of a field
	words     int
	guard     uint64
	// units has the words of each variable, and flips the bits of the reversed fields.
	units, flips []uint64
	// The field of each variable begins at a bit of a word, and it counts this much at most in any other.
	places   []place
	heaviest []int64
	factors  []uint64 // of the words in a hash, which is thus additive
}

type place struct{ word, shift uint32 }

func newPacking(a Action, variables []uint64, bits int) *packing {
	fields, perWord := a.Fields(variables), 64/bits
	p := &packing{variables: variables, bits: bits, words: max((len(fields)+perWord-1)/perWord, 1), places: make([]place, len(variables))}
	p.units, p.flips, p.heaviest = make([]uint64, p.words*len(variables)), make([]uint64, p.words), slices.Repeat([]int64{1}, len(variables))
	for shift := 0; shift < 64; shift += bits {
		p.guard |= 1 << (shift + bits - 1)
	}
	for i, f := range fields {
		at := place{uint32(i / perWord), uint32(64 - bits*(1+i%perWord))}
		if f.Reversed {
			p.flips[at.word] |= p.most() << at.shift
		}
		for j, v := range f.Variables {
			weight := 1
			if f.Weights == nil {
				p.places[v] = at
			} else {
				weight = f.Weights[j]
			}
			p.units[v*p.words+int(at.word)] += uint64(weight) << at.shift
			p.heaviest[v] = max(p.heaviest[v], int64(weight))
		}
	}
	random := rand.New(rand.NewPCG(1, 1)) // it sways only the time
	p.factors = list.Map(p.flips, func(uint64) uint64 { return random.Uint64() | 1 })
	return p
}

// most is the largest value of a field.
func (p *packing) most() uint64 { return 1<<(p.bits-1) - 1 }

// A shortage says what a packing lacks for some monomials.
type shortage struct {
	variables []uint64
	narrow    bool
}

func (s *shortage) any() bool { return s.narrow || len(s.variables) > 0 }

// widened returns a packing that has no such shortage.
func (p *packing) widened(a Action, s shortage) (*packing, error) {
	variables, bits := slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.variables, s.variables)))), p.bits
	if slices.Reverse(variables); s.narrow {
		bits *= 2
	}
	if bits > 64 {
		return nil, mono.ErrExponent
	}
	return newPacking(a, variables, bits), nil
}

// pack adds a monomial to some words, or notes why it cannot.
func (p *packing) pack(dst []uint64, powers []mono.Power, lacks *shortage) {
	at, room := 0, int64(p.most())
	for _, x := range powers {
		for step := len(p.variables) - at; step > 0; {
			if half := step / 2; p.variables[at+half] > x.Var {
				at, step = at+half+1, step-half-1
			} else {
				step = half
			}
		}
		if at == len(p.variables) || p.variables[at] != x.Var {
			if !slices.Contains(lacks.variables[max(len(lacks.variables)-64, 0):], x.Var) {
				lacks.variables = append(lacks.variables, x.Var)
			}
			continue
		}
		if room -= x.Exp * p.heaviest[at]; room < 0 {
			lacks.narrow = true
			return
		}
		for i, unit := range p.units[at*p.words:][:len(dst)] {
			dst[i] += uint64(x.Exp) * unit
		}
	}
}

// exponent returns that of the variable with this index.
func (p *packing) exponent(key []uint64, variable int) int64 {
	at := p.places[variable]
	return int64(key[at.word] >> at.shift & p.most())
}

func (p *packing) unpack(dst []mono.Power, key []uint64) []mono.Power {
	for v, variable := range p.variables {
		if e := p.exponent(key, v); e > 0 {
			dst = append(dst, mono.Power{Var: variable, Exp: e})
		}
	}
	return dst
}

func (p *packing) hash(key []uint64) (h uint64) {
	for i, word := range key {
		h += word * p.factors[i]
	}
	return h
}

func (p *packing) compare(a, b []uint64) int {
	for i, word := range a {
		if word != b[i] {
			return cmp.Compare(word^p.flips[i], b[i]^p.flips[i])
		}
	}
	return 0
}

// A table numbers the packed monomials of one matrix.
type table struct {
	*packing
	keys, hashes []uint64
	cells        []uint32 // 1 + a number, or 0
}

func (t *table) reset(p *packing) {
	t.packing, t.keys, t.cells = p, t.keys[:0], memory.Room(t.cells, 1<<bits.Len(uint(max(len(t.hashes), 64))))
	t.hashes = t.hashes[:0]
	clear(t.cells)
}

func (t *table) key(i uint32) []uint64 { return t.keys[int(i)*t.words:][:t.words] }

// absent is the number of a monomial that the table lacks.
const absent = ^uint32(0)

func (t *table) home(h uint64) uint32 {
	return uint32((h^h>>32)*0x9E3779B97F4A7C15>>32) & uint32(len(t.cells)-1)
}

// find returns the number of a·b, whose hash is h, or else the cell for it.
func (t *table) find(a, b []uint64, h uint64) (number, cell uint32) {
probe:
	for cell = t.home(h); ; cell = (cell + 1) & uint32(len(t.cells)-1) {
		if number = t.cells[cell] - 1; number == absent {
			return absent, cell
		} else if t.hashes[number] != h {
			continue
		}
		for i, word := range t.key(number) {
			if word != a[i]+b[i] {
				continue probe
			}
		}
		return number, cell
	}
}

// add is find, but adds what is absent.
func (t *table) add(a, b []uint64, h uint64, lacks *shortage) uint32 {
	number, cell := t.find(a, b, h)
	if number != absent {
		return number
	}
	for i := range t.words {
		t.keys, lacks.narrow = memory.Push(t.keys, a[i]+b[i]), lacks.narrow || (a[i]+b[i])&t.guard != 0
	}
	t.hashes = memory.Push(t.hashes, h)
	if t.cells[cell] = uint32(len(t.hashes)); 3*len(t.hashes) > len(t.cells) {
		t.cells = make([]uint32, 4*len(t.cells))
		for i, h := range t.hashes {
			for cell = t.home(h); t.cells[cell] != 0; {
				cell = (cell + 1) & uint32(len(t.cells)-1)
			}
			t.cells[cell] = uint32(i + 1)
		}
	}
	return uint32(len(t.hashes) - 1)
}
