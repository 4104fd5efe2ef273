package possible

func unguarded(total, n int) int { return total / n } // want `when n == 0$`

func guarded(total, n int) int {
	if n != 0 {
		return total / n
	}
	return 0
}
