package certain

func lastIteration(s []int) {
	for i := 0; i <= len(s); i++ {
		s[i]++ // want `out of range`
	}
}

func firstIteration(s []int) {
	for i := 0; i < len(s); i++ {
		s[i-1]++ // want `out of range`
	}
}

func mayLeaveEarly(s []int) {
	for i := 0; i <= len(s); i++ {
		if s[i] == 0 {
			break
		}
	}
}

func mayStepOver(s []int) {
	for i := 0; i <= len(s); i += 2 {
		s[i]++
	}
}

func mayNotComeBack(s []int, visit func(int)) {
	for i := 0; i <= len(s); i++ {
		visit(s[i])
	}
}

func mayBlock(s []int, out chan int) {
	for i := 0; i <= len(s); i++ {
		out <- s[i]
	}
}
