package tuned

import "github.com/lpgb/lpgb/internal/memory"

// The functions here do not touch the memory that they add, which costs nothing until it is used.

// resize is slices.Grow to an exact length.
func resize[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return append(memory.Make[T](n)[:0], s...)[:n]
}

// room returns n entries of any content, in the memory of s if that is enough.
func room[T any](s []T, n int) []T { return extend(s[:0], n) }

// extend adds n entries of any content to s.
func extend[T any](s []T, n int) []T {
	n += len(s)
	if n > cap(s) {
		s = resize(s, 2*n)
	}
	return s[:n]
}

// push is append with the growth of extend.
func push[T any](s []T, x T) []T {
	if len(s) == cap(s) {
		s = extend(s, 1)[:len(s)]
	}
	return append(s, x)
}

func upTo(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}
