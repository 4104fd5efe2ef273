package p

import (
	"math/rand"
	"sort"
)

func Filled(rows, columns uint8) {
	grid := make([][]int, int(rows)+1)
	for i := range grid {
		grid[i] = make([]int, int(columns)+1)
	}
	for i := 1; i <= int(rows); i++ {
		for j := 1; j <= int(columns); j++ {
			grid[i][j] = grid[i-1][j-1] + 1 // safe
		}
	}
}

func HalfFilled(rows, columns uint8) {
	grid := make([][]int, rows)
	for i := 0; i < len(grid); i += 2 {
		grid[i] = make([]int, int(columns)+1)
	}
	for _, row := range grid {
		_ = row[columns] // unknown
	}
}

func Literal(c uint8) {
	_ = [][]int{{1, 2}, {3, 4, 5}}[c&1][1]    // safe
	_ = [][]int{0: {1, 2}, 2: {3, 4}}[c&1][1] // unknown
}

func Positions(s []int) {
	var found []int
	for i, x := range s {
		if x > 0 {
			found = append(found, i)
		}
	}
	for _, i := range found {
		_ = s[i] // safe
	}
	sort.Ints(found)
	for _, i := range found {
		_ = s[i] // missed
	}
}

func Reopened(s []int) {
	found := make([]int, 0, 4)
	for i := range s {
		found = append(found, i)
	}
	for _, i := range found[:cap(found)] {
		_ = s[i] // unknown
	}
}

func Permuted(s []int) {
	for _, i := range rand.Perm(len(s)) {
		_ = s[i] // safe
	}
}

type class struct {
	name  string
	width uint8
}

var (
	classes = [...]class{{"one", 1}, {name: "three", width: 3}}
	holes   = [3]class{{"one", 1}}
	starts  = [...]uint8{0, 3, 5, 9}
	zigzag  = [...]uint8{0, 5, 3, 9}
)

const names = "redonblue"

func Tables(c uint8) {
	_ = classes[c&1].name[2]         // safe
	_ = [4]int{}[classes[c&1].width] // safe
	for _, each := range classes {
		_ = each.name[2] // safe
	}
	_ = holes[c&1].name[0] // unknown
	if c < 3 {
		_ = names[starts[c]:starts[c+1]] // safe
		_ = names[zigzag[c]:zigzag[c+1]] // unknown
	}
}

func Neighbour(rows [][]int, i int) {
	if i > 0 && i < len(rows) && len(rows[i-1]) > 0 && len(rows[len(rows)-1]) > 1 {
		_ = rows[i-1][0]         // safe
		_ = rows[len(rows)-1][1] // safe
		_ = rows[i][0]           // unknown
	}
}

func Maps(m, other map[string][]int, key string) {
	seen, n := make([]bool, len(m)), 0
	for range m {
		seen[n] = true // safe
		n++
	}
	if len(m[key]) > 1 {
		_ = m[key][0] // safe
		delete(other, key)
		_ = m[key][1] // unknown
	}
	m[key] = append(m[key], 1)
	_ = m[key][0] // safe
}

func NotANumber(m map[float64][]int, key float64) {
	m[key] = []int{1}
	_ = m[key][0] // unknown
}

func Laps(more func() bool) {
	laps := 0
	for more() {
		laps++
	}
	_ = [3]int{}[laps%3] // safe/unknown
}
