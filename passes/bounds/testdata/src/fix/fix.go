package fix

func operator(s []int) {
	for i := 0; i <= len(s); i++ {
		s[i]++ // want `out of range`
	}
}

func constant(s []byte) byte {
	if len(s) < 3 {
		return 0
	}
	return s[3] // want `out of range`
}

// No one edit removes this finding.
func farOff(s []byte) byte {
	if len(s) < 3 {
		return 0
	}
	return s[6] // want `out of range`
}

// The second bug shows only once the first is fixed, which is no reason to withhold the fix.
func twice(s, t []int) {
	for i := 0; i <= len(s); i++ {
		s[i]++ // want `out of range`
	}
	for i := 0; i <= len(t); i++ {
		t[i]++
	}
}
