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

func (l *List) text() string {
	l.N = 7
	return "ab"
}

func (l *List) count() int { return l.N }

func CallsOutOfOrder(l *List) byte {
	l.N = 0
	return (l.text() + "c")[l.count()]
}

func (l *List) row() [2]int {
	l.N = 7
	return [2]int{}
}

func (l *List) bit() int { return l.N }

func ArrayCallsOutOfOrder(l *List) int {
	l.N = 0
	return l.row()[l.bit()]
}

func CopyAfterRead(s []int) int {
	s[0] = 1
	n, _ := s[0], copy(s, []int{9})
	return [2]int{}[n]
}

func AppendAfterRead(s []int) int {
	s[0] = 1
	n, _ := s[0], append(s[:0], 9)
	return [2]int{}[n]
}

func InLiteral(l *List) int {
	l.N = 1
	pair := struct{ a, b int }{l.N, l.drop()}
	return [2]int{}[pair.a]
}

func WholeStruct(l *List) int {
	l.N = 1
	c, _ := *l, l.drop()
	return [2]int{}[c.N]
}

type embedding struct{ *List }

func (l List) at(int) int { return [2]int{}[l.N] }

func ImplicitReceiver(l *List) int {
	l.N = 1
	return embedding{l}.at(l.drop())
}

func OperandOfUpdate(l *List, i int) {
	if i >= 0 && i < len(l.Items) {
		l.Items[i] += l.drop()
	}
}

func OperandOfIncrement(l *List) {
	if len(l.Items) > 0 {
		l.Items[l.drop()]++
	}
}

func Conditional(l *List, c bool) int {
	l.N = 1
	n, _ := l.N, c && l.drop() == 0
	return [2]int{}[n]
}

func Declared(l *List) int {
	l.N = 1
	var n, _ = l.N, l.drop()
	return [2]int{}[n]
}

func TupleIntoElement(l *List) {
	two := func() (int, int) { return l.drop(), 0 }
	if len(l.Items) > 0 {
		l.Items[0], _ = two()
	}
}

func RangeIntoElement(l *List) {
	if len(l.Items) > 0 {
		for l.Items[0] = range l.drop() + 1 {
		}
	}
}

func ReceiveIntoElement(l *List) {
	c := make(chan int, 1)
	c <- 1
	channel := func() chan int { l.drop(); return c }
	if len(l.Items) > 0 {
		select {
		case l.Items[0] = <-channel():
		default:
		}
	}
}

func Tag(l *List) int {
	l.N = 1
	switch l.N {
	case l.drop() - 1:
		return 1
	}
	return 0
}

func Pointer(l, other *List) int {
	l.N, other.N = 1, 1
	p := l
	move := func() int { p = other; return 5 }
	p.N = move()
	n, m := l.N, other.N
	return n + m
}

func StoreThenPanic(l *List, i int) (n int) {
	defer func() { recover(); n = l.N }()
	l.N, l.Items[i] = 1, 2
	return 0
}

func LaterTarget(s []int, i int) {
	if i >= 0 && i < len(s) {
		i, s[i] = -1, 2
		s, s[0] = nil, 2
	}
}
