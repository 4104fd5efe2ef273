package zone

import "github.com/rangevet/rangevet/internal/pmap"

// differences visits each ordered pair that a and b bound differently, until visit returns false.
func differences[V ~int32](a, b Zone[V], visit func(x, y V, inA, inB int64) bool) bool {
	return pmap.Diff(a.rows, b.rows, func(x V, rowA, rowB *[]link[V]) bool {
		for left, right := deref(rowA), deref(rowB); len(left)+len(right) > 0; {
			var y V
			inA, inB := int64(None), int64(None)
			switch {
			case len(right) == 0 || len(left) > 0 && left[0].to < right[0].to:
				y, inA, left = left[0].to, left[0].above, left[1:]
			case len(left) == 0 || right[0].to < left[0].to:
				y, inB, right = right[0].to, right[0].above, right[1:]
			default:
				y, inA, inB, left, right = left[0].to, left[0].above, right[0].above, left[1:], right[1:]
			}
			if inA != inB && !visit(x, y, inA, inB) {
				return false
			}
		}
		return true
	})
}

// Leq reports whether a, with what inA adds to it, implies every bound of b.
func (a Zone[V]) Leq(b Zone[V], inA Fallback[V]) bool {
	return differences(a, b, func(x, y V, left, right int64) bool { return left <= right || inA(x, y) <= right })
}

// Join returns bounds that hold in both a and b, each read together with its fallback.
// It leaves out those that the fallback of the result implies.
func (a Zone[V]) Join(b Zone[V], inA, inB, inResult Fallback[V]) Zone[V] {
	joined := a
	joined.open = a.open || b.open
	differences(a, b, func(x, y V, left, right int64) bool {
		c := sum(max(min(left, inA(x, y)), min(right, inB(x, y))), 0)
		if c != None && c >= inResult(x, y) {
			c = None
		}
		if c != left {
			joined = joined.put(x, y, c)
		}
		return true
	})
	return joined
}

// Widen returns the bounds of a that b, with its fallback, still implies. Where only
// b records a bound and inA has one for a, the looser of the two is kept.
//
// A sequence of widenings ends provided that inA at last answers None, and that
// no result is closed before it is widened again.
func (a Zone[V]) Widen(b Zone[V], inA, inB Fallback[V]) Zone[V] {
	widened := a
	widened.open = a.open || b.open
	differences(a, b, func(x, y V, left, right int64) bool {
		if left == None {
			if c := sum(max(inA(x, y), right), 0); c != None {
				widened = widened.put(x, y, c)
			}
		} else if left < right && left < inB(x, y) {
			widened = widened.put(x, y, None)
		}
		return true
	})
	return widened
}

// Narrow returns a with the bounds of b on the differences that a leaves unbounded.
func (a Zone[V]) Narrow(b Zone[V]) Zone[V] {
	narrowed := a
	differences(a, b, func(x, y V, left, right int64) bool {
		if left == None {
			narrowed = narrowed.put(x, y, right)
		}
		return true
	})
	return narrowed
}

// A Difference is the constraint X - Y <= Bound.
type Difference[V ~int32] struct {
	X, Y  V
	Bound int64
}

// Tighter returns at most limit of the bounds of a that b lacks or has looser.
func (a Zone[V]) Tighter(b Zone[V], limit int) []Difference[V] {
	var found []Difference[V]
	differences(a, b, func(x, y V, left, right int64) bool {
		if left < right && len(found) < limit {
			found = append(found, Difference[V]{x, y, left})
		}
		return len(found) < limit
	})
	return found
}
