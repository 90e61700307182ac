package automaton

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// grain is the words, or states, that a thread takes at a time. It takes fewer words if they have more than pieceLetters in all.
const grain, pieceLetters = 2048, 1 << 14

// letterWork is what each letter of the words costs.
const letterWork = 3

// New returns the automaton of the words, which it keeps.
func New(letters int, words []free.Word) *Automaton { return Build(par.Serial(), letters, words, 0) }

// Build is New on the threads of a pool. It returns nil once that has stopped. States is a guess at their number.
func Build(pool *par.Pool, letters int, words []free.Word, states int) *Automaton {
	b := &builder{Automaton: &Automaton{letters: letters, words: words, border: make([]State, len(words))}, block: 1 + 64/letters}
	b.empty.Store(int64(len(words)))
	b.used.Store(1)
	length := list.Sum(list.Map(words, free.Word.Len))
	piece := min(grain, 1+pieceLetters*len(words)/(1+length))
	done := make([]bool, (len(words)+piece-1)/piece)
	// The arrays do not move while threads add to them. A piece that finds them full is done again.
	for room := max(states, len(words)) + 16; b.next == nil || b.used.Load() > int64(len(b.depth)); room *= 2 {
		b.used.Store(min(b.used.Load(), int64(max(len(b.depth), 1))))
		if !pool.Afford(4 * room * letters) {
			return nil
		}
		b.next, b.depth = par.Move(pool, b.next, room*letters, 0), par.Move(pool, b.depth, room, 0)
		pool.For(len(done), 1, func(_, n int) { done[n] = done[n] || b.insert(pool, n*piece, min((n+1)*piece, len(words))) })
	}
	if pool.Stopped() {
		return nil
	}
	a := b.Automaton
	a.next, a.depth = a.next[:int(b.used.Load())*letters], a.depth[:b.used.Load()]
	if i := int(b.empty.Load()); i < len(words) {
		a.start = ^State(i)
	}
	pool.Charge(letterWork * length)
	a.link(pool)
	if pool.Stopped() {
		return nil
	}
	return a
}

// A builder makes the trie of the words, without locks.
type builder struct {
	*Automaton
	block       int          // the states that a thread takes at a time
	used, empty atomic.Int64 // the states that have been taken, and the first empty word
}

// insert adds some of the words, and reports whether there was room.
func (b *builder) insert(pool *par.Pool, from, to int) bool {
	var fresh, end int
	path := []State{0} // of the previous word, which mostly shares a prefix with this one
	for i := from; i < to; i++ {
		w, shared := b.words[i], 0
		if w.Len() == 0 {
			for first := b.empty.Load(); int64(i) < first && !b.empty.CompareAndSwap(first, int64(i)); {
				first = b.empty.Load()
			}
			break
		}
		for shared+1 < min(len(path), w.Len()) && w.At(shared) == b.words[i-1].At(shared) {
			shared++
		}
		for path = path[:shared+1]; ; {
			cell := (*int32)(&b.next[int(path[len(path)-1])*b.letters+int(w.At(len(path)-1))])
			s := atomic.LoadInt32(cell)
			if len(path) == w.Len() {
				// Of equal words the first counts, and its complement is the largest.
				if s < 0 && s >= ^int32(i) || atomic.CompareAndSwapInt32(cell, s, ^int32(i)) {
					break
				}
				continue
			}
			if s < 0 {
				break
			}
			if s > 0 {
				path = append(path, State(s))
				continue
			}
			if fresh == end {
				end = int(b.used.Add(int64(b.block)))
				if end > len(b.depth) || pool.Stopped() {
					return false
				}
				fresh = end - b.block
				clear(b.next[fresh*b.letters : end*b.letters]) // for the reason of memory.Dense
			}
			b.depth[fresh] = int32(len(path))
			if atomic.CompareAndSwapInt32(cell, 0, int32(fresh)) {
				fresh++
			}
		}
	}
	return true
}

// link completes the trie to a full table. A state needs only those of smaller depth.
func (a *Automaton) link(pool *par.Pool) {
	type visit struct{ state, fail State }
	queue, start := make([]visit, len(a.depth)), make([]State, a.letters)
	var queued atomic.Int64
	queued.Store(1)
	for from, to := 0, 1; from < to; from, to = to, int(queued.Load()) {
		pool.Ranges(to-from, 1+min(grain, grain*64/a.letters), func(i, j int) {
			var buffer [256]visit
			found := buffer[:0]
			for n, v := range queue[from+i : from+j] {
				row, fallback := a.row(v.state), a.row(v.fail)
				if v.state == 0 {
					fallback = start
				}
				for x, child := range row {
					switch {
					case child == 0 || fallback[x].Matches():
						row[x] = fallback[x]
					case child.Matches():
						a.border[^child] = fallback[x]
					default:
						found = append(found, visit{child, fallback[x]})
					}
				}
				if len(found) >= len(buffer)/2 || n == j-i-1 {
					copy(queue[int(queued.Add(int64(len(found))))-len(found):], found)
					found = found[:0]
				}
			}
		})
	}
}
