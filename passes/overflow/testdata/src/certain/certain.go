package certain

func wrongWayRound(have, want uint32) uint32 {
	if have < want {
		return have - want // want `overflows uint32 every time`
	}
	return 0
}

func offByOne(n uint16) uint8 {
	if n <= 256 {
		return uint8(n)
	}
	return 0
}
