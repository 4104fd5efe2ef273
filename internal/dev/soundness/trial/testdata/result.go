// A return statement sets the named results, and closures see that.
package result

func Deferred(a, b uint) (left uint) {
	defer func() {
		if left < 0 {
			println("short")
		}
	}()
	return a - b
}

func later(n uint) (left uint, isShort func() bool) {
	return n, func() bool {
		if left < 0 {
			return true
		}
		return false
	}
}

func Escaped(n uint) bool {
	_, isShort := later(n)
	return isShort()
}
