package memory

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// advise gives advice on the huge pages that a range of the heap meets. The kernel is free to refuse it.
func advise(start, end, advice uintptr) {
	start &^= hugePage - 1
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, start, (end-start+hugePage-1)&^(hugePage-1), advice)
}

func preferHuge(start, end uintptr) { advise(start, end, unix.MADV_HUGEPAGE) }

// Reserve puts the first 32 MB of the heap on huge pages. It is for a program that has just begun.
//
// The runtime maps its heap a little at a time, too late for any advice. But the stack of a goroutine comes from
// the heap, and is free again as soon as that ends. So a large frame, which is never touched, maps the heap ahead.
func Reserve() {
	done := make(chan struct{})
	go func() {
		defer close(done)
		adviseStack(nil)
	}()
	<-done
}

// A frame takes a stack of twice its size, since stacks are powers of two.
type frame [16 << 20]byte

//go:noinline
func adviseStack(never func(frame)) {
	if never != nil {
		never(frame{})
	}
	top := uintptr(unsafe.Pointer(&never))
	bottom := top - 2*unsafe.Sizeof(frame{})
	preferHuge(bottom-hugePage, top)
	advise(bottom-hugePage, bottom, unix.MADV_COLLAPSE) // what is in use has small pages already
}
