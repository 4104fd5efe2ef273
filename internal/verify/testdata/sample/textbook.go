// Package sample marks with "want" what verify must say of a line. Every other check must be safe.
package sample

func Doubling(y int) {
	if y > 1000 {
		return
	}
	x := 1
	if y <= 10 {
		y = 10
	} else {
		for x < y {
			x = 2 * x
			y = y - 1
		}
	}
	x = y + 1
	if !(x > 0) {
		panic("x is not positive") // want safe
	}
}

func DoublingThatWraps(y int) {
	if y > 10 && y+1 <= 0 {
		panic("y+1 wraps") // want fails DoublingThatWraps(9223372036854775807)
	}
}

func UpAndDown(x int) {
	if x > 0 {
		x = x + 2
		x = x - 2
		if x < 0 {
			panic("x is negative") // want safe
		}
	}
}

func Sum(unknown func() bool) {
	var x, y int
	if unknown() {
		x, y = 1, 2
	} else {
		x, y = 2, 1
	}
	if x+y != 3 {
		panic("the sum is not 3") // want safe
	}
}
