package possible

func sum(a, b int32) int32 { return a + b }

func offByOne(n uint16) uint8 {
	if n <= 256 {
		return uint8(n) // want `when n == 256`
	}
	return 0
}
