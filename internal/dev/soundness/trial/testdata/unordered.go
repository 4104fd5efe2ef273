// Go does not order the checks of a statement. The compiler makes those inside calls and slice expressions first.
package unordered

import (
	"strings"
)

type Pair struct{ A, B int }

func same(n int) int { return n }

func InLiteral(s []int) Pair { return Pair{A: s[2], B: same(s[1])} }

func InSum(s []int) int { return s[2] + len(s[2:]) }

func InArguments(s []string) string { return strings.ReplaceAll(s[1], strings.ToLower(s[0]), "") }

func Divisor(s []int, d int) int { return 7/d + same(9%d) }

func ShiftCount(n int) int { return 1<<n + same(2<<n) }

func Size(s []int, n int) (int, []int) { return s[n], make([]int, n%9) }

func Conversion(s []int) (int, int) { return s[3], same([2]int(s)[0]) }

func Update(s []int) { s[0] += s[1] }

func InMap(s []int) map[int]int { return map[int]int{s[2]: same(s[1])} }

func BehindAnd(s []int, c bool) (int, bool) { return s[2], c && s[1] > 0 }

func AfterAnd(s []int, c bool) (bool, int) { return c && s[2] > 0, same(s[1]) }

func Unreached(s []int) (int, bool) { return s[2], len(s) < 2 && s[1] > 0 }

func AfterAFailingOne(s []int) int {
	s = s[:0]
	return s[0] + same(s[1])
}

func first(s []int) int { return s[0] }

func InCallee(s []int) int { return s[1] + first(s) }

func Sent(s []int) {
	channels := []chan int{make(chan int, 1)}
	channels[len(s)-2] <- same(s[1])
}

func Targets(s []int, t []Pair) { t[len(s)-2].A, s[0] = same(s[1]), 1 }

type Lexer struct{ Rest string }

func (l *Lexer) drop() int { l.Rest = ""; return 0 }

func (l *Lexer) text() string { return l.Rest }

func StringBeforeItsIndex(l *Lexer) (byte, byte) {
	second := l.Rest[1:][l.drop()]
	return l.Rest[0], second
}

func CallBeforeItsIndex(l *Lexer) (byte, byte) {
	second := l.text()[l.drop()]
	return l.Rest[0], second
}

func RangeTargets() {
	s, t, n := []int{1}, [1]int{}, 0
	next := func() int { n = 9; return 0 }
	for s[n], t[next()] = range []int{1} {
		break
	}
}

func ReceiveTargets() {
	s, t, n := []int{1}, [1]bool{}, 0
	next := func() int { n = 9; return 0 }
	c := make(chan int, 1)
	c <- 1
	select {
	case s[n], t[next()] = <-c:
	default:
	}
}
