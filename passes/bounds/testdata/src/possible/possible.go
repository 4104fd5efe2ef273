package possible

import "time"

func unguarded(s []int) int { return s[0] } // want `^s\[0\] is out of range when len\(s\) == 0$`

func noSuchRun(s string) byte {
	if len(s) > 0 && s[0] == 'a' && s[len(s)-1] == 'b' {
		return s[1]
	}
	return 0
}

type byValue []int

func (s byValue) Len() int           { return len(s) }
func (s byValue) Less(i, j int) bool { return s[i] < s[j] }
func (s byValue) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

// Nothing says that the result can be -1.
func madeUp(names []string, pick func() int) string {
	return names[pick()] // want `^names\[pick\(\)\] is out of range when pick\(\) < 0$`
}

func month(t time.Time, names *[12]string) string {
	return names[t.Month()] // want `when t.Month\(\) >= len\(names\)$`
}

func first(s []int) int {
	return s[0] // want `in the call first\(nil\) at line \d+ every time`
}

func anyAndNone(s []int, none bool) int {
	if none {
		return first(nil)
	}
	return first(s)
}
