package certain

func contradiction(n int) bool {
	if n < 1 && n > 12 { // want `always false: n > 12 is tested only when n < 1`
		return true
	}
	if n >= 10 {
		return true
	} else if n >= 100 { // want `always false`
		return false
	}
	if n > 50 {
		return true
	}
	return false
}

func swallowedToNoEffect(n int) string {
	switch {
	case n < 10:
		return "few"
	case n < 5:
		return "few"
	case n < 2: // want `always false`
		return "one"
	case n > 99:
		return "many"
	}
	return "some"
}
