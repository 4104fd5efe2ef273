package lib

// Third needs three elements.
func Third(s []int) int { return s[2] }
