// One body stands for every type argument.
package generic

func fromRune[T ~string]() int {
	s := T(rune(0x1F600))
	n := len(s)
	return n
}

func fromText[T ~[]rune | ~[]byte | ~string]() int {
	s := T("é")
	n := len(s)
	return n
}

func toRunes[T ~[]rune]() int {
	s := T("é")
	n := len(s)
	return n
}

func Conversions() int {
	return fromRune[string]() + fromText[[]rune]() + fromText[string]() + toRunes[[]rune]()
}

func half[T ~int | ~float64]() int {
	x := T(1)
	n := int(x / 2 * 2)
	return n
}

func Halves() int { return half[int]() + half[float64]() }

func isNil[T any]() bool {
	var zero T
	if any(zero) == nil {
		return true
	}
	return false
}

func Zeros() bool { return isNil[error]() != isNil[*int]() }

func boxed[T ~*int]() bool {
	var zero T
	var x any = zero
	if x == nil {
		return true
	}
	return false
}

func BoxedNil() bool { return boxed[*int]() }

func zeroLength[T [3]int | []int | *[2]int]() int {
	var zero T
	n := len(zero)
	return n
}

func ZeroLengths() int { return zeroLength[[3]int]() + zeroLength[[]int]() + zeroLength[*[2]int]() }

func set[T [2]int | []int | *[2]int](x T) { x[0] = 9 }

func StoreThroughAny(s []int) int {
	a := [2]int{}
	s[0] = 1
	set(s)
	set(&a)
	n, m := s[0], a[0]
	return n + m
}

func local[T [2]int | []int](x T, y []int) int {
	y[0] = 1
	x[0] = 9
	n := y[0]
	return n
}

func StoreThroughLocal(s []int) int { return local(s, s) }

func copied[T [2]int | []int](x T, y []int) int {
	x[0] = 1
	y[0] = 9
	n := x[0]
	return n
}

func LoadThroughLocal(s []int) int { return copied(s, s) }

func own[T [2]int | []int](x T) int {
	x[0] = 1
	y := x
	y[0] = 9
	n := x[0]
	return n
}

func CopyOrAlias(s []int) int { return own(s) + own([2]int{}) }

func same[T comparable](a T) bool {
	var zero T
	if a == zero {
		return true
	}
	return false
}

func Comparable(n int) bool { return same(n) && same[any](n) }

func widen[T int8 | uint64](x T) int64 {
	if x < 0 || x > 100 {
		n := int64(x)
		return n
	}
	y := x + 100
	return int64(y)
}

func Widths(a int8, b uint64) int64 { return widen(a) + widen(b) }

func capacity[T ~string | ~[]byte](s T, n int) T {
	if n < 0 || n > 3 {
		return s
	}
	t := s[:n]
	return t[:n+1]
}

func Capacities(s string, b []byte, n int) {
	capacity(b, n)
	capacity(s, n)
}

func toArray[T [1]int | [3]int](s []int) int {
	a := T(s)
	n := len(s)
	return n + len(a)
}

func ToArrays(s []int) int { return toArray[[1]int](s) + toArray[[3]int](s) }

func toEither[T []int | *[3]int](s []int) int {
	_ = T(s)
	n := len(s)
	return n
}

func ToEither(s []int) int { return toEither[[]int](s) + toEither[*[3]int](s) }

type cell[T any] struct{ V T }

func (c *cell[T]) put(v T) { c.V = v }

func Fields(n int) int {
	c := &cell[int]{1}
	p := &c.V
	c.put(n)
	m := *p
	return m
}

func count[T ~int8](n T) (last T) {
	for i := range n {
		last = i
	}
	return last
}

func Counts(n int8) int8 { return count(n) }

type ordered interface {
	~int | ~int8 | ~string | ~float64
}

func shiftBy[T interface {
	ordered
	~int | ~int8
}](n T) int {
	return 1 << n
}

func Intersection(n int8) int { return shiftBy(n) }

func indexBy[T interface {
	comparable
	~uint8 | ~[]int
}](s []int, i T) int {
	return s[i]
}

func OnlyComparable(s []int, i uint8) int { return indexBy(s, i) }
