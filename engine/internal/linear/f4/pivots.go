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
			e.subtract(acc, v)
			work += len(v.cols)
		}
	}
	if work > 0 {
		e.pool.Charge(work)
	}
}

// extract makes a pivot of each lane that is independent, and leaves acc zero. The first entry
// that is left leads the next, so a lane that has become zero is never read.
func (e *passes) extract(acc []lanes.Column) (gave uint) {
	r := e.read(acc)
	defer e.buffers.scratch.put(r.memory)
	for i := range r.stripes {
		for s := &r.stripes[i]; len(s.live) > 0; s.live = s.live[1:] {
			lead := &acc[s.live[0]]
			if lead.IsZero() {
				continue
			}
			lane := slices.IndexFunc(lead[:], func(x uint32) bool { return x != 0 })
			n := r.gather(lane)
			v := lanePivot{cols: e.allot(n), coefs: e.allot(n)}
			// Encoding is a product with -2^32, and Mul takes one 2^32 off.
			factor := e.Encode(e.Encode(uint32(e.k.Inv(e.k.Neg(field.Residue(lead[lane]))))))
			r.copyTo(v.cols, v.coefs, func(dst, src []uint32) { e.Scale(dst, src, factor) })
			if e.pool.Stopped() {
				return gave
			}
			e.pivots = append(e.pivots, v)
			e.subtract(acc, v)
			gave |= 1 << lane
		}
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
		acc, block := e.accumulator(), slices.Clone(pivots[start:end])
		// Elimination is linear, so the tails can stay encoded.
		for lane, v := range block {
			e.scatter(acc, lane, v.cols[1:], v.coefs[1:])
		}
		e.mu.Lock()
		later := slices.Clone(reduced[start+1:])
		e.mu.Unlock()
		e.apply(acc, later)
		r := e.read(acc)
		for lane, v := range block {
			n := 1 + r.gather(lane)
			e.mu.Lock()
			block[lane] = lanePivot{cols: e.allot(n), coefs: e.allot(n)}
			e.mu.Unlock()
			block[lane].cols[0], block[lane].coefs[0] = v.cols[0], v.coefs[0]
			r.copyTo(block[lane].cols[1:], block[lane].coefs[1:], func(dst, src []uint32) { copy(dst, src) })
		}
		r.clear()
		e.buffers.scratch.put(r.memory)
		e.recycle(acc)
		e.mu.Lock()
		defer e.mu.Unlock()
		copy(reduced[start:], block)
	})
	return reduced
}
