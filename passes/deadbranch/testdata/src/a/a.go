package a

import "unsafe"

func unsigned(free, party uint32) bool {
	left := free - party
	if left < 0 { // want `^left < 0 is always false: left has type uint32, so free - party wraps around instead$`
		return false
	}
	return true
}

func afterAppend(queue []int) bool {
	queue = append(queue, 1)
	if len(queue) == 0 { // want `len\(queue\) is at least 1 here`
		return true
	}
	return false
}

const limit, other = 3, 3

func symbols(n int) int {
	for try := 0; try < limit; try++ {
		if try == limit { // want `try < limit since the test at line 24`
			return 1
		}
	}
	return 0
}

func equalToday(n int) int {
	if n == limit {
		return 1
	} else if n == other {
		return 2
	}
	return 0
}

func namedBound(b uint8) int {
	const most = 300
	if int(b) > most {
		return 1
	}
	return 0
}

func arrayLength(i uint8, table *[256]int) int {
	if int(i) >= len(table) {
		return 0
	}
	return table[i]
}

func wordSize(n int, p uintptr) int {
	if int64(n) > 1<<40 || uint64(p)>>32 > 0 && unsafe.Sizeof(p) == 4 {
		return 1
	}
	if uint64(uint32(n)) != uint64(uint(n)) {
		return 2
	}
	return 0
}

func passedCheck(s []int, i int) int {
	x := s[i]
	if i >= len(s) {
		return 0
	}
	return x
}

func onlyFromCaller(n int) int {
	if n > 5 {
		return 1
	}
	return [9]int{}[n]
}

func caller() int { return onlyFromCaller(2) }

func assertion(b uint8) {
	if int(b) > 255 {
		panic("impossible")
	}
}

func chainOfReturns(a, b int) int {
	if a < b {
		return -1
	}
	if a >= b {
		return 1
	}
	return 0
}

func precaution(s []int) int {
	if len(s) == 0 {
		return 0
	}
	total := 1
	if len(s) > 0 {
		total += s[0]
	}
	return total
}

func platformType(h handle) bool {
	if h < 0 {
		return false
	}
	return true
}

func counterLimit(more func() bool) bool {
	for count := 0; more(); {
		if count >= 9 {
			return false
		}
		if count++; count >= 9 {
			break
		}
	}
	return true
}

func everyLength(s []int) int {
	if len(s) < 1 {
		return 2
	}
	switch len(s) {
	case 0:
		return 0
	case 1:
		return 1
	}
	return 2
}

func swallowedByAnEarlierCase(s string, i int) int {
	if i < 0 || i > len(s)-2 {
		return 0
	}
	j, blanks := i+2, 0
	for j < len(s) && s[j] == ' ' && blanks < 2 {
		j, blanks = j+1, blanks+1
	}
	switch {
	case j == len(s) && blanks <= 2:
		return 1
	case blanks == 0 && j == len(s): // want `is always false: line \d+ has tested j == len\(s\) already$`
		return 2
	}
	return 0
}
