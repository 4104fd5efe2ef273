package certain

func f(s []int) int {
	var seen map[int]bool
	var product int
	for _, x := range s {
		product *= x
		seen[x] = true // want `an entry is stored in it`
	}
	return product
}

func floatDivision() float64 {
	var count int
	return 1 / float64(count)
}

func integerDivision() int {
	var count float64
	return 1 / int(count) // want `is a divisor`
}
