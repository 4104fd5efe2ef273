// Go skips an operand whose length or size is all that matters, and with it the operand's checks.
package unevaluated

import "unsafe"

func RangeOverArray(rows [][2]int, i int) (n int) {
	for range rows[i] {
		n++
	}
	return n + rows[i][0]
}

func RangeOverPointer(rows []*[2]int, i int) (n int) {
	for j := range rows[i] {
		n += j
	}
	_ = rows[i]
	return n
}

func size[T any](s []T, i int) uintptr {
	n := unsafe.Sizeof(s[i])
	_ = s[i]
	return n
}

func GenericSize(s []int, i int) uintptr { return size(s, i) }

func length[T any](s [][2]T, i int) int {
	n := len(s[i])
	_ = s[i]
	return n
}

func GenericLength(s [][2]int, i int) int { return length(s, i) }

func RangeWithBlank(rows [][2]int, i int) (n int) {
	for j, _ := range rows[i] {
		n += j
	}
	_ = rows[i]
	return n
}

func RangeOverConversion(s []int) (n int) {
	for range [2]int(s) {
		n++
	}
	return s[1]
}

func RangeWithDivision(rows *[2][2]int, i int) (n int) {
	for range rows[1/i] {
		n++
	}
	return n / i
}

func RangeOverPart(s [][2]int, i int) (n int) {
	for range s[i:][0] {
		n++
	}
	return len(s[i:])
}

func rangeGeneric[T ~[2]int](rows []T, i int) {
	for range rows[i] {
	}
	_ = rows[i]
}

func RangeGeneric(rows [][2]int, i int) { rangeGeneric(rows, i) }

func rangeSlices[T ~[2]int](rows []T, i int) int {
	n := len(rows[i])
	_ = rows[i]
	return n
}

func LengthGeneric(rows [][2]int, i int) int { return rangeSlices(rows, i) }

func BlankField(s []int, i int) {
	_ = struct{ _ int }{s[i]}
	_ = s[i]
}

func EmptyElements(s []struct{}, t [][0]int, i int) bool {
	same := t[i] == [0]int{}
	_ = t[i]
	x := s[i]
	_ = s[i]
	return same && x == struct{}{}
}

func CompareEarly(s []int, i int, a [2]int) bool {
	same := a == [2]int{1, s[i]}
	_ = s[i]
	return same
}

func LengthOfMake(n int8) int {
	k := len(make([]int, n))
	for range make([]int, n) {
	}
	return k << n
}

func TimesZero(s []int, i, k int) int {
	n := 0*s[i] + 0/k + 0<<k
	return n + s[i] + 1/k
}
