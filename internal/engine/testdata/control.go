package p

import "iter"

func Lengths(s []int, t string) {
	_ = append(s, 1)[len(s)]              // safe
	_ = (t + "x")[len(t)]                 // safe
	_ = []byte(t)[:len(t)]                // safe
	_ = s[copy(s, []int{1, 2}):]          // safe
	_ = make([]int, len(s), cap(s))[:0:0] // safe
	_ = s[:cap(s)]                        // safe
	_ = []rune(t)[len(t):]                // unknown
	_ = [2]int([]int{1, 2, 3}[len(t)&1:]) // safe
	_ = s[len(s)]                         // fails
}

func Ranges(s []int, t string, n int) {
	for i := range len(s) {
		_ = s[i] // safe
	}
	for i := range t {
		_ = t[i] // safe
	}
	for i := range n {
		_ = s[i] // unknown
	}
}

func Flags(s []int, i int, first bool) {
	ok := i >= 0 && i < len(s)
	n := 0
	if first {
		n = 2
	}
	if ok && first {
		_ = s[i] / n // safe
	}
	_ = 1 / n // unknown
}

func Irreducible(s []int, i uint8, skip bool) {
	k := int(i)
	if skip {
		goto test
	}
step:
	k++
test:
	if k < len(s) {
		_ = s[k] // safe
		goto step
	}
}

func Select(s []int, c chan int) {
	i := 0
	select {
	case i = <-c:
	default:
	}
	_ = [1]int{}[i] // unknown
}

func Yields(seq iter.Seq[int], s []int) {
	i := 0
	for x := range seq {
		if i = x; x >= 0 && x < len(s) {
			_ = s[x] // safe
		}
	}
	_ = [1]int{}[i] // unknown
}

func recovered() (n int) {
	defer func() { recover() }()
	n = 5
	panic("stop")
}

func Recovers() {
	_ = [1]int{}[recovered()] // unknown
}

func Generic[S ~[]E, E any, N ~int8 | ~uint64](s S, n N) {
	for i := range s {
		_ = s[i] // safe
	}
	_ = [256]int{}[n] // unknown
}

var initial = func(s []int) int {
	return s[0] // unknown
}

var first = []int{1}[len(name)] // unknown

var name = "x"

func DeepLoops(a, b, c, d []int) {
	for i := range a {
		for j := 0; j < len(b); j++ {
			for k := len(c) - 1; k >= 0; k-- {
				for m := range d {
					_ = a[i] + b[j] + c[k] + d[m] // safe
					_ = a[j]                      // unknown
				}
			}
		}
	}
}
