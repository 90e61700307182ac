package par

import "github.com/lpgb/lpgb/internal/memory"

// Move returns s with n entries, in a new array if it has fewer. The pool must not stop. It writes
// the first touch entries, for the reason of memory.Dense, and the rest cost nothing until they are used.
func Move[T any](p *Pool, s []T, n, touch int) []T {
	if n <= len(s) {
		return s
	}
	out := memory.Make[T](n)
	p.Ranges(max(touch, len(s)), 1<<15, func(from, to int) {
		clear(out[from+copy(out[from:to], s[min(from, len(s)):]) : to])
	})
	return out
}

// Concat is slices.Concat on the pool's threads.
func Concat[T any](p *Pool, parts [][]T) []T {
	starts := make([]int, len(parts)+1)
	for i, part := range parts {
		starts[i+1] = starts[i] + len(part)
	}
	out := memory.Make[T](starts[len(parts)])
	p.For(len(parts), 1+len(parts)<<13/(1+len(out)), func(_, i int) { copy(out[starts[i]:], parts[i]) })
	return out
}
