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

type Unfinished struct{ run func() }

func (u *Unfinished) Run() { u.run() } // want `nothing in the package sets it`

func searched(all []*int, ready func() bool) int {
	var last *int
	if ready() {
		last = all[0]
	}
	return *last // want `^last can still be nil here`
}
