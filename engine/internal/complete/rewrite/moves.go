package rewrite

import (
	"math/bits"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A reading is a signed key on its way to normal form.
type reading struct {
	key    uint64              // rotated, so that the next letter is lowest
	place  uint32              // of that letter, in the low byte; with killed, and the sign in the top bit
	word   uint32              // where the normal form goes
	move   uint32              // the next to make
	states [65]automaton.State // before each letter up to the next
}

const killed = 1 << 7

// A move is what a letter does to a reading: it goes on to the next, or it ends a leading word, which is
// replaced and read again. Both are the same instructions, so that no branch is guessed wrongly.
type move struct {
	change  uint64 // of the key, by exclusive or
	turn    int32  // its rotation after that
	advance uint32 // is added to the place
}

// newMove returns the move of a rule between words of this length.
func newMove(p packed.Packing, rule equation, length int) move {
	if rule[1] == zeroKey {
		return move{advance: killed}
	}
	change := bits.RotateLeft64(rule[0]^rule[1]&^negative, -int(p.Shift(length, length-1, 1)))
	return move{change, p.Turn(1 - length), uint32(1-length) + uint32(rule[1]>>63<<31)}
}

// together is how many readings take their steps in turn, so that their cache misses overlap.
const together = 16

// normalize brings signed keys of one degree to normal form.
func normalize(pool *par.Pool, p packed.Packing, table automaton.Table, moves []move, degree int, keys []uint64) {
	var all [together]reading
	first := int(p.Shift(degree, 0, 1))
	for idle, busy, next := uint(1<<together-1), all[:], 0; len(busy) > 0 && !pool.Stopped(); {
		// From the top down, so that the last reading can fill a gap.
		for idle != 0 {
			i := bits.Len(idle) - 1
			for next < len(keys) && keys[next] == zeroKey {
				next++
			}
			if r := &busy[i]; next < len(keys) {
				r.key, r.place, r.word = bits.RotateLeft64(keys[next]&^negative, -first), uint32(keys[next]>>63<<31), uint32(next)
				next++
			} else {
				*r, busy = busy[len(busy)-1], busy[:len(busy)-1]
			}
			idle ^= 1 << i
		}
		readAll(busy, table, free.Letter(p.Top), 1<<p.Bits-1)
		idle = moveAll(busy, moves, uint32(degree-1))
		for left := idle; left != 0; left &= left - 1 {
			r := &busy[bits.TrailingZeros(left)]
			keys[r.word] = bits.RotateLeft64(r.key, first-int(p.Turn(degree))) | uint64(r.place>>31)<<63
			if r.place&killed != 0 {
				keys[r.word] = zeroKey
			}
		}
	}
}

// readAll finds the move of each reading. It and moveAll are apart so that each fits the registers.
//
//go:noinline
func readAll(readings []reading, table automaton.Table, top, mask free.Letter) {
	for i := range readings {
		r := &readings[i]
		s := table.Step(r.states[r.place%64], top-free.Letter(r.key)&mask)
		r.states[r.place%64+1], r.move = s, uint32(-s&(s>>31))
	}
}

// moveAll returns a bit for each reading that has ended.
//
//go:noinline
func moveAll(readings []reading, moves []move, last uint32) (ended uint) {
	for i := len(readings) - 1; i >= 0; i-- {
		r := &readings[i]
		m := &moves[r.move]
		r.key, r.place = bits.RotateLeft64(r.key^m.change, int(m.turn)), r.place+m.advance
		ended += ended + uint((last-r.place&0xff)>>31)
	}
	return ended
}
