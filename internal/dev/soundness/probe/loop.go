package probe

// Limits bound the laps of a loop by Max and, unless Stride is 0, by the larger of Least and (Offset + its terms) / Stride.
type Limits struct{ Max, Offset, Stride, Least float64 }

// A Loop counts the laps of a loop in one call of its function.
type Loop struct {
	ID      int
	Entered bool

	laps, limit float64
}

// exact is a size up to which the sum of a few terms is exact.
const exact = 1 << 48

// Enter starts the count, given the terms of the formula. It returns true, so that it can stand in a condition.
func (l *Loop) Enter(terms ...float64) bool {
	l.Entered, l.laps = true, 0
	c := active(l.ID)
	if c == nil {
		return true
	}
	room, usable := c.Laps.Offset, c.Laps.Stride != 0
	for _, term := range terms {
		room, usable = room+term, usable && -exact < term && term < exact
	}
	if l.limit = c.Laps.Max; usable {
		l.limit = min(l.limit, max(c.Laps.Least, room/c.Laps.Stride))
	}
	return true
}

// Lap asserts that one more iteration may begin.
func (l *Loop) Lap() {
	l.laps++
	if c := active(l.ID); c != nil && c.contradicted(l.ID, l.laps > l.limit) {
		println(Prefix, Broken, l.ID, int(l.laps))
	}
}
