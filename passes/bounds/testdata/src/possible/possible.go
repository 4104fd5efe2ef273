package possible

func unguarded(s []int) int { return s[0] } // want `^s\[0\] is out of range when len\(s\) == 0$`

func noSuchRun(s string) byte {
	if len(s) > 0 && s[0] == 'a' && s[len(s)-1] == 'b' {
		return s[1]
	}
	return 0
}
