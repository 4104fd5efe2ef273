package p

func sum(buf []byte) (total int) {
	for i := 0; i < len(buf); i++ { // explain
		total += int(buf[i]) // explain
	}
	return total
}

func Align(size uint16) int {
	n := int(size) * 4 // explain
	if n == 0 {
		return 1 // explain
	}
	return 4096 / n // explain
}

func OffByOne(days []int) (total int) {
	for day := 0; day <= len(days); day++ {
		total += days[day] // explain
	}
	return total
}

func Month(names *[12]string, m int) string {
	if m < 0 || m > 12 {
		return ""
	}
	return names[m] // explain
}

func At(s []int, i int) int {
	return s[i] // explain
}

func Dead(s []int, n uint8) int {
	if int(n) > 300 {
		return s[n] // explain
	}
	return 0
}

type Reader struct {
	buf []byte
	off int
}

func (r *Reader) Peek() byte {
	if r.off < 0 || r.off >= len(r.buf) {
		return 0
	}
	return r.buf[r.off] // explain
}

func Window(s string, off, n int) string {
	if off < 0 || n < 0 || off > len(s) || n > len(s)-off {
		return ""
	}
	return s[off : off+n] // explain
}

func digit(d int) byte { // explain
	return "0123456789"[d]
}

func LastDigit(n uint) byte { return digit(int(n % 10)) }

func Find(s []int, x int) (index int, ok bool) { // explain
	for i, v := range s {
		if v == x {
			return i, true
		}
	}
	return -1, false
}

// No later line reads x, so SSA does not merge its values, and neither may be shown.
func Stale(flag bool, y uint8) int {
	x := 1
	println(x)
	if flag {
		x = 2
		println(x)
	}
	z := int(y) + 1
	return z // explain
}

func Captured() int {
	n := 1
	func() { n = 7 }()
	return n // explain
}

func Shadow(n uint8) int {
	x := 5
	if x := int(n); x > 100 {
		return x // explain
	}
	return x
}

func Late() {
	var a [40]int
	for i := 0; i <= 40; i++ {
		a[i] = i // explain
	}
}
