package vector

import "errors"

// ErrTooLarge says that a run has given way, to leave the memory to other methods.
var ErrTooLarge = errors.New("the enumeration has too many vectors")

// These are sizes in bytes. On an infinite module the words grow until they and their pushes take mostBytes. The rules may take more.
const nodeBytes, pushBytes, mostBytes = 320, 12, 1 << 30

// A room keeps account of the memory of a run. A word is counted before it is made, since one degree may have a thousand times as many as the last.
type room struct {
	nodes, bytes int
	pushes       []int // by vertex, how many there are from each word
	// grown is Presentation.Grown.
	grown func(degree, vectors, bytes int) bool
}

// reserve counts all that will come of the living words of the highest degree, and is then hasRoom.
func (e *enumeration[C, S]) reserve() bool {
	for n := int(e.top); n < len(e.words); n++ {
		if v := e.places[n].vertex; !e.dead[n] {
			e.room.nodes += e.leaving[v]
			e.room.bytes += e.leaving[v]*(nodeBytes+2*e.words[n].Len()) + pushBytes*e.room.pushes[v]
		}
	}
	return e.hasRoom()
}

// hasRoom reports whether the run is to go on. If it is too large, that stops its pool.
func (e *enumeration[C, S]) hasRoom() bool {
	r := &e.room
	column, coefficient := e.k.Size()
	bytes := r.bytes + r.nodes*column*len(e.sums) + e.entries*(4+coefficient)
	degree := 0
	if n := len(e.places); n > 0 {
		degree = e.places[n-1].degree
	}
	if !e.pool.Stopped() && (r.bytes > mostBytes || r.grown != nil && !r.grown(degree, len(e.words)-len(e.killed), bytes)) {
		e.pool.Fail(ErrTooLarge)
	}
	return !e.pool.Stopped()
}
