package memory

import (
	"sync/atomic"
	"unsafe"
)

// hugePage is the size of a huge page on amd64 and arm64. The first touch of a small page takes
// up to 10 µs in a nested virtual machine, and one huge page saves 512 of those.
const hugePage = 2 << 20

// growth is the step in which the runtime maps its heap.
const growth = 4 << 20

// advised is the end of the highest step that has been asked for.
var advised atomic.Uintptr

// wanted counts the callers of PreferHuge that have not yet released it. The pages belong to the whole process, and so must this.
var wanted atomic.Int32

// PreferHuge lets Make ask for huge pages, until release is called.
func PreferHuge() (release func()) {
	wanted.Add(1)
	return func() { wanted.Add(-1) }
}

// Make is make, but under PreferHuge it asks for huge pages if the heap has grown. The other objects
// in that step gain too, so it is enough that the large and the frequent ones come from here.
func Make[T any](n int) []T {
	s := make([]T, n)
	start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	if end := start + uintptr(n)*unsafe.Sizeof(s[0]); wanted.Load() > 0 && end > advised.Load() && n > 0 {
		end = (end + growth - 1) &^ (growth - 1)
		advised.Store(end)
		preferHuge(start, end)
	}
	return s
}

// Clone is slices.Clone by way of Make.
func Clone[T any](s []T) []T {
	if s == nil {
		return nil
	}
	return append(Make[T](len(s))[:0], s...)
}

// Dense returns a new slice that is going to be read and then written throughout. It writes it
// first. A read would map the kernel's shared zero page, and the write after that would interrupt
// every other thread to unmap it.
func Dense[T any](n int) []T {
	s := Make[T](n)
	clear(s)
	return s
}

// As returns the memory of s as entries of another type. Neither may hold pointers, and s must be aligned for both.
func As[To, From any](s []From) []To {
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), uintptr(len(s))*unsafe.Sizeof(s[0])/unsafe.Sizeof(to))
}
