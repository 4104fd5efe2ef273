package p

func Bitmap(s []bool) {
	bits, short := make([]byte, (len(s)+7)/8), make([]byte, len(s)/8)
	for i := range s {
		_ = bits[i/8]  // safe/missed
		_ = bits[i>>3] // safe
		_ = short[i/8] // unknown
	}
}

func Middle[E any](s []E, less func(E) bool) {
	for lo, hi := 0, len(s); lo < hi; {
		if mid := int(uint(lo+hi) >> 1); less(s[mid]) { // safe
			lo = mid + 1
		} else {
			hi = mid
		}
	}
}

func MiddleMayWrap[E any](s []E, less func(E) bool) {
	for lo, hi := 0, len(s); lo < hi; {
		if mid := (lo + hi) / 2; less(s[mid]) { // unknown
			lo = mid + 1
		} else {
			hi = mid
		}
	}
}

func MiddleByDistance(s []int, x int) {
	for lo, hi := 0, len(s)-1; lo <= hi; {
		if mid := lo + (hi-lo)/2; s[mid] < x { // safe
			lo = mid + 1
		} else {
			hi = mid - 1
		}
	}
}

func WidenedAfterWrap(a, b uint8) {
	if int(a)+int(b) >= 256 {
		_ = [255]byte{}[int(a+b)]     // safe
		_ = [255]byte{}[int(a+b)-256] // fails
	}
}

func LowBit(s []int, i int) {
	if len(s)%2 == 0 && 0 <= i && i < len(s) {
		_ = s[i|1] // safe
		_ = s[i^1] // missed
		_ = s[i|2] // unknown
	}
}

func LowBitOfOdd(s []int, i int) {
	if 0 <= i && i < len(s) {
		_ = s[i|1] // unknown
	}
}

func Aligned(s []byte) {
	for i := 0; i < len(s)&^3; i += 4 {
		_ = s[i+3] // safe
	}
	for i := 0; i < len(s)-len(s)%4; i += 4 {
		_ = s[i+3] // safe
	}
	for i := 0; i < len(s)/4*4; i += 4 {
		_ = s[i+3] // safe
		_ = s[i+4] // unknown
	}
}

func Tail(s []byte) {
	if len(s)%4 != 0 {
		return
	}
	for i := 0; i != len(s); i += 4 {
		_ = s[i+3] // safe
	}
}

func UntilEqual(s []byte) {
	for i := 0; i != len(s); i++ {
		_ = s[i] // safe
	}
	for i := 0; i != len(s); i += 2 {
		_ = s[i] // unknown
	}
}

func ScaledByKnownFactor(s []byte, wide bool) {
	size := 2
	if wide {
		size = 4
	}
	if size == 4 {
		for i := range len(s) / 4 {
			_ = s[i*size+3] // safe
			_ = s[i*size+4] // unknown
		}
	}
}
