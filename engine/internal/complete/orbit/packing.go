package orbit

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/mono"
)

// A packing lays the monomials in some variables out in machine words, with a few bits for each field of the order. A product is then a sum of
// words, and the order is that of the words. The top bit of each field stays clear, so that an overflow shows.
type packing struct {
	variables []uint64 // descending
	bits      int      // of an exponent
	words     int
	// units has the words of each variable, flips the bits of the reversed fields, and guards the top bits.
	units, flips, guards []uint64
	// exponents has the bits of the fields that are exponents, and owners the variable of each of those, by its lowest bit.
	exponents, owners []uint64
	heaviest          []int64  // the most that each variable counts in a field
	factors           []uint64 // of the words in a hash, which is thus additive
}

func newPacking(a Action, variables []uint64, bits int) *packing {
	p := &packing{variables: variables, bits: bits, words: 1, heaviest: slices.Repeat([]int64{1}, len(variables))}
	type place struct{ word, shift, width int }
	fields, free := a.Fields(variables), 64
	places := list.Map(fields, func(f Field) place {
		width := bits
		if f.Weights != nil {
			width = min(bits+max(bits, 8), 64) // a sum needs more room
		}
		if free < width {
			p.words, free = p.words+1, 64
		}
		free -= width
		return place{p.words - 1, free, width}
	})
	p.units, p.owners = make([]uint64, p.words*len(variables)), make([]uint64, 64*p.words)
	p.flips, p.guards, p.exponents = make([]uint64, p.words), make([]uint64, p.words), make([]uint64, p.words)
	for i, f := range fields {
		at := places[i]
		guard := uint64(1) << (at.shift + at.width - 1)
		mask := guard - 1<<at.shift
		if p.guards[at.word] |= guard; f.Reversed {
			p.flips[at.word] |= mask
		}
		for j, v := range f.Variables {
			weight := 1
			if f.Weights == nil {
				p.exponents[at.word] |= mask
				p.owners[64*at.word+at.shift] = variables[v]
			} else {
				weight = f.Weights[j]
			}
			p.units[v*p.words+at.word] += uint64(weight) << at.shift
			p.heaviest[v] = max(p.heaviest[v], int64(weight))
		}
	}
	random := rand.New(rand.NewPCG(1, 1)) // it sways only the time
	p.factors = list.Map(p.flips, func(uint64) uint64 { return random.Uint64() | 1 })
	return p
}

// most is the largest exponent.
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
	at := 0
	for _, x := range powers {
		at += sort.Search(len(p.variables)-at, func(i int) bool { return p.variables[at+i] <= x.Var })
		if at == len(p.variables) || p.variables[at] != x.Var {
			if !slices.Contains(lacks.variables[max(len(lacks.variables)-64, 0):], x.Var) {
				lacks.variables = append(lacks.variables, x.Var)
			}
			continue
		}
		high, most := bits.Mul64(uint64(x.Exp), uint64(p.heaviest[at]))
		overflow := high | most&^p.most()
		for i, unit := range p.units[at*p.words:][:len(dst)] {
			dst[i] += uint64(x.Exp) * unit
			overflow |= dst[i] & p.guards[i]
		}
		lacks.narrow = lacks.narrow || overflow != 0
	}
}

// unpack undoes pack. Its time goes by the variables that occur.
func (p *packing) unpack(dst []mono.Power, key []uint64) []mono.Power {
	for i, word := range key {
		for word &= p.exponents[i]; word != 0; {
			shift := (bits.Len64(word) - 1) &^ (p.bits - 1)
			x, at := mono.Power{Var: p.owners[64*i+shift], Exp: int64(word >> shift)}, len(dst)
			for dst, word = append(dst, x), word&(1<<shift-1); at > 0 && dst[at-1].Var < x.Var; at-- {
				dst[at-1], dst[at] = x, dst[at-1]
			}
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

// A packed list has the words and the hash of each of some monomials. It serves while its packing is that of the table.
type packed struct {
	packing      *packing
	keys, hashes []uint64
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
		t.keys, lacks.narrow = memory.Push(t.keys, a[i]+b[i]), lacks.narrow || (a[i]+b[i])&t.guards[i] != 0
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
