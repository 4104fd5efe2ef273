package p

// An assertion is an index into a table: it is safe exactly when the asserted range holds.
var below [2002]int

func Doubling(y int) int {
	if y > 1000 {
		return 0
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
	return below[x-2] // safe
}

func Counting() int {
	x := 0
	for x < 1000 {
		x = x + 1
	}
	return [1]int{}[x-1000] // safe
}

func Derived() int {
	x, y := 0, 3
	for x < 1000 {
		x = x + 1
		y = 2 * x
		y = y + 1
	}
	return below[y] + below[y-3] // safe
}

func Overshoot(unknown func() bool) int {
	x := 1
	for unknown() {
		x = 3
	}
	return [3]int{}[x-1] // safe
}

func NeedlessGuard() (a [100]int) {
	for i := 0; i <= 42; i++ {
		if i >= 0 && i < 100 {
			a[i] = i // safe
		} else {
			a[i] = 0 // unreachable
		}
	}
	return a
}

func SetOnEveryPath(x int) int {
	var y int
	if x == 0 {
		y = 5
	}
	if x != 0 {
		y = 2
	}
	return 10 / y // safe
}
