package memory

import "unsafe"

// hugePage is the size of a huge page on amd64 and arm64. The first touch of a small page takes
// from 1 µs to, in a nested virtual machine, 10 µs, and one huge page saves 512 of those.
const hugePage = 2 << 20

// Make is make for a slice that may be large. It asks for huge pages if so.
func Make[T any](n, capacity int) []T {
	s := make([]T, n, capacity)
	if size := uintptr(capacity) * unsafe.Sizeof(s[0]); size >= hugePage/2 {
		start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
		preferHuge(start, start+size)
	}
	return s
}

// Dense returns a new slice that is going to be read and then written throughout. It writes it
// first. A read would map the kernel's shared zero page, and the write after that would interrupt
// every other thread to unmap it.
func Dense[T any](n int) []T {
	s := Make[T](n, n)
	clear(s)
	return s
}
