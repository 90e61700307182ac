// Package heap is a priority queue. That of the standard library would box every element.
package heap

// A Heap gives out its least element first.
type Heap[T any] struct {
	items   []T
	compare func(a, b T) int
}

// New returns an empty heap.
func New[T any](compare func(a, b T) int) *Heap[T] { return &Heap[T]{compare: compare} }

// Len returns the number of elements.
func (h *Heap[T]) Len() int { return len(h.items) }

// Items returns the elements, the least first and the others in no order. The caller must not change them.
func (h *Heap[T]) Items() []T { return h.items }

// Push adds x.
func (h *Heap[T]) Push(x T) {
	i := len(h.items)
	for h.items = append(h.items, x); i > 0 && h.compare(h.items[(i-1)/2], x) > 0; i = (i - 1) / 2 {
		h.items[i] = h.items[(i-1)/2]
	}
	h.items[i] = x
}

// Pop removes and returns the least element.
func (h *Heap[T]) Pop() T {
	items := h.items
	least, n, i := items[0], len(items)-1, 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h.compare(items[child+1], items[child]) < 0 {
			child++
		}
		if h.compare(items[child], items[n]) >= 0 {
			break
		}
		items[i] = items[child]
	}
	items[i], h.items = items[n], items[:n]
	return least
}
