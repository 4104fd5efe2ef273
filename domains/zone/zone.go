// Package zone is the abstract domain of sparse difference bounds, x - y <= c.
//
// A zone holds relations only. The bounds of single variables are kept apart,
// in intervals; operations that compare zones take a [Fallback] to consult them.
package zone

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/pmap"
)

const (
	// None is the bound of a difference that is not bounded.
	None = math.MaxInt64

	// maxBound keeps sums of three bounds within an int64.
	maxBound = 1 << 60

	// packSize limits how many neighbours of a variable take part in the closure,
	// which keeps the cost of each operation constant.
	packSize = 12
)

// A Zone is an immutable conjunction of difference bounds over variables numbered from 0.
// The zero value has no constraint.
type Zone[V ~int32] struct {
	rows pmap.Map[V, []link[V]]
	// open records that the closure was cut short, so a bound may need a search.
	open bool
}

// A link in the row of x bounds x - to by above and to - x by below. Rows are sorted by to.
type link[V ~int32] struct {
	to           V
	above, below int64
}

// A Fallback returns a bound on x - y that is known from outside the zone, or None.
type Fallback[V ~int32] func(x, y V) int64

func (z Zone[V]) row(x V) []link[V] { return deref(z.rows.Get(x)) }

func deref[V ~int32](row *[]link[V]) []link[V] {
	if row == nil {
		return nil
	}
	return *row
}

