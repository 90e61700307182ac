package f4

import (
	"sync"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/internal/memory"
)

// buffers recycles the memory of passes. The first touch of a page costs as much as a thousand
// vector steps, and a lift repeats the same passes for each prime.
type buffers struct {
	accs                  freeList[lanes.Column] // all zero
	words, scratch, parts freeList[uint32]
}

// A freeList holds slices that are not in use.
type freeList[T any] struct {
	mu   sync.Mutex
	idle [][]T
}

// get returns at least n entries.
func (s *freeList[T]) get(n int) []T {
	out := s.take(n)
	return out[:max(n, len(out))]
}

// getDense is get for entries that are read before they are written. It touches the new ones, for the reason of memory.Dense.
func (s *freeList[T]) getDense(n int) []T {
	out := s.take(n)
	used := len(out)
	out = out[:max(n, used)]
	clear(out[used:])
	return out
}

// take returns a slice with room for n entries, whose length is what has been used of it.
func (s *freeList[T]) take(n int) (out []T) {
	s.mu.Lock()
	// What is too short now will mostly stay so, since the matrices grow.
	for cap(out) < n && len(s.idle) > 0 {
		last := len(s.idle) - 1
		out, s.idle[last], s.idle = s.idle[last], nil, s.idle[:last]
	}
	s.mu.Unlock()
	if cap(out) < n {
		out = memory.Room[T](nil, n)[:0]
	}
	return out
}

func (s *freeList[T]) put(done ...[]T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, done...)
}
