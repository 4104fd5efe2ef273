package certain

func inverted(total, n int) int {
	if n == 0 {
		return total / n // want `every time`
	}
	if n >= -1 {
		return total / (n + 1)
	}
	return 0
}
