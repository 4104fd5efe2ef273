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

func hour(t time.Time, names *[12]string) string {
	return names[t.Hour()] // want `when t.Hour\(\) >= len\(names\)$`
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

func EmptinessIsNotToBlame(s string, offset int) int {
	if s == "" {
		return 0
	}
	for i := offset; i < len(s)-1; i++ {
		if s[i] == '.' { // want `^s\[i\] is out of range when i == -1$`
			return i
		}
	}
	return 0
}

// A known miss: any caller can pass an odd number of words, but in real code none does.
func Pairs(words []string, use func(key, value string)) {
	for i := 0; i < len(words); i += 2 {
		use(words[i], words[i+1]) // want `words\[i\+1\] is out of range`
	}
}

// The indices lack one guard between them.
func corners(box []int) int {
	width := box[0] // want `box\[0\] is out of range`
	return width * box[1]
}

func Cell(row []int, column []byte) (int, error) {
	if len(column) == 0 || len(row) == 0 {
		return 0, nil
	}
	return sheet[column[0]], nil // want `: that depends on the input column of Cell$`
}

var sheet []int

func Fill(cells []int) { sheet = cells }
