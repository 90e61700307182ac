package words

import "github.com/lpgb/lpgb/engine/internal/linear/f4/packed"

// shortcuts applies the short differences of words, such as commutators, through a window that slides
// over a key. One step may make several swaps, each of which would take a scan and a look-up.
type shortcuts struct {
	changes [1 << windowBits]uint16 // by exclusive or, of a window to one that they cannot reduce
	mask    uint64
	shifts  []uint // of the window, from the top; none if there is no such element
}

// windowBits keeps the table in the first cache.
const windowBits = 12

func (s *shortcuts) reset(p packed.Packing, degree int, basis []shape) {
	places := min(windowBits/p.Bits, degree)
	changes, useful := s.changes[:1<<(places*p.Bits)], false
	s.mask, s.shifts = uint64(len(changes)-1), s.shifts[:0]
	clear(changes)
	for _, g := range basis {
		width := g.length * p.Bits
		for shift := 0; g.pure && shift+width <= places*p.Bits; shift += p.Bits {
			for rest := range uint64(len(changes)) >> width {
				window := rest>>shift<<(shift+width) | g.keys[0]<<shift | rest&(1<<shift-1)
				changes[window], useful = uint16((g.keys[0]^g.keys[1])<<shift), true
			}
		}
	}
	if !useful {
		return
	}
	// A change gives a lesser window, whose own is final by then.
	for window, change := range changes {
		if change != 0 {
			changes[window] ^= changes[window^int(change)]
		}
	}
	for at := degree - places; at > 0; at -= max(places-1, 1) {
		s.shifts = append(s.shifts, uint(at*p.Bits))
	}
	s.shifts = append(s.shifts, 0)
}

// apply replaces each key by one that is equal to it modulo the ideal, and no larger.
func (s *shortcuts) apply(keys []uint64) {
	for _, shift := range s.shifts {
		slide(keys, &s.changes, s.mask, shift)
	}
}

//go:noinline
func slide(keys []uint64, changes *[1 << windowBits]uint16, mask uint64, shift uint) {
	mask &= 1<<windowBits - 1
	for i, key := range keys {
		keys[i] = key ^ uint64(changes[key>>(shift&63)&mask])<<(shift&63)
	}
}
