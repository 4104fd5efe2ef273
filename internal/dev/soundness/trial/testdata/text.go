// Counts of separators, blankness and matches do not add up as simply as lengths.
package text

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// Each half has one separator, and the whole has one more than both.
func Straddling() int {
	s := "::a:" + strings.ToLower(":b::")
	return [3]int{}[strings.Count(s, "::")] // panics
}

func Overlapping() string {
	if s := ":::"; strings.HasPrefix(s, "::") && strings.HasSuffix(s, "::") && len(s) > 2 {
		return strings.Split(s, "::")[2] // panics
	}
	return ""
}

func EmptySeparator(s string) string {
	if strings.Contains(s, "") {
		return strings.Split(s, "")[0] // panics
	}
	return ""
}

// An invalid byte is found as the replacement character, which Split does not find.
func Replacement(s string) string {
	if strings.ContainsRune(s, '\uFFFD') {
		return strings.Split(s, "\uFFFD")[1] // panics
	}
	return ""
}

// The byte 0xe9 is not the letter with that number.
func ByteAsRune() string {
	if s := "\xe9"; strings.IndexByte(s, 0xe9) >= 0 {
		return strings.Split(s, "é")[1] // panics
	}
	return ""
}

// The bytes that are not blank on their own make a blank together.
func JoinedBlank() string {
	a, b := "\xc2", "\xa0"
	if strings.TrimSpace(a) != "" {
		return strings.Fields(a + b)[0] // panics
	}
	return ""
}

func UnicodeBlank(s string) string {
	if strings.Trim(s, " \t\n\v\f\r") != "" {
		return strings.Fields(s)[0] // panics
	}
	return ""
}

var visible = regexp.MustCompile(`\S`)

// The class \s leaves out the vertical tab.
func VerticalTab() string {
	if s := "\v"; visible.MatchString(s) {
		return strings.Fields(s)[0] // panics
	}
	return ""
}

// The dot is part of the verb.
func Precision(s string) string { return strings.Split(fmt.Sprintf("%.3s", s), ".")[1] } // panics

func Percent(n int) string { return strings.Split(fmt.Sprintf("%d%%", n), "%")[2] } // panics

func Hexadecimal(s string) string { return strings.Split(fmt.Sprintf("%x", s+","), ",")[1] } // panics

func Quoted(s string) string { return strings.Split(fmt.Sprintf("%q", s+"\n"), "\n")[1] } // panics

func Reordered(s string) string { return strings.Split(fmt.Sprintf("%[2]s", ",", s), ",")[1] } // panics

type masked string

func (masked) String() string { return "" }

func Masked() string { return strings.Split(fmt.Sprintf("%s", masked("a,b")), ",")[1] } // panics

// The format gives a least count, not an exact one.
func MoreThanFormat(s string) int {
	return [3]int{}[len(strings.Split(fmt.Sprintf("%s,", s), ","))] // panics
}

func WrittenThroughPart(s string) []byte {
	b := []byte(s + ",")
	before, _, found := bytes.Cut(b, []byte(","))
	if !found {
		return nil
	}
	_ = append(before, 'z')
	return bytes.Split(b, []byte(","))[1] // panics
}

func WrittenSeparator() []byte {
	b, sep := []byte("a,b"), []byte(",")
	if !bytes.Contains(b, sep) {
		return nil
	}
	sep[0] = ';'
	return bytes.Split(b, sep)[1] // panics
}

var (
	line   = regexp.MustCompile(`^(.*)$`)
	word   = regexp.MustCompile(`(a)\b`)
	folded = regexp.MustCompile(`(?i)k`)
	either = regexp.MustCompile(`(a)|(b)`)
	single = regexp.MustCompile(`^\x{FFFD}$`)
)

// The dot does not match a newline.
func AlmostAlways(s string) string { return line.FindStringSubmatch(s)[1] } // panics

func Appended() string {
	if s := "a"; word.MatchString(s) {
		return word.FindStringSubmatch(s + "b")[1] // panics
	}
	return ""
}

// The Kelvin sign matches, and has three bytes.
func Folded() int { return [2]int{}[len(folded.FindString("\u212a"))] } // panics

// One invalid byte matches a character of three.
func Shorter() byte {
	if s := "\xff"; single.MatchString(s) {
		return s[2] // panics
	}
	return 0
}

func AbsentGroup(s string) (out []string) {
	for _, m := range either.FindAllStringSubmatchIndex(s, -1) {
		out = append(out, s[m[2]:m[3]]) // panics
	}
	return out
}

func MatchOutOfContext() string {
	inner := regexp.MustCompile(`(a)\B`)
	return inner.ReplaceAllStringFunc("ab", func(m string) string {
		return inner.FindStringSubmatch(m)[1] // panics
	})
}
