package possible

import "strconv"

func sum(a, b int32) int32 { return a + b }

func offByOne(n uint16) uint8 {
	if n <= 256 {
		return uint8(n) // want `when n == 256`
	}
	return 0
}

func parsed(text string) (int16, int32) {
	n, _ := strconv.ParseInt(text, 10, 32)
	return int16(n), int32(n) // want `^int16\(n\) overflows int16 when n == .*: strconv.ParseInt at line \d+ accepts 32 bits$`
}
