package circuit

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/zippel"
)

// Lanes is how many points a program takes at once.
const Lanes = 8

// A Program computes some values of a trace from its inputs, over any finite field but GF(2).
type Program struct {
	steps   []step
	outputs []int32 // slots
	slots   int
	memory  sync.Pool // of *[][Lanes]uint64
}

// A step is an instruction on slots. A slot is used again once its register is dead, so that the values stay in the cache.
type step struct {
	instruction
	to int32
}

// Compile returns the program for some values.
func (t *Tracer) Compile(outputs []Value) *Program {
	registers := list.Map(outputs, t.register)
	p, slots := &Program{slots: int(minusOne) + 1}, make([]int32, len(t.instructions))
	var free []int32
	// The walk goes backwards, so a register gets its slot at its last use and gives it up where it is made.
	slot := func(r register) int32 {
		switch {
		case r <= minusOne:
			return r
		case slots[r] != 0:
		case len(free) > 0:
			slots[r], free = free[len(free)-1], free[:len(free)-1]
		default:
			slots[r] = int32(p.slots)
			p.slots++
		}
		return slots[r]
	}
	p.outputs = list.Map(registers, slot)
	for r := register(len(slots) - 1); r > minusOne; r-- {
		if in := t.instructions[r]; slots[r] != 0 {
			free = append(free, slots[r])
			if in.b != input {
				in = instruction{slot(in.a), slot(in.b), slot(in.c)}
			}
			p.steps = append(p.steps, step{in, slots[r]})
		}
	}
	slices.Reverse(p.steps)
	return p
}

// Len returns the number of instructions.
func (p *Program) Len() int { return len(p.steps) }

// Run evaluates the program, and hands over each output. It returns false if it had to divide by zero.
func (p *Program) Run(m zippel.Field, inputs [][Lanes]uint64, output func(i int, values *[Lanes]uint64)) bool {
	held, ok := p.memory.Get().(*[][Lanes]uint64)
	if !ok {
		held = new(make([][Lanes]uint64, p.slots))
	}
	defer p.memory.Put(held)
	// Modulo a prime the slots hold Montgomery's form: each residue times 2^64.
	_, montgomery := m.Arithmetic.(zippel.Modulus)
	slots, prime, unit := *held, m.Characteristic(), uint64(1)
	if montgomery {
		unit = -prime % prime
	}
	for lane := range Lanes {
		slots[one][lane], slots[minusOne][lane] = unit, m.Sub(0, unit)
	}
	inverted, square := nat.Inverse64(prime), m.Mul(unit, unit)
	for _, s := range p.steps {
		switch s.b {
		case input:
			for lane, x := range inputs[s.a] {
				slots[s.to][lane] = m.Mul(x, unit)
			}
		case inverse:
			if !invert(m, &slots[s.to], slots[s.a], square) {
				return false
			}
		default:
			if montgomery {
				mulAdd(&slots[s.to], &slots[s.a], &slots[s.b], &slots[s.c], prime, inverted)
				continue
			}
			for lane := range Lanes {
				slots[s.to][lane] = m.MulAdd(slots[s.a][lane], slots[s.b][lane], slots[s.c][lane])
			}
		}
	}
	var values, plain [Lanes]uint64
	for lane := range plain {
		plain[lane] = 1
	}
	for i, slot := range p.outputs {
		if values = slots[slot]; montgomery {
			mulAdd(&values, &slots[slot], &plain, &slots[zero], prime, inverted)
		}
		output(i, &values)
	}
	return true
}

// mulAdd sets dst to a·b/2^64 + c modulo p. Inverted is 1/p modulo 2^64.
func mulAdd(dst, a, b, c *[Lanes]uint64, p, inverted uint64) {
	for lane := range Lanes {
		high, low := bits.Mul64(a[lane], b[lane])
		excess, _ := bits.Mul64(low*inverted, p)
		high -= excess
		high += p&uint64(int64(high)>>63) + c[lane] - p
		dst[lane] = high + p&uint64(int64(high)>>63)
	}
}

// invert sets dst to scale/a, with one inversion for all lanes.
func invert(m zippel.Field, dst *[Lanes]uint64, a [Lanes]uint64, scale uint64) bool {
	product := uint64(1)
	for lane, x := range a {
		dst[lane], product = product, m.Mul(product, x)
	}
	rest := m.Mul(m.Inv(product), scale)
	for lane := Lanes - 1; lane >= 0; lane-- {
		dst[lane], rest = m.Mul(dst[lane], rest), m.Mul(rest, a[lane])
	}
	return product != 0
}
