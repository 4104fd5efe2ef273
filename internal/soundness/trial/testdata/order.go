// The language orders calls, but not the reads of variables around them. The compiler reads late.
package order

type List struct {
	N     int
	Items []int
}

func (l *List) drop() int {
	l.Items, l.N = nil, -1
	return 0
}

func ReadBeforeCall(l *List, i int) int {
	if i < 0 || i >= len(l.Items) {
		return 0
	}
	return l.Items[i] + l.drop()
}

func StoreAfterCall(l *List, i int) {
	if i >= 0 && i < len(l.Items) {
		l.Items[i] = l.drop()
	}
}

func CopyBeforeCall(l *List) int {
	l.N = 1
	n, _ := l.N, l.drop()
	return [2]int{}[n]
}

func CapturedBeforeCall() int {
	i := 0
	next := func() int { i += 5; return 0 }
	var a [2]int
	return a[i] + next()
}

func nonNegative(i int) int { return 1 << i }

func CheckBeforeCall(s []int, i int) int { return s[i] + nonNegative(i) }

func StringBeforeIndex() byte {
	n := 0
	text := func() string { n = 9; return "ab" }
	return (text() + "c")[n]
}