func find[V ~int32](row []link[V], to V) (int, bool) {
	lo, hi := 0, len(row)
	for lo < hi {
		if mid := (lo + hi) / 2; row[mid].to < to {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(row) && row[lo].to == to
}

func lookup[V ~int32](row []link[V], to V) link[V] {
	if i, ok := find(row, to); ok {
		return row[i]
	}
	return link[V]{to, None, None}
}

// Bound returns the recorded c with x - y <= c, or None.
func (z Zone[V]) Bound(x, y V) int64 {
	if x == y {
		return 0
	}
	return lookup(z.row(x), y).above
}

// Implies reports whether x - y <= c follows, if need be by a chain too long for the closure
// to have recorded. It takes the links that it looks at from fuel, and stops when that is gone.
func (z Zone[V]) Implies(x, y V, c int64, fuel *int) bool {
	if direct := z.Bound(x, y); direct <= c || !z.open || z.row(y) == nil {
		return direct <= c
	}
	distance := map[V]int64{x: 0}
	for queue := []V{x}; len(queue) > 0 && *fuel > 0; queue = queue[1:] {
		row, base := z.row(queue[0]), distance[queue[0]]
		*fuel -= len(row)
		for _, l := range row {
			d := sum(base, l.above)
			if l.to == y && d <= c {
				return true
			}
			if old, seen := distance[l.to]; d != None && (!seen || d < old) && l.to != y {
				distance[l.to], queue = d, append(queue, l.to)
			}
		}
	}
	return false
}

// A Relation says that Lo <= x - Other <= Hi for some variable x. A missing bound is ±None.
type Relation[V ~int32] struct {
	Other  V
	Lo, Hi int64
}

// Relations yields the relations of x with the variables of its pack.
func (z Zone[V]) Relations(x V) iter.Seq[Relation[V]] {
	return func(yield func(Relation[V]) bool) {
		for _, l := range pack(z.row(x)) {
			if !yield(Relation[V]{l.to, -l.below, l.above}) {
				return
			}
		}
	}
}

// pack returns the neighbours that take part in the closure: the newest variables.
func pack[V ~int32](row []link[V]) []link[V] { return row[max(0, len(row)-packSize):] }

func sum(a, b int64) int64 {
	if a == None || b == None || a+b > maxBound {
		return None
	}
	return max(a+b, -maxBound)
}

// Add returns z with x - y <= c and what follows from it, leaving out consequences
// that known implies. It reports false if it finds the result empty.
func (z Zone[V]) Add(x, y V, c int64, known Fallback[V]) (Zone[V], bool) {
	if x == y {
		return z, c >= 0
	}
	c = sum(c, 0)
	old := lookup(z.row(x), y)
	if c >= old.above {
		return z, true
	}
	if sum(c, old.below) < 0 {
		return z, false
	}
	xRow, yRow := z.row(x), z.row(y)
	z.open = z.open || len(xRow) > packSize || len(yRow) > packSize
	z = z.put(x, y, c)
	derive := func(from, to V, d int64) {
		if from == to || d == None {
			return
		}
		row := z.row(from)
		i, linked := find(row, to)
		switch {
		case linked && d >= row[i].above || d >= known(from, to):
		case linked || len(row) < packSize && len(z.row(to)) < packSize:
			z = z.put(from, to, d)
		default:
			z.open = true
		}
	}
	for _, after := range pack(yRow) {
		derive(x, after.to, sum(c, after.above))
	}
	for _, before := range pack(xRow) {
		d := sum(before.below, c)
		if d == None || before.to == y || d >= lookup(yRow, before.to).below {
			continue
		}
		derive(before.to, y, d)
		for _, after := range pack(yRow) {
			derive(before.to, after.to, sum(d, after.above))
		}
	}
	return z, true
}

// Define returns z with x = y + c, for an x that z does not mention.
func (z Zone[V]) Define(x, y V, c int64) Zone[V] {
	if c > maxBound || c < -maxBound {
		return z
	}
	others := z.row(y)
	row := make([]link[V], 0, len(pack(others))+1)
	z.open = z.open || len(others) > packSize
	for _, l := range pack(others) {
		if l = (link[V]{l.to, sum(l.above, c), sum(l.below, -c)}); l.above != None || l.below != None {
			row = append(row, l)
			z = z.putHalf(l.to, link[V]{x, l.below, l.above})
		}
	}
	i, _ := find(row, y)
	z.rows = z.rows.Set(x, slices.Insert(row, i, link[V]{y, c, -c}))
	return z.putHalf(y, link[V]{x, -c, c})
}

// put sets the bound on x - y to c, which may be None.
func (z Zone[V]) put(x, y V, c int64) Zone[V] {
	below := lookup(z.row(x), y).below
	return z.putHalf(x, link[V]{y, c, below}).putHalf(y, link[V]{x, below, c})
}

func (z Zone[V]) putHalf(x V, l link[V]) Zone[V] {
	row := z.row(x)
	i, found := find(row, l.to)
	rest := row[i:]
	if found {
		rest = rest[1:]
	}
	next := append(make([]link[V], 0, i+len(rest)+1), row[:i]...)
	if l.above != None || l.below != None {
		next = append(next, l)
	}
	if next = append(next, rest...); len(next) == 0 {
		z.rows = z.rows.Delete(x)
	} else {
		z.rows = z.rows.Set(x, next)
	}
	return z
}

// Forget returns z without any constraint on x.
func (z Zone[V]) Forget(x V) Zone[V] {
	row := z.row(x)
	for _, l := range row {
		z = z.putHalf(l.to, link[V]{x, None, None})
	}
	z.rows = z.rows.Delete(x)
	if z.open {
		z = z.bridge(row)
	}
	return z
}

// Adopt returns z with the constraints that from has on x in place of its own.
func (z Zone[V]) Adopt(x V, from Zone[V]) Zone[V] {
	own, adopted := z.row(x), from.row(x)
	for _, l := range own {
		if _, kept := find(adopted, l.to); !kept {
			z = z.putHalf(l.to, link[V]{x, None, None})
		}
	}
	for _, l := range adopted {
		if lookup(own, l.to) != l {
			z = z.putHalf(l.to, link[V]{x, l.below, l.above})
		}
	}
	if z.rows = z.rows.Delete(x); len(adopted) > 0 {
		z.rows = z.rows.Set(x, adopted)
	}
	return z
}

// bridge keeps the tightest chains through a forgotten variable, which an open zone may not have recorded.
func (z Zone[V]) bridge(row []link[V]) Zone[V] {
	var before, after link[V]
	before.below, after.above = None, None
	for _, l := range row {
		if l.below < before.below {
			before = l
		}
		if l.above < after.above {
			after = l
		}
	}
	connect := func(from, to link[V]) {
		if d := sum(from.below, to.above); d < z.Bound(from.to, to.to) && from.to != to.to {
			z = z.put(from.to, to.to, d)
		}
	}
	for _, l := range pack(row) {
		connect(l, after)
		connect(before, l)
	}
	return z
}

func (z Zone[V]) String() string {
	var parts []string
	for x, row := range z.rows.All() {
		for _, l := range *row {
			if l.above != None {
				parts = append(parts, fmt.Sprintf("v%d-v%d<=%d", x, l.to, l.above))
			}
		}
	}
	return "{" + strings.Join(parts, " ") + "}"
}
