// Package list has what package slices lacks.
package list

// Map returns the images of xs under f.
func Map[A, B any](xs []A, f func(A) B) []B {
	out := make([]B, len(xs))
	for i, x := range xs {
		out[i] = f(x)
	}
	return out
}

// UpTo returns 0, 1, ..., n - 1.
func UpTo(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// Sum adds up numbers.
func Sum(ns []int) (sum int) {
	for _, n := range ns {
		sum += n
	}
	return sum
}
