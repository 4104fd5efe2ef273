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
