package lib

func Second(s []int) int { return s[1] }

func Find(s []int, x int) int {
	for i := range s {
		if s[i] == x {
			return i
		}
	}
	return -1
}

func Valid(s []int) bool { return s[0] == len(s)*len(s) }
