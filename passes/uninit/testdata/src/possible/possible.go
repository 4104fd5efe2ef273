package possible

func somePaths(x int) int {
	var y int
	if x > 0 {
		y = 5
	}
	return y // want `^y can still be 0 here: the assignment at line 6 does not run on every path$`
}

func everyFeasiblePath(x int) int {
	var y int
	if x == 0 {
		y = 5
	}
	if x != 0 {
		y = 2
	}
	return y
}
