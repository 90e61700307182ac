package tables

// pushHeap and popHeap keep a min-heap. container/heap would box every element.
func pushHeap(h []uint32, x uint32) []uint32 {
	i := len(h)
	for h = append(h, x); i > 0 && h[(i-1)/2] > x; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = x
	return h
}

func popHeap(h []uint32) (uint32, []uint32) {
	least, n, i := h[0], len(h)-1, 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h[child+1] < h[child] {
			child++
		}
		if h[child] >= h[n] {
			break
		}
		h[i] = h[child]
	}
	h[i] = h[n]
	return least, h[:n]
}
