// A witness must be a run that the compiled program can make.
package witness

func NilWithElements(s []int) {
	for {
		if s = s[1:]; s != nil {
			return
		}
	}
}

func IndexOfNilPart(s []int) int {
	if s = s[1:]; s == nil {
		return s[0]
	}
	return 0
}

func NilWithCapacity(s []int) int {
	if t := s[:2][:0]; t == nil {
		return t[0]
	}
	return 0
}

// The first iteration fails only if the loop is entered at its head.
func SecondEntry(s []int, n int) {
	if long := len(s) > 1; !long {
		goto check
	}
again:
	n--
check:
	if s[1] > n {
		goto again
	}
}
