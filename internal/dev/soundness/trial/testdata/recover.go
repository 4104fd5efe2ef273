// A function that recovers returns even though its checks fail.
package recovering

func nested(s []int, i int) (n int) {
	defer func() { defer recover() }()
	n = 7
	return s[i] & 1
}

func DeferredRecover(s []int, i int) int {
	n := nested(s, i)
	return s[i] + n
}

func once(yield func() bool) { yield() }

func inLoopBody(s []int, i int) (n int) {
	for range once {
		defer func() { recover(); n = 9 }()
	}
	return s[i] & 1
}

func DeferInLoopBody(s []int, i int) int {
	n := inLoopBody(s, i)
	return s[i] + n
}

func unnamed(s []int, i int) int {
	for range once {
		for range once {
			defer func() { recover() }()
		}
	}
	return s[i]&1 + 1
}

func DeferInNestedLoopBody(s []int, i int) int {
	n := unnamed(s, i)
	return s[i] + n
}

type guard struct{}

func (guard) stop() { recover() }

type wrapped struct{ guard }

func viaWrapper(s []int, i int) {
	var w interface{ stop() } = &wrapped{}
	defer w.stop()
	_ = s[i]
}

func RecoverInWrapper(s []int, i int) int {
	viaWrapper(s, i)
	return s[i]
}

func recoversInLoopBody(s []int, i int) {
	defer func() {
		for range once {
			recover()
		}
	}()
	_ = s[i]
}

func RecoverInLoopBody(s []int, i int) int {
	recoversInLoopBody(s, i)
	return s[i]
}

func halfSet(s []int, i int) (a, b int) {
	defer func() { recover() }()
	a = 1
	b = s[i]&0 + 1
	return
}

func PartialResults(s []int, i int) int {
	a, b := halfSet(s, i)
	return a / b
}
