package certain

func contradiction(n int) bool {
	if n < 1 && n > 12 { // want `always false: n > 12 is tested only when n < 1`
		return true
	}
	if n >= 10 {
		return true
	} else if n >= 100 { // want `always false`
		return true
	}
	if n > 50 {
		return true
	}
	return false
}
