package f4

import (
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/internal/par"
)

// The passes of a matrix take their pivots one after another. So that the other threads need not wait, the work on one
// long pivot is shared out by columns. Once the pool has stopped, these functions leave it half done.

// stripeWidth is the columns that a thread takes at a time: some tens of microseconds.
const stripeWidth = 1 << 13

// accumulator returns one that is zero. After the slots of the matrix it has one for each thread.
func (e *passes) accumulator() []lanes.Column {
	return e.buffers.accs.getDense(e.Slots + e.pool.Threads())
}

// recycle takes back an accumulator, which is zero again unless the pool has stopped.
func (e *passes) recycle(acc []lanes.Column) {
	if !e.pool.Stopped() {
		e.buffers.accs.put(acc)
	}
}

// subtract clears the leading word of a pivot from acc.
func (e *passes) subtract(acc []lanes.Column, v lanePivot) {
	if len(v.cols) < 2*stripeWidth {
		e.EliminateOne(acc, v.cols, v.coefs[1:])
		return
	}
	// Each part of the tail is a reducer by itself, led by a copy of the leading column in the slot of its thread.
	lead, tail := &acc[v.cols[0]], lanePivot{v.cols[1:], v.coefs[1:]}
	e.pool.For((len(tail.cols)+stripeWidth-1)/stripeWidth, 1, func(thread, n int) {
		from, to := n*stripeWidth, min((n+1)*stripeWidth, len(tail.cols))
		cols := e.buffers.parts.get(1 + stripeWidth)
		cols[0], acc[e.Slots+thread] = uint32(e.Slots+thread), *lead
		copy(cols[1:], tail.cols[from:to])
		e.EliminateOne(acc, cols, tail.coefs[from:to])
		e.buffers.parts.put(cols)
	})
	*lead = lanes.Column{}
}

// scatter writes entries to one lane of acc.
func (e *passes) scatter(acc []lanes.Column, lane int, cols, entries []uint32) {
	e.pool.Ranges(len(cols), stripeWidth, func(from, to int) {
		for i, col := range cols[from:to] {
			acc[col][lane] = entries[from+i]
		}
	})
}

// A reader takes the lanes of an accumulator apart.
type reader struct {
	pool    *par.Pool
	acc     []lanes.Column
	stripes []stripe
	memory  []uint32
}

// A stripe is a range of normal columns.
type stripe struct {
	live          []uint32 // those that are not zero in all lanes
	cols, entries []uint32 // of the lane that was gathered last
	start         int      // how many entries the stripes before it have in that lane
}

func (e *passes) read(acc []lanes.Column) *reader {
	size := e.Normal
	r := &reader{e.pool, acc, make([]stripe, (size+stripeWidth-1)/stripeWidth), e.buffers.scratch.get(3 * size)}
	e.pool.Ranges(size, stripeWidth, func(from, to int) {
		live, n := r.memory[from:to], 0
		for col := max(from, 1); col < to; col++ {
			live[n] = uint32(col)
			if !acc[col].IsZero() {
				n++
			}
		}
		r.stripes[from/stripeWidth] = stripe{live: live[:n], cols: r.memory[size+from:][:0:n], entries: r.memory[2*size+from:][:0:n]}
	})
	return r
}

// gather collects the entries of one lane that are not zero, and returns how many they are.
func (r *reader) gather(lane int) (count int) {
	r.pool.For(len(r.stripes), 1, func(_, i int) {
		s := &r.stripes[i]
		n := gather(s.cols[:len(s.live)], s.entries[:len(s.live)], s.live, r.acc, lane)
		s.cols, s.entries = s.cols[:n], s.entries[:n]
	})
	for i := range r.stripes {
		r.stripes[i].start, count = count, count+len(r.stripes[i].cols)
	}
	return count
}

//go:noinline
func gather(cols, entries, live []uint32, acc []lanes.Column, lane int) (n int) {
	entries, lane = entries[:len(cols)], lane&(lanes.Width-1)
	for _, col := range live {
		x := acc[col][lane]
		cols[n], entries[n] = col, x
		n += int(-x >> 31)
	}
	return n
}

// copyTo writes out what was gathered, the entries by way of move.
func (r *reader) copyTo(cols, entries []uint32, move func(dst, src []uint32)) {
	r.pool.For(len(r.stripes), 1, func(_, i int) {
		s := &r.stripes[i]
		copy(cols[s.start:], s.cols)
		move(entries[s.start:], s.entries)
	})
}

// clear sets the normal columns to zero.
func (r *reader) clear() {
	r.pool.For(len(r.stripes), 1, func(_, i int) {
		for _, col := range r.stripes[i].live {
			r.acc[col] = lanes.Column{}
		}
	})
}
