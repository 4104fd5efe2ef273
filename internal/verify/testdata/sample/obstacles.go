package sample

import (
	"os"
	"strings"
)

type link struct {
	value int
	next  *link
	seen  map[int]bool
}

func ResultMayBeNil(get func() *link, s []int) int {
	v := get().value
	return v + s[0] // want unknown get
}

func FieldsAreFilled(l *link, s []int) int {
	l.next.seen[1] = true
	return s[0] // want fails
}

func NilPanicsFirst(l *link, s []int) int {
	if l != nil || len(s) > 0 {
		return 0
	}
	l.value++
	return s[0] // want unknown panics for another reason
}

func Asserted(x any, s []int) int {
	n := x.(int)
	return n + s[0] // want unknown
}

func Blocks(c chan int, s []int) int {
	<-c
	return s[0] // want unknown
}

type cycle *cycle

func Cyclic(_ cycle, s []int) int {
	return s[0] // want fails
}

func Unsigned[T ~uint8 | ~uint](x T) int {
	if x > 3 {
		return 0
	}
	return [4]int{}[x]
}

func NeedsTheWiderType[T ~int8 | ~int16](x T) int {
	if x < 0 {
		return 0
	}
	return [200]int{}[x] // want fails int16
}

func scrub(b []byte) int {
	b[0] = 200
	return 0
}

func ConvertedLate(b []byte) int {
	if len(b) < 1 || b[0] > 3 {
		return 0
	}
	s, n := string(b), scrub(b)
	c := s[0]
	return [4]int{}[c] + n // want unknown
}

func RunsOutOfMemory(n int, s []int) int {
	if n < 1<<30 {
		return 0
	}
	_ = strings.Repeat("abcd", n)
	return s[0] // want unknown panics for another reason
}

func exitIf(c bool) {
	if c {
		os.Exit(3)
	}
}

func apply[T bool | int](f func(T), x T) { f(x) }

func HandsOnAnExit(s []int) int {
	apply(exitIf, len(s) == 0)
	return s[0] // want unknown
}

func HandsOnAnImportedExit(s []int) int {
	apply(os.Exit, 3)
	return s[0] // want unknown
}

func ChoosesAnExit(s []int) int {
	finish := func(int) {}
	if len(s) == 0 {
		finish = os.Exit
	}
	finish(3)
	return s[0] // want unknown
}

func HandsOnAHarmlessFunction(s []int) int {
	apply(func(int) {}, 3)
	return s[0] // want fails
}
