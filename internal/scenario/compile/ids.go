package compile

import "strconv"

// Stored timetables name events and activities by id. So each keeps the id that
// the first release gave it, which is its place in that release's order.

func (b *builder) nextID(count *int) string {
	if b.adding {
		return ""
	}
	*count++
	return strconv.Itoa(*count)
}

// added builds what the first release did not. Its ids follow all of that release's.
func (b *builder) added(build func()) {
	before := b.adding
	b.adding = true
	build()
	b.adding = before
}

// retire uses up the ids of so many activities that are no longer needed.
func (b *builder) retire(activities int) {
	if !b.adding {
		b.Released.Activities += activities
	}
}

// retired uses up the ids of the activities that build adds, and keeps none of them.
func (b *builder) retired(build func()) {
	n := b.Network
	activities, wishes, offset := len(n.Activities), len(b.wishes), n.Offset
	build()
	n.Activities, b.requirements = n.Activities[:activities], b.requirements[:activities]
	b.wishes, n.Offset = b.wishes[:wishes], offset
}

func (b *builder) numberAdditions() {
	n, last := b.Network, b.Released
	for i := range n.Events {
		if n.Events[i].ID == "" {
			n.Events[i].ID = b.nextID(&last.Events)
		}
	}
	for i := range n.Activities {
		if n.Activities[i].ID == "" {
			n.Activities[i].ID = b.nextID(&last.Activities)
		}
	}
}
