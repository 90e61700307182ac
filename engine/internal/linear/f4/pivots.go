package f4

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
)

// A lanePivot is a monic row on the normal words of a matrix.
type lanePivot struct {
	cols, coefs []uint32 // descending from the leading word; encoded
}

// allot returns n words that last until release. The caller holds e.mu, or is alone.
func (e *passes) allot(n int) []uint32 {
	if len(e.unused) < n {
		chunk := e.buffers.words.get(max(1<<12, 2*e.Normal))
		e.chunks, e.unused = append(e.chunks, chunk), chunk[:cap(chunk)]
	}
	out := e.unused[:n:n]
	e.unused = e.unused[n:]
	return out
}

func (e *passes) release() { e.buffers.words.put(e.chunks...) }

// apply clears the leading words of the pivots from acc.
func (e *passes) apply(acc []lanes.Column, pivots []lanePivot) {
	work := 0
	for _, v := range pivots {
		if !acc[v.cols[0]].IsZero() && !e.pool.Stopped() {
			e.EliminateOne(acc, v.cols, v.coefs[1:])
			work += len(v.cols)
		}
	}
	e.pool.Charge(work)
}

// A reader takes the lanes of an accumulator apart.
type reader struct {
	acc                 []lanes.Column
	live, cols, entries []uint32
	memory              []uint32
}

func (e *passes) read(acc []lanes.Column) reader {
	size := e.Normal
	memory, n := e.buffers.scratch.get(3*size), 0
	for col := 1; col < size; col++ {
		memory[n] = uint32(col)
		if !acc[col].IsZero() {
			n++
		}
	}
	return reader{acc, memory[:n], memory[size:][:n], memory[2*size:][:n], memory}
}

// lane returns the entries of one lane that are not zero. They last until the next call.
func (r *reader) lane(lane int) (cols, entries []uint32) {
	n := gather(r.cols, r.entries, r.live, r.acc, lane)
	return r.cols[:n], r.entries[:n]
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

// extract makes a pivot of each lane that is independent, and leaves acc zero. The first entry
// that is left leads the next, so a lane that has become zero is never read.
func (e *passes) extract(acc []lanes.Column) (gave uint) {
	r := e.read(acc)
	defer e.buffers.scratch.put(r.memory)
	for ; len(r.live) > 0; r.live = r.live[1:] {
		lead := &acc[r.live[0]]
		if lead.IsZero() {
			continue
		}
		lane := slices.IndexFunc(lead[:], func(x uint32) bool { return x != 0 })
		cols, entries := r.lane(lane)
		v := lanePivot{cols: e.allot(len(cols)), coefs: e.allot(len(cols))}
		copy(v.cols, cols)
		// Encoding is a product with -2^32, and Mul takes one 2^32 off.
		e.Scale(v.coefs, entries, e.Encode(e.Encode(uint32(e.k.Inv(e.k.Neg(field.Residue(entries[0])))))))
		e.pivots = append(e.pivots, v)
		e.EliminateOne(acc, v.cols, v.coefs[1:])
		gave |= 1 << lane
	}
	return gave
}

// backSubstitute reduces the tails, sixteen at a time and the latest first.
func (e *passes) backSubstitute(pivots []lanePivot) []lanePivot {
	if len(pivots) < 2 {
		return pivots
	}
	reduced := slices.Clone(pivots)
	e.pool.For((len(reduced)+lanes.Width-1)/lanes.Width, 1, func(_, n int) {
		end := len(reduced) - n*lanes.Width
		start := max(end-lanes.Width, 0)
		acc, block := e.buffers.accs.get(e.Slots), slices.Clone(pivots[start:end])
		// Elimination is linear, so the tails can stay encoded.
		for lane, v := range block {
			for i, col := range v.cols[1:] {
				acc[col][lane] = v.coefs[1+i]
			}
		}
		e.mu.Lock()
		later := slices.Clone(reduced[start+1:])
		e.mu.Unlock()
		e.apply(acc, later)
		r := e.read(acc)
		for lane, v := range block {
			cols, entries := r.lane(lane)
			e.mu.Lock()
			block[lane] = lanePivot{cols: e.allot(1 + len(cols)), coefs: e.allot(1 + len(cols))}
			e.mu.Unlock()
			block[lane].cols[0], block[lane].coefs[0] = v.cols[0], v.coefs[0]
			copy(block[lane].cols[1:], cols)
			copy(block[lane].coefs[1:], entries)
		}
		for _, col := range r.live {
			acc[col] = lanes.Column{}
		}
		e.buffers.scratch.put(r.memory)
		e.buffers.accs.put(acc)
		e.mu.Lock()
		defer e.mu.Unlock()
		copy(reduced[start:], block)
	})
	return reduced
}
