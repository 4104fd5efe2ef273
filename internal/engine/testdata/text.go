package p

import (
	"fmt"
	"regexp"
	"strings"
)

func address(host, port string) string { return host + ":" + port }

func Separators(s, t string) {
	_ = strings.Split(address(s, t), ":")[1]               // safe
	_ = strings.Split(fmt.Sprintf("%s/%s/", s, t), "/")[2] // safe
	_ = strings.Split(strings.TrimSpace(s+"="+t), "=")[1]  // safe
	_ = strings.Split(strings.Trim(s+"="+t, "="), "=")[1]  // unknown
	_ = strings.Split(strings.TrimSpace(s+" "+t), " ")[1]  // unknown
	if strings.HasPrefix(t, "a.b.") {
		_ = strings.Split(t, ".")[2] // safe
		_ = strings.Split(t, ".")[3] // unknown
	}
}

func Blank(s, t string) {
	if s = strings.TrimSpace(s); s != "" {
		_ = strings.Fields(s)[0] // safe
	}
	if t != "" {
		_ = strings.Fields(t)[0] // unknown
	}
	for _, word := range strings.Fields(t) {
		_ = word[0] // safe
	}
	for _, part := range strings.Split(t, " ") {
		_ = part[0] // unknown
	}
}

var (
	always = regexp.MustCompile(`^(\s*)`)
	pair   = regexp.MustCompile(`(\w+)=(\w+)?`)
)

func Patterns(s string) {
	_ = always.FindStringSubmatch(s)[1] // safe
	if pair.MatchString(s) {
		_ = pair.FindStringSubmatch(s)[2] // safe
	}
	pair.ReplaceAllStringFunc(s, func(m string) string { return m[2:] }) // safe
	pair.ReplaceAllStringFunc(s, func(m string) string { return m[3:] }) // unknown
	_ = pair.ReplaceAllStringFunc(s, strings.ToUpper)[0]                 // unknown
}

func Spans(s string) {
	if loc := pair.FindStringIndex(s); loc != nil {
		_ = s[loc[0]:loc[1]] // safe
	}
	for _, loc := range pair.FindAllStringSubmatchIndex(s, -1) {
		_ = s[loc[0]:loc[1]] // safe
		_ = s[loc[4]:loc[5]] // unknown
	}
	for _, m := range pair.FindAllStringSubmatch(s, -1) {
		_ = m[2] // safe
	}
}

func ChangedSpan(s string) {
	if loc := pair.FindStringIndex(s); loc != nil {
		loc[len(s)&1]++
		_ = s[loc[0]:loc[1]] // unknown
	}
}

func Landmarks(s string) {
	if len(s) > 0 && s[0] == '[' && s[len(s)-1] == ']' {
		_ = s[1 : len(s)-1] // safe
	}
	if strings.HasPrefix(s, "${") && strings.HasSuffix(s, "}") {
		_ = s[2 : len(s)-1] // safe
	}
	if end := strings.IndexByte(s, ')'); end >= 0 && s[0] == '(' {
		_ = s[1:end] // safe
	}
}

func Quotes(s, t, u string) {
	if len(s) > 0 && s[0] == '"' && s[len(s)-1] == '"' {
		_ = s[1 : len(s)-1] // unknown
	}
	if strings.HasPrefix(t, "/*") && strings.HasSuffix(t, "*/") {
		_ = t[2 : len(t)-2] // unknown
	}
	if open, end := strings.Index(u, "<"), strings.Index(u, ">"); open >= 0 && end >= 0 {
		_ = u[open+1 : end] // unknown
	}
}

func Rewritten(b []byte) {
	if len(b) > 0 && b[0] == '[' {
		b[len(b)/2] = ']'
		if b[len(b)-1] == ']' {
			_ = b[1 : len(b)-1] // unknown
		}
	}
}

func Runes(s string) {
	out, n := make([]byte, len(s)), 0
	for _, r := range s {
		out[n] = byte(r) // safe
		n++
	}
}
