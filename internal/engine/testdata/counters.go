package p

func Twice(src []byte) {
	dst, j := make([]byte, 2*len(src)), 0
	for _, b := range src {
		dst[j], dst[j+1] = b, b // safe
		j += 2
	}
}

func TwiceTooFar(src []byte) {
	dst, j := make([]byte, 2*len(src)), 0
	for _, b := range src {
		dst[j+2] = b // unknown
		j += 2
	}
}

func TwiceTooFast(src []byte, skip func() bool) {
	dst, j := make([]byte, 2*len(src)), 0
	for i, b := range src {
		dst[j] = b // unknown
		if j += 2; i > 100 && skip() {
			j++
		}
	}
}

// With 32 bits, three times a length may wrap to a smaller one.
func StepByStep(src string) {
	dst, j := make([]byte, 3*len(src)), 0
	for i := 0; i < len(src); i++ {
		dst[j] = '%' // safe/unknown
		j++
		dst[j] = src[i] >> 4 // safe/unknown
		j++
		dst[j] = src[i] & 15 // safe/unknown
		j++
	}
	_ = dst[:j] // safe
}

func GuardedByQuotient(dst, src []byte) {
	if len(dst)/2 < len(src) {
		return
	}
	j := 0
	for _, b := range src {
		dst[j+1] = b // safe
		j += 2
	}
}

func Halves(src []byte) {
	dst := make([]byte, len(src)/2)
	for i, j := 0, 1; j < len(src); i, j = i+1, j+2 {
		dst[i] = src[j-1] // safe
	}
	for i, j := 0, 0; j < len(src); i, j = i+1, j+2 {
		dst[i] = 0 // unknown
	}
}

func Appends(src []int) {
	var once, thrice []int
	for i, x := range src {
		once, thrice = append(once, x), append(thrice, x, x, x)
		_ = once[i]       // safe
		_ = thrice[3*i+2] // safe
	}
	for i := range src {
		_ = once[i]       // safe
		_ = thrice[3*i+2] // safe
		_ = thrice[3*i+3] // unknown
	}
}

func AppendsSome(src []int) {
	var out []int
	for _, x := range src {
		if x > 0 {
			out = append(out, x)
		}
	}
	_ = src[:len(out)] // safe
	for i := range src {
		_ = out[i] // unknown
	}
}

func Opposite(src []byte) {
	dst := make([]byte, len(src))
	for i, j := 0, len(src)-1; i < len(src); i, j = i+1, j-1 {
		dst[j] = src[i] // safe
	}
	for i, j := 0, len(src)-1; i <= len(src); i, j = i+1, j-1 {
		dst[j] = 0 // unknown
	}
}

func FromOffset(dst []byte, src []uint32, off int) {
	if off < 0 || off > len(dst) || len(dst)-off < 4*len(src) {
		return
	}
	j := off
	for range src {
		dst[j+3] = 0 // safe/unknown
		dst[j+4] = 0 // unknown
		j += 4
	}
}

func Rates(src []byte) {
	dst := make([]byte, len(src)/3*4)
	for len(src) >= 3 {
		dst[3] = src[2]             // safe
		src, dst = src[3:], dst[4:] // safe
	}
}

func RatesGuarded(dst, src []byte) {
	if 3*len(dst) < 4*len(src) {
		return
	}
	for len(src) >= 3 {
		dst[3] = src[2]             // safe/unknown
		src, dst = src[3:], dst[4:] // safe
	}
}

func RatesRemainder(src []byte) {
	dst := make([]byte, len(src)/3*4)
	for len(src) >= 2 {
		dst[0] = src[1] // unknown
		src, dst = src[min(3, len(src)):], dst[4:]
	}
}

func Escapes(src []byte) {
	dst, j := make([]byte, 2*len(src)), 0
	for _, b := range src {
		if b == '"' {
			dst[j] = '\\' // safe
			j++
		}
		dst[j] = b // safe
		j++
	}
	_ = dst[:j] // safe
	_ = dst[j]  // unknown
}

func EscapesByCase(src []byte) {
	dst, j := make([]byte, 3*len(src)), 0
	for _, b := range src {
		switch {
		case b == 0:
			continue
		case b < ' ':
			dst[j+2] = b // safe/unknown
			j += 3
		default:
			dst[j] = b // safe/unknown
			j++
		}
	}
}

func Separated(src []byte) {
	dst, j := make([]byte, 2*len(src)), 0
	for i, b := range src {
		if i > 0 {
			j++
		}
		dst[j] = b // safe
		j++
	}
}

func Merge(a, b []int) {
	out := make([]int, len(a)+len(b))
	for i, j, k := 0, 0, 0; i < len(a) && j < len(b); k++ {
		out[k+1] = 0 // missed
		out[k+2] = 0 // unknown
		if a[i] < b[j] {
			i++
		} else {
			j++
		}
	}
}

func Consumed(s []byte, next func() int) {
	whole, done := s, 0
	for len(s) > 0 {
		_ = whole[done] // safe
		n := next()
		if n < 0 || n > len(s) {
			break
		}
		s, done = s[n:], done+n
	}
	_ = whole[done] // unknown
}

func Bits(src []byte) {
	dst, k := make([]bool, 8*len(src)), 0
	for range src {
		for range 8 {
			dst[k] = true // safe/unknown
			k++
		}
	}
}

func FixedLaps(b *[96]byte) {
	rest := b[:]
	for i := 0; i < 64; i += 2 {
		_ = rest[2]     // safe
		rest = rest[3:] // safe
	}
	rest = b[:]
	for i := 0; i <= 64; i += 2 {
		_ = rest[2] // unknown
		rest = rest[3:]
	}
}

func NarrowCounter(src []byte) {
	dst, j := make([]byte, 2*len(src)), int8(0)
	for range src {
		dst[j] = 0 // unknown
		j += 2
	}
}

func LateLimit(s []byte) {
	if len(s) < 3 {
		return
	}
	n := 0
	for n < 6 && n < len(s) && s[n] != 0 {
		n++
	}
	if n == 5 {
		_ = s[4] // safe
		_ = s[5] // unknown
	}
}

func Window(s, w []byte) {
	for i := len(s) - len(w); i > 0; i-- {
		_ = s[i+len(w)-1] // safe
		_ = s[i+len(w)]   // fails
	}
}
