package a

func At(s []int, i int) int { return s[i] }
