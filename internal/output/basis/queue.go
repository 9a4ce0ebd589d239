package basis

// queue is a binary heap of events. Unlike container/heap it allocates nothing
// for an entry, which matters to Horton's thousands of searches.
type queue []queued

// queued leaves the queue by least key, and then by earliest turn.
type queued struct {
	key         float64
	turn, event int
}

func (a queued) before(b queued) bool { return a.key < b.key || a.key == b.key && a.turn < b.turn }

func (q *queue) push(entry queued) {
	heap := append(*q, entry)
	i := len(heap) - 1
	for ; i > 0 && entry.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = entry, heap
}

func (q *queue) pop() queued {
	heap, size := *q, len(*q)-1
	first, last, i := heap[0], heap[size], 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		if child+1 < size && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(last) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *q = last, heap[:size]
	return first
}
