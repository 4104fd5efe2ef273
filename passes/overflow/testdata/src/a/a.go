package a

import "strconv"

func guard(name string) byte {
	if len(name) > 256 {
		return 0
	}
	return byte(len(name)) // want `^byte\(len\(name\)\) overflows byte when len\(name\) == 256: the test at line 6 lets len\(name\) <= 256 through$`
}

func shifted(hi, lo byte) uint16 {
	return uint16(hi<<8) | uint16(lo) // want `^hi << 8 is always 0`
}

func oneSided(text string, x int) (byte, int8) {
	n, _ := strconv.Atoi(text)
	if x < 0 {
		return 0, 0
	}
	return byte(x), int8(n)
}

func pieces(s string) (byte, byte) {
	if len(s) >= 1<<16 {
		return 0, 0
	}
	return byte(len(s) >> 8), byte(len(s))
}

func hash(data []byte) uint32 {
	h := uint32(2166136261)
	h *= 16777619
	for _, b := range data {
		h = h*31 + uint32(b)
	}
	return h
}

func tested(a, b uint8) bool {
	if a < 200 || b < 200 {
		return false
	}
	return a+b < a
}

func negated(n uint8) byte {
	if n > 7 {
		return 0
	}
	return byte(int(n) - 8)
}

func undone(count *uint32) {
	if *count++; *count == 0 {
		*count--
		panic("too many")
	}
}

func find(s []int) int {
	if len(s) > 3 {
		return -1
	}
	return 2
}

func Placeholder(s []int) uint8 { return uint8(find(s)) }

func backward(r uint16, pc uint64) uint64 { return pc + 2*uint64(int16(r|0x8000)) }

func port(text string) uint16 {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > 65536 {
		return 0
	}
	return uint16(n) // want `^uint16\(n\) overflows uint16 when n == 65536`
}

func noLimit(limit uint64) uint64 {
	if limit == 0 {
		limit--
	}
	return limit
}

func span(first, last uint64) uint64 {
	if first > last+1 {
		return 0
	}
	return last - first + 1
}
