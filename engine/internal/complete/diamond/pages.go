package diamond

import (
	"sync"
	"sync/atomic"
)

const pageSize = 1 << 10

// A paged is an array that grows while threads read it. Its entries never move.
type paged[T any] struct {
	mu    sync.Mutex
	pages atomic.Pointer[[]*[pageSize]T]
}

// A lease is a range of unused entries that belongs to one thread.
type lease struct{ next, end uint32 }

// newPaged returns an array of one page, which is in no lease.
func newPaged[T any]() *paged[T] {
	p := new(paged[T])
	p.pages.Store(&[]*[pageSize]T{new([pageSize]T)})
	return p
}

func (p *paged[T]) at(i uint32) *T { return &(*p.pages.Load())[i/pageSize][i%pageSize] }

func (p *paged[T]) len() int { return len(*p.pages.Load()) * pageSize }

// take returns the index of the first of n fresh entries.
func (p *paged[T]) take(l *lease, n int) uint32 {
	if int(l.end-l.next) < n {
		p.renew(l, n)
	}
	l.next += uint32(n)
	return l.next - uint32(n)
}

func (p *paged[T]) renew(l *lease, n int) {
	fresh := make([][pageSize]T, (n+pageSize-1)/pageSize)
	p.mu.Lock()
	defer p.mu.Unlock()
	pages := *p.pages.Load()
	l.next = uint32(len(pages) * pageSize)
	for i := range fresh {
		pages = append(pages, &fresh[i])
	}
	l.end = uint32(len(pages) * pageSize)
	p.pages.Store(&pages)
}
