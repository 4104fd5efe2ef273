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
