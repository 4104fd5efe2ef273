package p

func Digits(u uint64) {
	var buf [20]byte
	i := len(buf)
	for ; u > 0; u /= 10 {
		i--
		buf[i] = byte(u % 10) // safe
	}
	_ = buf[i:] // safe
}

func DigitsTooMany(u uint64) {
	var buf [19]byte
	for i := 0; u > 0; i++ {
		buf[i] = byte(u % 10) // unknown
		u /= 10
	}
}

func Varint(u uint64) {
	var buf [10]byte
	n := 0
	for u >= 0x80 {
		buf[n] = byte(u) | 0x80 // safe
		u >>= 7
		n++
	}
	buf[n] = byte(u) // safe
	buf[n+1] = 0     // unknown
}

func DigitsTestedLast(u uint32) {
	var buf [8]byte
	for n := 0; ; n++ {
		buf[n] = byte(u & 15) // safe
		if u >>= 4; u == 0 {
			return
		}
	}
}

func ShiftsNegative(x int8) {
	var buf [16]byte
	for n := 0; x != 0; n++ {
		buf[n] = 0 // unknown
		x >>= 1
	}
}

func DividesSometimes(u uint8, skip func() bool) {
	var buf [16]byte
	for n := 0; u > 0; n++ {
		buf[n] = 0 // unknown
		if !skip() {
			u /= 2
		}
	}
}
