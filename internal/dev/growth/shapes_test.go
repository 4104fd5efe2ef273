package growth

import (
	"fmt"
	"strings"
)

// A shape generates programs of one kind. In each, the line marked "safe" has
// checks that must be proved, and the line marked "bug" one that must be found.
type shape struct {
	name  string
	small int // the large size is ten times this
	write func(w *writer, n int)
}

type writer struct{ strings.Builder }

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (s shape) source(n int) string {
	var w writer
	w.line("package p")
	s.write(&w, n)
	return w.String()
}

var shapes = []shape{
	{"findings", 40, func(w *writer, n int) {
		w.line("func F(s []int, n int) (t int) {")
		w.line("if len(s) > 0 { t = s[0] } // safe")
		w.line("if n > 2 && len(s) >= 2 { t += s[2] } // bug")
		for k := 3; k <= n+1; k++ {
			w.line("if n > %d && len(s) >= %[1]d { t += s[%[1]d] }", k)
		}
		w.line("return\n}")
	}},
	{"statements", 2_000, func(w *writer, n int) {
		w.line("type T struct { Pos int; Buf []int }")
		w.line("func F(t *T, s []int, i int, log func(int)) (sum int) {")
		w.line("if i < 0 || i >= len(s) { return }")
		w.line("last := 0")
		for k := range n / 5 {
			w.line("sum += s[i] * %d", k)
			w.line("if sum > %d { last = i }", k)
			w.line("if t.Pos >= 0 && t.Pos < len(t.Buf) { t.Buf[t.Pos] = sum }")
			w.line("t.Pos++")
			w.line("log(last)")
		}
		w.line("sum += s[last] // safe")
		w.line("return s[len(s)] // bug")
		w.line("}")
	}},
	{"unguarded", 2_000, func(w *writer, n int) {
		w.line("func F(s, t []int, i, sum int) (_ int) {")
		w.line("if i < 0 || i > len(t) { return }")
		for k := range n / 2 {
			w.line("var v%d int", k)
			w.line("if sum > %d { v%d = s[sum] }; sum += v%d", k, k, k)
		}
		w.line("sum += len(t[i:]) // safe")
		w.line("if sum <= len(t) && sum >= 0 {")
		w.line("return t[sum] // bug")
		w.line("}; return }")
	}},
	{"switch", 500, func(w *writer, n int) {
		w.line("func F(op int) int {")
		w.line("var table [%d]int", n+1)
		w.line("i := 0")
		w.line("switch op {")
		for k := range n {
			w.line("case %d: i = %d", 3*k, k+1)
		}
		w.line("}")
		w.line("x := table[i] // safe")
		w.line("return x + table[i+1] // bug")
		w.line("}")
	}},
	{"chained", 200, func(w *writer, n int) {
		w.line("func F(s []int, next func() int, use func(int)) int {")
		w.line("v0 := next(); if v0 < 0 { return 0 }")
		for k := 1; k < n; k++ {
			w.line("v%d := next(); if v%d < v%d { return 0 }", k, k, k-1)
		}
		w.line("if v%d > len(s) { return 0 }", n-1)
		w.line("use(len(s[v0:])) // safe")
		w.line("use(s[v%d]) // bug", n-1)
		for k := range n {
			w.line("use(v%d)", k)
		}
		w.line("return 0 }")
	}},
	{"offsets", 200, func(w *writer, n int) {
		w.line("func F(s []int, v0 int, use func(int)) int {")
		w.line("if v0 < 0 || v0 > len(s) { return 0 }")
		for k := 1; k < n; k++ {
			w.line("v%d := v%d + 1", k, k-1)
		}
		w.line("if v%d > len(s) { return 0 }", n-1)
		w.line("use(s[v0]) // safe")
		w.line("use(s[v%d]) // bug", n-1)
		for k := range n {
			w.line("use(s[v%d/2])", k)
		}
		w.line("return 0 }")
	}},
	{"counters", 200, func(w *writer, n int) {
		w.line("func F(s []int, use func(int)) {")
		for k := range n {
			w.line("v%d := 0", k)
		}
		w.line("for i := 0; i <= len(s); i++ {")
		w.line("use(len(s[i:])) // safe")
		w.line("use(s[i]) // bug")
		for k := range n {
			w.line("v%d++", k)
		}
		w.line("}")
		for k := range n {
			w.line("if v%d < len(s) { use(v%d) }", k, k)
		}
		w.line("}")
	}},
	{"nesting", 3, func(w *writer, n int) {
		w.line("func F(s []int) (sum int) {")
		for k := range n {
			w.line("for i%d := 0; i%d < len(s); i%d++ {", k, k, k)
		}
		w.line("sum += s[i0] + s[i%d] + s[i%d] // safe", n/2, n-1)
		w.line("if s[i0] > 0 {")
		w.line("sum += s[i%d+1] // bug", n-1)
		w.line("}")
		w.line("%s; return }", strings.Repeat("}", n))
	}},
	{"literal", 10_000, func(w *writer, n int) {
		elements := func() {
			for k := range n {
				w.line("%d,", k%97)
			}
		}
		w.line("var table = []int{")
		elements()
		w.line("}")
		w.line("func F(i int) int {")
		w.line("local := [...]int{")
		elements()
		w.line("}")
		w.line("if i < 0 || i > len(table) { return 0 }")
		w.line("x := local[table[i/2]] + local[3] // safe")
		w.line("return x + table[i] // bug")
		w.line("}")
	}},
	{"calls", 500, func(w *writer, n int) {
		w.line("func f0(s []int, i int) int { return min(i, len(s)) }")
		for k := 1; k < n; k++ {
			w.line("func f%d(s []int, i int) int { return f%d(s, i) }", k, k-1)
		}
		w.line("func F(s []int, i int) int {")
		w.line("n := f%d(s, i); if n < 0 { return 0 }", n-1)
		w.line("x := len(s[n:]) // safe")
		w.line("return x + s[len(s)] // bug")
		w.line("}")
	}},
	{"recursion", 500, func(w *writer, n int) {
		for k := range n {
			w.line("func F%d(s []int, i int) int {", k)
			w.line("if i < 0 || i >= len(s) { return F%d(s, i/2) }", (k+n-1)%n)
			w.line("return s[i] + F%d(s, i+1) }", (k+1)%n)
		}
		w.line("func G(s []int, i int) int {")
		w.line("if i = F0(s, i); i < 0 || i > len(s) { return 0 }")
		w.line("x := len(s[i:]) // safe")
		w.line("return x + s[i] // bug")
		w.line("}")
	}},
}
