package memory

// The functions of this file do not touch the memory that they add, which costs nothing until it is used.

// Resize is slices.Grow to an exact length.
func Resize[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return append(Make[T](n)[:0], s...)[:n]
}

// Room returns n entries of any content, in the memory of s if that is enough.
func Room[T any](s []T, n int) []T { return Extend(s[:0], n) }

// Extend adds n entries of any content to s.
func Extend[T any](s []T, n int) []T {
	n += len(s)
	if n > cap(s) {
		s = Resize(s, 2*n)
	}
	return s[:n]
}

// Push is append with the growth of extend.
func Push[T any](s []T, x T) []T {
	if len(s) == cap(s) {
		s = Extend(s, 1)[:len(s)]
	}
	return append(s, x)
}
