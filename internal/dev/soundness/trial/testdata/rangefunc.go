// The body of a range over a function defers on behalf of the function around it.
package rangefunc

func once(yield func() bool) { yield() }

func setsResult() (n int) {
	for range once {
		defer func() { n = 9 }()
	}
	return 0
}

func Result() int { return [2]int{}[setsResult()] }

func nested(early bool) (s []int) {
	for range once {
		for range once {
			defer func() { s = nil }()
			if early {
				return []int{1}
			}
		}
	}
	s = []int{2}
	return
}

func Nested(early bool) int { return nested(early)[0] }

func throughPointer() (n int) {
	set := func(p *int) { *p = 9 }
	for range once {
		defer set(&n)
	}
	n = 1
	return n
}

func Pointer() int { return [2]int{}[throughPointer()] }

func recovered() (n int) {
	defer func() {
		for range once {
			defer recover()
		}
	}()
	n = 9
	panic("stop")
}

func Recovered() int { return [2]int{}[recovered()] }

func recoveredInBody(s []int) (n int) {
	for range once {
		defer func() { recover() }()
	}
	n = 9
	_ = s[0]
	return 0
}

func RecoveredInBody() int { return [2]int{}[recoveredInBody(nil)] }
