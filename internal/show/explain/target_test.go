package explain

import (
	"strings"
	"testing"
)

var targets = map[string]Target{
	"a.go:12":         {"a.go", 12},
	"dir/a.go:12:5":   {"dir/a.go", 12},
	"a.go:12:5:":      {"a.go", 12},
	`C:\src\a.go:7`:   {`C:\src\a.go`, 7},
	"odd:3/name.go:9": {"odd:3/name.go", 9},

	"":                          {},
	"a.go":                      {},
	"a.go:":                     {},
	":12":                       {},
	"12":                        {},
	"a.go:0":                    {},
	"a.go:-1":                   {},
	"a.go:+1":                   {},
	"a.go:x":                    {},
	"a.txt:1":                   {},
	"a.go:1:2:3":                {},
	"a.go:99999999999999999999": {},
}

func TestParseTarget(t *testing.T) {
	for arg, want := range targets {
		if got, err := ParseTarget(arg); got != want || (err != nil) != (want == Target{}) {
			t.Errorf("ParseTarget(%q) = %v, %v; want %v", arg, got, err, want)
		}
	}
}

func FuzzParseTarget(f *testing.F) {
	for arg := range targets {
		f.Add(arg)
	}
	f.Fuzz(func(t *testing.T, arg string) {
		target, err := ParseTarget(arg)
		if err != nil {
			return
		}
		if target.Line < 1 || !strings.HasSuffix(target.File, ".go") || !strings.HasPrefix(arg, target.File+":") {
			t.Errorf("ParseTarget(%q) = %#v", arg, target)
		}
		if again, err := ParseTarget(target.String()); again != target || err != nil {
			t.Errorf("%#v reads back as %#v, %v", target, again, err)
		}
	})
}
