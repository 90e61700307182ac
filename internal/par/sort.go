package par

import "slices"

// Sort sorts s on the pool's threads, by splitting it round a sampled median.
// If the pool stops, s is left as some permutation.
func Sort[T any](p *Pool, s []T, compare func(a, b T) int) {
	const small, samples = 1 << 13, 63
	if p.Stopped() {
		return
	}
	if len(s) <= small {
		slices.SortFunc(s, compare)
		return
	}
	sample := make([]T, samples)
	for i := range sample {
		sample[i] = s[i*(len(s)/samples)]
	}
	slices.SortFunc(sample, compare)
	low := 0
	for i, x := range s {
		if compare(x, sample[samples/2]) < 0 {
			s[low], s[i] = x, s[low]
			low++
		}
	}
	if low == 0 {
		slices.SortFunc(s, compare)
		return
	}
	p.For(2, 1, func(_, half int) { Sort(p, [2][]T{s[:low], s[low:]}[half], compare) })
}
