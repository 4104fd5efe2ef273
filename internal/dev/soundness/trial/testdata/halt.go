// A run that does not return need not fail a check.
package halt

import "runtime"

func quitIf(c bool) {
	if c {
		runtime.Goexit()
	}
}

func direct(s []int, c bool) int {
	if c {
		runtime.Goexit()
	}
	return s[0]
}

func Direct() int { return direct(nil, true) }

func indirect(s []int, c bool) int {
	quitIf(c)
	return s[0]
}

func Indirect() int { return indirect(nil, true) }

func panicking(s []int, c bool) int {
	if c {
		panic("stop")
	}
	return s[0]
}

func Panicking() int { return panicking(nil, true) }

func dynamic(s []int, f func()) int {
	f()
	return s[0]
}

func Dynamic() int { return dynamic(nil, runtime.Goexit) }

func deferring() { defer runtime.Goexit() }

func afterDeferred(s []int) int {
	deferring()
	return s[0]
}

func Deferred() int { return afterDeferred(nil) }

func LoopExits(s []int) {
	for i := 0; i <= len(s); i++ {
		if s[i] == 0 {
			runtime.Goexit()
		}
	}
}

func LoopMayExit(s []int) {
	for i := 0; i <= len(s); i++ {
		quitIf(s[i] == 0)
	}
}
