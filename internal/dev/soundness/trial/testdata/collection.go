// Maps and elements change through names other than their own.
package collection

import (
	"maps"
	"math"
	"slices"
)

func BoxedNaN() int {
	m, key := map[any][]int{}, any([1]float32{float32(math.NaN())})
	m[key] = []int{1}
	return m[key][0] // panics
}

func stored[K comparable](key K) int {
	m := map[K][]int{}
	m[key] = []int{1}
	return m[key][0] // panics
}

func GenericNaN() int { return stored(1) + stored(complex(math.NaN(), 0)) }

// The numbers differ, but name the same entry.
func NarrowKeys(n int) int {
	m := map[uint8][]int{}
	m[uint8(n)] = []int{1}
	m[uint8(n+256)] = nil
	return m[uint8(n)][0] // panics
}

func Zeros() int {
	m := map[float64][]int{}
	m[0] = []int{1}
	m[math.Copysign(0, -1)] = nil
	return m[0][0] // panics
}

func RepeatedLiteralKey(a, b int) int {
	m := map[int]bool{a & 1: true, b & 1: true}
	return make([]int, len(m))[1] // panics
}

// The size is the same at the head of each iteration, and there are more iterations than entries.
func Churn() {
	m := map[int]bool{0: true, 1: true}
	keys, i := make([]int, len(m)), 0
	for key := range m {
		keys[i] = key // panics
		i++
		m[key+2] = true
		delete(m, key)
	}
}

// Adding to a missing entry inserts it.
func Increment(n int) {
	m := map[int]int{0: 1}
	keys, i := make([]int, len(m)), 0
	m[n]++
	for key := range m {
		keys[i] = key // panics
		i++
	}
}

// The range keeps the map that it began with.
func Reassigned() {
	m, i := map[int]bool{0: true, 1: true}, 0
	for range m {
		m = map[int]bool{0: true}
		_ = make([]int, len(m))[i] // panics
		i++
	}
}

// The iterator reads the map when it runs, not when it is made.
func LazyKeys() int {
	m := map[int]bool{0: true}
	keys, n := maps.Keys(m), len(m)
	clear(m)
	return slices.Collect(keys)[n-1] // panics
}

func Nested(n int) int {
	inner := map[int][]int{n: {1}}
	outer := map[int]map[int][]int{0: inner}
	if len(outer[0][n]) > 0 {
		delete(inner, n)
		return outer[0][n][0] // panics
	}
	return 0
}

// Every row that is stored has the width, but one is read before it is stored.
func ReadAhead(n uint8) {
	rows := make([][]int, n&3+2)
	for i := range rows {
		rows[i] = make([]int, 2)
		_ = rows[len(rows)-1][1] // panics
	}
}

// One make gives rows of different widths, since it runs again.
func Triangle() int {
	var rows [][]int
	w := 0
	for range 3 {
		w++
		rows = append(rows, make([]int, w))
	}
	return rows[0][w-1] // panics
}

func GrownByAppend() int {
	var rows [][]int
	for range 3 {
		rows = append(rows, make([]int, 2))
	}
	return rows[:4][3][0] // panics
}

func SharedTail() int {
	base := make([]int, 1, 2)
	small := append(base, 1)
	_ = append(base, 4)
	return [4]int{}[small[1]] // panics
}

// Compact only moves elements, but then zeroes those that it dropped.
func Compacted() int {
	divisors := []int{1, 1, 2}
	_ = slices.Compact(divisors)
	return 8 / divisors[2] // panics
}

// Each write keeps the elements below the length that the data had then.
func Shrinking(data []int) (sum int) {
	var picks []int
	for i := range data {
		picks = append(picks, i)
	}
	data = data[:len(data)/2]
	for _, i := range picks {
		sum += data[i] // panics
	}
	return sum
}

// The zeros of make are indices too.
func EmptyData(data []int) int {
	picks := make([]int, 2)
	for i := range data {
		picks[i&1] = i
	}
	return data[picks[0]] // panics
}

var order = []int{0, 1, 2}

func Order() []int { return order[:2:2] }

func Lent() int {
	Order()[0] = 3
	return [3]int{}[order[0]] // panics
}

type board struct{ rows [][]int }

// A copy of the struct shares its rows.
func (b board) drop() { b.rows[0] = nil }

func CopiedHolder() int {
	b := board{[][]int{{1}}}
	b.drop()
	return b.rows[0][0] // panics
}
