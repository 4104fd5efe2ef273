package possible

func redundantPart(x int) int {
	if x < 100 {
		return 0
	}
	x /= 1
	if x >= 100 && x < 200 { // want `^x >= 100 is always true`
		return 1
	}
	return 2
}
